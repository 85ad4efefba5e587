#![no_main]

use tfae_analysis::Language;

// The first byte chooses one of the six languages.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((first, text)) = bytes.split_first() {
        tfae_fuzz::exercise(text, Language::ALL[usize::from(first % 6)]);
    }
});
