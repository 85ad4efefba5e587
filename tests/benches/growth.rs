//! Counts the instructions of each command at two sizes, with Valgrind, and fails if they grow
//! faster than the input. Counts do not depend on how busy the machine is.

use std::process::Command;
use tfae_tests::{binary, finish, programs};

const SMALL: usize = 1_000;
const FACTOR: usize = 4;
/// Linear work grows by `FACTOR`, and quadratic work by its square.
const ALLOWED: f64 = 5.5;

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// A name, the arguments, and the input of a given size.
type Shape = (&'static str, &'static str, fn(usize) -> String);

const SHAPES: &[Shape] = &[
    ("definitions", "run --lang trfae", |n| programs::chain("trfae", n)),
    ("inferred definitions", "run --lang tifae", |n| programs::chain("tifae", n)),
    ("Flang definitions", "run --lang flang", |n| programs::chain("flang", n)),
    ("formatting", "fmt --lang tafae", |n| programs::chain("tafae", n)),
    ("a block", "run --lang tifae", |n| {
        format!("{{ val a = 0; {} a }}", "val a = a + 1;\n".repeat(n))
    }),
    ("errors", "check --format=json", |n| repeated(n, |i| format!("val _a{i} = ! + ;\n")) + "1"),
    ("errors in a block", "check --format=json", |n| {
        format!("{{ {} 1 }}", "val _a = 1 1;\n".repeat(n))
    }),
    ("noise", "check --format=json --lang tafae", |n| ") case => { ( 1 ; x [ , \n".repeat(n)),
    ("Flang noise", "check --format=json --lang flang", |n| "of } let => { ( 1 x [ , \n".repeat(n)),
    ("a wide record", "run --lang stfae", |n| {
        let fields = |rest: &str| repeated(n, |i| format!(", a{i}{rest}"));
        format!("val r: {{a: Top{}}} = {{a = 1{}}}; r.a", fields(": Top"), fields(" = 1"))
    }),
    ("a wide match", "run --lang tafae", |n| {
        let cases = |rest: &str| repeated(n, |i| format!("case X{i}(){rest}\n"));
        format!("enum A {{ {} }}; X0() match {{ {} }}", cases(""), cases(" => 1"))
    }),
    ("a chain of contexts", "check --marking quiet --format=json", |n| {
        let steps = format!("G{n} ⊢ x : num\n").repeat(n);
        format!("G0 = [x: num]\n{}{steps}", repeated(n, |i| format!("G{} = G{i}\n", i + 1)))
    }),
    ("a large context", "check --marking quiet --format=json", |n| {
        let answers = repeated(n, |i| format!("answer: G ⊢ x{i} : num\n"));
        format!("/* TIFAE */\nG = [x: num{}]\n{answers}", repeated(n, |i| format!(", x{i}: num")))
    }),
    ("named environments", "check --marking quiet --format=json", |n| {
        repeated(n, |i| format!("s{i} = [x ↦ {i}]\nanswer: s{i} ⊢ x ⇒ {i}\n"))
    }),
    ("doubling expressions", "check --marking quiet --format=json", |n| {
        let names = repeated(15, |i| format!("e{} = e{i} + e{i}\n", i + 1));
        format!("/* TIFAE */\ne0 = 1\n{names}{}", "answer: ∅ ⊢ e15 : num\n".repeat(n / 10))
    }),
    ("a typing tree", "derive --lang tfae", |n| "val a = 1;\n".repeat(n / 2) + "a"),
];

fn instructions(arguments: &str, input: &str) -> f64 {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]);
    let ran = finish(valgrind.arg(binary()).args(arguments.split(' ')).arg("-"), input.as_bytes());
    assert!(ran.code <= 1, "{:.500}", ran.stderr);
    let count = ran.stderr.rsplit_once("refs:").expect("Valgrind reports a count").1;
    count.trim().replace(',', "").parse().unwrap()
}

fn main() {
    let mut is_linear = true;
    for (name, arguments, input) in SHAPES {
        let [small, large] =
            [SMALL, SMALL * FACTOR].map(|size| instructions(arguments, &input(size)));
        println!(
            "{name:24} {:6.0} million instructions, then {:.1} times as many",
            small / 1e6,
            large / small
        );
        is_linear &= large / small <= ALLOWED;
    }
    assert!(is_linear, "{FACTOR} times the input may cost {ALLOWED} times as much");
}
