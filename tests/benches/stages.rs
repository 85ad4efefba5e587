//! Each stage on its own, on the race's program at 10,000 lines.

use criterion::{Criterion, criterion_group, criterion_main};
use std::sync::Arc;
use tfae_analysis::{Analysis, Budget, Console, Language, Lines, TextRange, TextSize};
use tfae_syntax::{Lexer, Parse};
use tfae_tests::programs;

fn stages(criterion: &mut Criterion) {
    for language in [Language::Tfae, Language::Tifae, Language::Flang] {
        let text = programs::chain(language.name(), 10_000);
        let edited = Arc::new(Lines::new(text.replace("(x + 5000)", "(y + 5000)")));
        let analysis = Analysis::new(&text, language);
        let middle = TextSize::new(text.find("f4999(").unwrap() as u32);
        let mut group = criterion.benchmark_group(language.name());
        let mut stage = |name: &str, work: &dyn Fn() -> usize| {
            group.bench_function(name, |bencher| bencher.iter(work));
        };
        stage("lex", &|| Lexer::new(&text, language).count());
        stage("parse", &|| Parse::new(&text, language).items().len());
        stage("parse, lower and check", &|| Analysis::new(&text, language).diagnostics().len());

        stage("hover", &|| analysis.hover(middle).unwrap().parts.len());
        stage("complete", &|| analysis.completions(middle).items.len());
        stage("colour", &|| analysis.semantic_tokens(TextRange::up_to(TextSize::of(&text))).len());
        stage("format", &|| analysis.format().unwrap().len());
        stage("compile and run", &|| {
            let console = Console { arguments: &[], output: &mut std::io::sink() };
            analysis.run(Budget::FULL, console).unwrap().len()
        });
        let mut versions = [edited, Arc::new(Lines::new(text))].into_iter().cycle();
        let mut latest = Some(analysis);
        group.bench_function("edit and check", |bencher| {
            bencher.iter(|| {
                let earlier = latest.take().map(Into::into);
                latest
                    .insert(Analysis::of_lines(versions.next().unwrap(), language, earlier))
                    .diagnostics()
                    .len()
            })
        });
    }
}

criterion_group!(benches, stages);
criterion_main!(benches);
