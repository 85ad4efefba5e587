//! Marking beside an earlier release, how marking grows, completing a suite, and the search beside PLT Redex.
//!
//! `EARLIER` is the path of that release's binary, and `REDEX` that of the Racket program.

use serde_json::json;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::Instant;
use tfae_analysis::{Budget, Document, DocumentKind, Lines};
use tfae_tests::{Client, binary, tfae};

const CHANGES: [(&str, &str, &str); 4] = [
    ("τ-Add", "Γ ⊢ e₁ : num", "Γ ⊢ e₁ + e₂ : num"),
    ("τ-Val", "Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂", "Γ ⊢ val x = e₁; e₂ : τ₂"),
    ("τ-Fun", "Γ ⊢ e : τ′", "Γ ⊢ λx:τ.e : τ → τ′"),
    ("τ-App", "Γ ⊢ e₀ : τ₁ → τ₂    Γ ⊢ e₁ : τ₃", "Γ ⊢ e₀(e₁) : τ₂"),
];

fn median_ms(runs: usize, mut work: impl FnMut(usize)) -> f64 {
    let time = |run| {
        let start = Instant::now();
        work(run);
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times = Vec::from_iter((0..runs).map(time));
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

fn worksheet(text: &str) -> Document {
    Document::open(Arc::new(Lines::new(text)), DocumentKind::Worksheet(None), Default::default())
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn keystrokes() {
    let program = repeated(17, |i| format!("val f{i} = (x: Number) => x + {i};\n"))
        + "f1(f2(f3(f4(f5(f6(f7(f8(1))))))))";
    let text = tfae(&["derive", "--format=worksheet", "--notation=paper", "-e", &program]).stdout;
    println!("a keystroke in {} steps, until its diagnostics", text.matches(" by ").count());
    let servers = [binary().into()].into_iter().chain(std::env::var_os("EARLIER"));
    for server in Vec::from_iter(servers).iter().cycle().take(6) {
        let mut client = Client::spawn(Command::new(server).arg("lsp"))
            .initialize(json!({ "capabilities": {} }));
        let uri = "file:///sheet.derivation";
        client.open(uri, &text);
        let ms = median_ms(200, |run| {
            client.change(uri, run as u64 + 2, json!([{ "text": format!("{text}// {run}") }]));
            assert!(client.pushed(uri, run as u64 + 2).is_empty());
        });
        println!("  {ms:.2} ms  {}", server.display());
    }
}

fn growth() {
    type Shape = (&'static str, fn(usize) -> String);
    let shapes: [Shape; 3] = [
        ("steps", |n| {
            repeated(n, |i| format!("∅ ⊢ {i} + 1 : num\n  ∅ ⊢ {i} : num\n  ∅ ⊢ 1 : num\n"))
        }),
        ("names", |n| {
            "Γ0 = [x: num]\n".to_owned()
                + &repeated(n, |i| format!("Γ{0} = Γ{i}[y{i}: num]\nΓ{0} ⊢ x : num\n", i + 1))
        }),
        ("permuted fields", |n| {
            let [up, down] = [
                repeated(n, |i| format!("a{i}: num, ")),
                repeated(n, |i| format!("a{}: num, ", n - 1 - i)),
            ];
            format!("/* STFAE */\n{{{up}z: num}} <: {{{down}z: num}}")
        }),
    ];
    for (name, shape) in shapes {
        let [small, large] = [1_000, 10_000]
            .map(shape)
            .map(|text| median_ms(9, |_| assert!(worksheet(&text).diagnostics().is_empty())));
        println!("{name}: {small:.2} ms for 1,000, and {:.1} times that for 10,000", large / small);
    }
}

fn searches() {
    for (name, premises, conclusion) in CHANGES {
        let sheet = worksheet(&format!("{premises}\n--- {name}\n{conclusion}\n"));
        let search = |steps| {
            sheet
                .search(None, Budget { steps, ..Budget::FULL }, &AtomicU64::new(0))
                .unwrap()
                .unwrap()
        };
        let whole = search(u64::MAX);
        // With no programs left to try, it still shrinks the first, but looks for no other.
        let first = median_ms(21, |_| assert!(search(whole.tried).found.is_some()));
        let all = median_ms(5, |_| _ = search(u64::MAX));
        println!(
            "{name}: {first:.3} ms to the first, shrunk; {all:.1} ms to {}",
            whole.found.unwrap().program
        );
    }
    if let Some(peer) = std::env::var_os("REDEX") {
        assert!(Command::new("racket").arg(peer).status().unwrap().success());
    }
}

/// Whole processes, on a suite of 100 random tests.
fn suites() {
    for language in ["tfae", "trfae", "tafae", "stfae", "ptfae", "tifae"] {
        let folder = tempfile::tempdir().unwrap();
        let tests = tfae(&["tests", "--lang", language, "--random=100"]).stdout;
        let file = folder.path().join("Spec.scala");
        let random = &tests[tests.find("  // Random").unwrap()..];
        std::fs::write(&file, format!("class Spec extends SpecBase {{\n{random}}}\n")).unwrap();
        let time = |command| {
            median_ms(9, |_| {
                assert_eq!(tfae(&[command, "--lang", language, file.to_str().unwrap()]).code, 0)
            })
        };
        println!(
            "{language}: completing a suite takes {:.1} times as long as checking it",
            time("tests") / time("check")
        );
    }
}

fn main() {
    keystrokes();
    suites();
    growth();
    searches();
}
