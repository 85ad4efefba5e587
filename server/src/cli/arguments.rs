//! Commands and flags.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;
use tfae_analysis::{Dialect, LineColumn, Marking};

/// Checks, runs, formats and explains programs in TFAE, its relatives, and Flang.
#[derive(Parser)]
#[command(name = "tfae", version)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check programs, worksheets, and the programs in Scala tests or Markdown
    Check(Check),
    /// Check a program, run it, and print `value: type`
    Run(Run),
    /// Rewrite programs and worksheets in one style
    Fmt(Format),
    /// Print a program's typing or evaluation derivation
    Derive(Derive),
    /// Make new questions on a topic, or list the topics
    Practice(Practise),
    /// Print the rules of a language
    Rules(Rules),
    /// Find a program that has a type by a worksheet's changed rules, and is stuck
    Counterexample(Counterexample),
    /// Write the tests that a homework's suite lacks
    Tests(Tests),
    /// Make the handout, the key or the exam paper from a sheet of exercises
    Sheet(Handout),
    /// Mark students' submissions by a sheet of exercises
    Mark(Mark),
    /// Print the page of a diagnostic, or list all codes
    Explain {
        /// Such as E301
        code: Option<String>,
    },
    /// Serve an editor over standard input and output
    Lsp {
        /// Ignored; editors add it
        #[arg(long)]
        stdio: bool,
        /// Ignored; editors add it
        #[arg(long = "clientProcessId", value_name = "N")]
        client_process_id: Option<String>,
    },
}

#[derive(Args)]
pub(super) struct Given {
    /// A program given inline
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub(super) inline: Option<String>,
    /// tfae, trfae, tafae (or atfae), stfae, ptfae, tifae, flang, or a sum such as ptfae+paper [default: by the extension]
    #[arg(long, value_name = "NAME", value_parser = language)]
    pub(super) lang: Option<Dialect>,
}

#[derive(Args)]
pub(super) struct Many {
    /// Files and folders; `-` is standard input
    #[arg(value_name = "PATH", required_unless_present = "inline")]
    pub(super) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) source: Given,
}

#[derive(Args)]
pub(super) struct One {
    /// The program; `-` is standard input
    #[arg(required_unless_present = "inline", conflicts_with = "inline")]
    pub(super) file: Option<PathBuf>,
    #[command(flatten)]
    pub(super) source: Given,
}

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub(super) inputs: Many,
    /// How to report
    #[arg(long, value_enum, default_value_t = ReportFormat::Human)]
    pub(super) format: ReportFormat,
    /// In a folder, take worksheets, Scala tests and Markdown too
    #[arg(long)]
    pub(super) all: bool,
    /// Mark worksheets in these modes too: strict, quiet, or strict,quiet
    #[arg(long, value_name = "MODE")]
    pub(super) marking: Option<Marking>,
}

#[derive(Args)]
pub(super) struct Tests {
    /// A suite, such as Spec.scala [default: all the tests of --lang]
    #[arg(value_name = "SPEC", required_unless_present = "lang")]
    pub(super) file: Option<PathBuf>,
    /// tfae, trfae, tafae, stfae, ptfae or tifae [default: that of the suite's project]
    #[arg(long, value_name = "NAME", value_parser = language)]
    pub(super) lang: Option<Dialect>,
    /// Add them to the suite, before its class ends
    #[arg(long, requires = "file", conflicts_with = "format")]
    pub(super) write: bool,
    /// Add N random programs, of which half are correct
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=2_000))]
    pub(super) random: u16,
    /// Chooses the random programs
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(super) seed: u64,
    /// How to print them
    #[arg(long, value_enum, default_value_t = AnswerFormat::Human)]
    pub(super) format: AnswerFormat,
}

#[derive(Args)]
pub(super) struct Handout {
    /// A worksheet with «…» around each answer; `-` is standard input
    pub(super) file: PathBuf,
    /// What to make
    #[arg(long, value_enum, default_value_t = HandoutFormat::Worksheet)]
    pub(super) format: HandoutFormat,
    /// Show the answers
    #[arg(long)]
    pub(super) key: bool,
    /// Print a link that opens the handout in the playground at this address
    #[arg(long, value_name = "BASE", conflicts_with_all = ["format", "key"])]
    pub(super) link: Option<String>,
    /// Write to this file, in UTF-8
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum HandoutFormat {
    #[value(alias = "text")]
    Worksheet,
    Latex,
    Html,
}

#[derive(Args)]
pub(super) struct Mark {
    /// A worksheet with questions, and «…» around each answer
    pub(super) sheet: PathBuf,
    /// Submissions, and folders and zips of them
    #[arg(value_name = "PATH", required = true)]
    pub(super) paths: Vec<PathBuf>,
    /// How to print the marks
    #[arg(long, value_enum, default_value_t = MarkFormat::Csv)]
    pub(super) format: MarkFormat,
    /// Write the marks to this file, in a form that Excel opens
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Write each student's marks and mistakes to a file in this folder
    #[arg(long, value_name = "DIR")]
    pub(super) feedback: Option<PathBuf>,
    /// In the feedback, add the key's answer where points were lost
    #[arg(long, requires = "feedback")]
    pub(super) key: bool,
    /// The class, as a gradebook exports it. The marks get its rows and columns
    #[arg(long, value_name = "CSV")]
    pub(super) roster: Option<PathBuf>,
    /// The roster's column of ids [default: the one that matches most files]
    #[arg(long, value_name = "COLUMN", requires = "roster")]
    pub(super) id: Option<String>,
    /// Write a web page on the class to this file
    #[arg(long, value_name = "FILE")]
    pub(super) report: Option<PathBuf>,
    /// Other points and comments, with the columns who, question, points and comment
    #[arg(long, value_name = "CSV")]
    pub(super) changes: Option<PathBuf>,
    /// Round each question's points to a multiple of this, but never up to full marks
    #[arg(long, value_name = "STEP", value_parser = step)]
    pub(super) round: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MarkFormat {
    Csv,
    Json,
}

/// The names and numbers are read by the command, which answers a bad one with a single line.
#[derive(Args)]
pub(super) struct Practise {
    /// Such as subtyping, or exam [default: list the topics]
    pub(super) topic: Option<String>,
    /// 1, 2 or 3
    #[arg(long, value_name = "N", default_value = "2", allow_hyphen_values = true)]
    pub(super) level: String,
    /// How many questions, at most 50 [default: 5]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub(super) count: Option<String>,
    /// One seed always gives the same questions [default: any]
    #[arg(long, value_name = "S")]
    pub(super) seed: Option<u64>,
    /// Only questions in this language
    #[arg(long, value_name = "NAME")]
    pub(super) lang: Option<String>,
    /// Keep the answers, as «…», to make a sheet
    #[arg(long)]
    pub(super) key: bool,
    /// Write to this file, in UTF-8
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Rules {
    /// Such as τ-App, T-App or Arrow [default: all]
    #[arg(value_name = "RULE")]
    pub(super) names: Vec<String>,
    /// A language, or a sum such as stfae+trfae
    #[arg(long, value_name = "NAME", value_parser = language, default_value = "tfae")]
    pub(super) lang: Dialect,
}

#[derive(Args)]
pub(super) struct Counterexample {
    #[command(flatten)]
    pub(super) input: One,
    /// How long to search
    #[arg(long, value_name = "N", default_value = "10", value_parser = seconds)]
    pub(super) seconds: Duration,
    /// How to report
    #[arg(long, value_enum, default_value_t = AnswerFormat::Human)]
    pub(super) format: AnswerFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum AnswerFormat {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ReportFormat {
    Human,
    Short,
    Json,
}

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    pub(super) input: One,
    /// Stop with a run-time error after about N instructions
    #[arg(long, value_name = "N")]
    pub(super) max_steps: Option<u64>,
    /// Run it by the evaluation rules alone, even if it does not check
    #[arg(long)]
    pub(super) unchecked: bool,
    /// Arguments for a Flang program
    #[arg(last = true, value_name = "ARG")]
    pub(super) arguments: Vec<OsString>,
}

#[derive(Args)]
pub(super) struct Format {
    #[command(flatten)]
    pub(super) inputs: Many,
    /// Only list the files that would change
    #[arg(long)]
    pub(super) check: bool,
}

#[derive(Args)]
pub(super) struct Derive {
    #[command(flatten)]
    pub(super) input: One,
    /// Derive the evaluation, not the typing
    #[arg(long)]
    pub(super) eval: bool,
    /// With --eval: derive it even if the program does not check
    #[arg(long, requires = "eval")]
    pub(super) unchecked: bool,
    /// In TIFAE: list the unifications, each with the solution so far
    #[arg(long, conflicts_with_all = ["eval", "at", "format", "outline"])]
    pub(super) unify: bool,
    /// How to write expressions and types [default: paper, if the program is in it]
    #[arg(long, value_enum)]
    pub(super) notation: Option<TreeNotation>,
    /// Indent premises under their conclusions, without bars
    #[arg(long, conflicts_with = "format")]
    pub(super) outline: bool,
    /// Write to this file, in UTF-8
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Derive only the smallest expression at this place, counting from 1
    #[arg(long, value_name = "LINE:COL", value_parser = place)]
    pub(super) at: Option<LineColumn>,
    /// How to print the tree
    #[arg(long, value_enum, default_value_t = TreeFormat::Text)]
    pub(super) format: TreeFormat,
    /// Make the worksheet an exercise, with N parts left as ???
    #[arg(long, value_name = "N")]
    pub(super) blanks: Option<usize>,
    /// Keep the answers, as «…», to make a question for a sheet
    #[arg(long, requires = "blanks")]
    pub(super) key: bool,
    /// Chooses the blanks
    #[arg(long, value_name = "S", default_value_t = 0, requires = "blanks")]
    pub(super) seed: u64,
    /// The columns that text or HTML may take [default: the terminal's for text, or 120]
    #[arg(long, value_name = "N")]
    pub(super) width: Option<usize>,
    /// Stop the run of --eval after about N instructions
    #[arg(long, value_name = "N", default_value_t = tfae_analysis::Budget::TRACED.steps)]
    pub(super) max_steps: u64,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum TreeFormat {
    Text,
    Latex,
    Html,
    Json,
    Worksheet,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum TreeNotation {
    /// λx:num.x
    Paper,
    /// (x: Number) => x
    Source,
}

fn language(name: &str) -> Result<Dialect, &'static str> {
    let known = "the languages are tfae, trfae, tafae, atfae, stfae, ptfae, tifae and flang, and sums such as ptfae+paper";
    Dialect::named(name).unwrap_or(Err(known))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|it| Duration::try_from_secs_f64(it).ok())
        .ok_or("expected a number of seconds, such as 10")
}

fn step(text: &str) -> Result<f64, &'static str> {
    text.replace(',', ".")
        .parse()
        .ok()
        .filter(|it| (0.01..=1e5).contains(it))
        .ok_or("expected a number of points, such as 0.5")
}

fn place(text: &str) -> Result<LineColumn, &'static str> {
    let from_zero = |number: &str| number.parse::<u32>().ok()?.checked_sub(1);
    let parsed = text.split_once(':').and_then(|(line, column)| {
        Some(LineColumn { line: from_zero(line)?, column: from_zero(column)? })
    });
    parsed.ok_or("expected a line and a column that count from 1, such as 3:14")
}
