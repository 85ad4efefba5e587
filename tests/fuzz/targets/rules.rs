#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tfae_fuzz::exercise_rules(bytes));
