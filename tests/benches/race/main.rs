//! Races `tfae` against `ty server` and CPython, side by side, and prints Markdown tables.
//! `docs/performance.md` has the method. Arguments choose among its five parts.

mod documents;
mod runs;
mod servers;

use std::time::Instant;

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples = Vec::from_iter(samples);
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// To three significant digits.
fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize)
}

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let parts: [(&str, fn()); 5] = [
        ("servers", servers::race_ty),
        ("releases", servers::race_releases),
        ("scaling", servers::scale),
        ("documents", documents::measure),
        ("runs", runs::race),
    ];
    for (name, part) in parts {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            part();
            println!();
        }
    }
}
