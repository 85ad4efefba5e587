//! How long one practice question takes to make, for each topic and level.

use std::time::Instant;
use tfae_analysis::{Practice, Topic};

const SEEDS: u64 = 1_000;

fn main() {
    for &topic in Topic::ALL.iter().filter(|it| !it.languages().is_empty()) {
        for level in 1..=3 {
            let milliseconds = |seed| {
                let mut practice = Practice::new(topic, seed);
                practice.level = level;
                practice.count = Some(1);
                let start = Instant::now();
                practice.handout().unwrap();
                start.elapsed().as_secs_f64() * 1e3
            };
            let mut times = Vec::from_iter((0..SEEDS).map(milliseconds));
            times.sort_by(f64::total_cmp);
            println!(
                "{:16} level {level}: {:6.2} ms at the median, {:7.2} ms at worst",
                topic.name(),
                times[times.len() / 2],
                times[times.len() - 1]
            );
        }
    }
}
