//! Whole runs of `tfae run` and `python3`, on the same algorithm.

use crate::{figure, median, milliseconds};
use std::process::Command;
use tfae_tests::{binary, finish};

const FIBONACCI: &str = "
def fib(n): return n if n < 2 else fib(n - 1) + fib(n - 2)
print(fib(32))";

const LIST: &str = "
import sys
sys.setrecursionlimit(2_000_000)
def build(n): return None if n == 0 else (n, build(n - 1))
def total(l): return 0 if l is None else l[0] + total(l[1])
print(total(build(1_000_000)))";

/// A title, a language, a program, and the same in Python.
const RACES: [[&str; 4]; 3] = [
    [
        "fib(32) in TRFAE",
        "trfae",
        "def fib(n: Number): Number = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(32)",
        FIBONACCI,
    ],
    [
        "fib(32) in Flang",
        "flang",
        "fun fib (n : Integer) -> Integer = if n < 2 then n else fib (n - 1) + fib (n - 2); fib 32",
        FIBONACCI,
    ],
    [
        "build and sum a list of 1,000,000 in TAFAE",
        "tafae",
        "enum List { case Nil(); case Cons(Number, List) }
         def build(n: Number): List = if (n == 0) Nil() else Cons(n, build(n - 1))
         def total(l: List): Number = l match { case Nil() => 0; case Cons(h, t) => h + total(t) }
         total(build(1000000))",
        LIST,
    ],
];

pub(crate) fn race() {
    let python = finish(Command::new("python3").arg("--version"), b"").stdout;
    println!("| ms | tfae | {} | ratio |\n|---|---|---|---|", python.trim());
    for [title, language, program, translation] in RACES {
        let mut ours = Command::new(binary());
        let mut peer = Command::new("python3");
        ours.args(["run", "--lang", language, "-e", program]);
        peer.args(["-c", translation]);
        let round = |_| {
            let [ours, peer] = [&mut ours, &mut peer].map(|command| {
                let mut printed = String::new();
                (milliseconds(|| printed = finish(command, b"").stdout), printed)
            });
            assert!(ours.1.starts_with(&format!("{}: ", peer.1.trim())), "{ours:?} and {peer:?}");
            [ours.0, peer.0]
        };
        let rounds: Vec<_> = (0..9).map(round).collect();
        let [ours, peer] = [0, 1].map(|who| median(rounds.iter().map(|it| it[who])));
        println!("| {title} | {} | {} | {}× |", figure(ours), figure(peer), figure(peer / ours));
    }
}
