//! Derivations as a LaTeX document. Each `prooftree` needs only `amsmath`, `amssymb` and `ebproof`.

use super::parts::Parts;
use super::{Derivation, Step};

/// About what an A4 page holds.
const COLUMNS: usize = 104;
const LEVELS: usize = 16;
/// More premises than this are listed by name, so many to a row.
const ROW: usize = 12;

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
% To paste a prooftree into your own document, load these three:
\usepackage{amsmath,amssymb,ebproof}
\newsavebox{\tree}
\newenvironment{fitted}{\begin{lrbox}{\tree}}{\end{lrbox}\begin{center}%
  \ifdim\wd\tree>\linewidth\resizebox{\linewidth}{!}{\usebox{\tree}}\else\usebox{\tree}\fi
  \end{center}}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\begin{document}
\small\raggedright
";

pub(super) fn render(derivation: &Derivation) -> String {
    let parts = Parts::new(derivation, COLUMNS, LEVELS);
    let mut out = String::from(PREAMBLE);
    for (number, &root) in parts.roots.iter().enumerate() {
        out += "\n\\begin{fitted}\n";
        if number > 0 {
            out += &format!("${} =$\n", reference(number));
        }
        out += "\\begin{prooftree}\n";
        tree(derivation, &parts, root, &mut out);
        out += "\\end{prooftree}\n\\end{fitted}\n";
    }
    let errors = derivation.steps.iter().filter_map(|step| step.error.as_ref());
    let errors = errors.map(|error| message(&format!("✗ {error}")));
    let legend =
        derivation.legend.iter().map(|(name, meaning)| code(&format!("{name} = {meaning}")));
    let expansions = derivation.expansions().into_iter();
    let expansions = expansions.map(|(rule, expansion)| {
        format!("* {} is derived: it stands for {}", prose(rule), code(expansion))
    });
    for line in errors.chain(legend).chain(expansions) {
        out += &format!("\n{line}\n");
    }
    out + "\n\\end{document}\n"
}

fn reference(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

fn stacked(rows: &[String]) -> String {
    match rows {
        [only] => only.clone(),
        _ => format!(
            "\\begin{{array}}[b]{{@{{}}c@{{}}}}\n    {}\n  \\end{{array}}",
            rows.join(" \\\\\n    ")
        ),
    }
}

fn tree(derivation: &Derivation, parts: &Parts, index: usize, out: &mut String) {
    let step = &derivation.steps[index];
    let (mut count, mut rows) = (0, Vec::new());
    let numbers: Option<Vec<usize>> =
        step.premises.iter().map(|&premise| parts.number(premise)).collect();
    if let Some(numbers) = numbers.filter(|numbers| numbers.len() > ROW) {
        let row = |row: &[usize]| {
            row.iter().map(|&number| reference(number)).collect::<Vec<_>>().join("\\quad ")
        };
        rows.extend(numbers.chunks(ROW).map(row));
    } else {
        for &premise in &step.premises {
            match parts.number(premise) {
                Some(number) => *out += &format!("  \\hypo{{{}}}\n", reference(number)),
                None => tree(derivation, parts, premise, out),
            }
            count += 1;
        }
    }
    rows.extend(step.side_conditions().map(code));
    if !rows.is_empty() {
        *out += &format!("  \\hypo{{{}}}\n", stacked(&rows));
        count += 1;
    }
    *out += &format!(
        "  \\infer{{{count}}}[{}]{{{}}}\n",
        prose(&step.label()),
        judgement(derivation, step)
    );
}

fn judgement(derivation: &Derivation, step: &Step) -> String {
    let relation = if derivation.relation() == ":" { ":" } else { "\\Rightarrow" };
    let [context, expression, result] =
        [&step.context, &step.expression, &step.short_result()].map(|text| code(text));
    let judgement = format!("{context} \\vdash {expression} {relation} {result}");
    if step.is_blamed { format!("\\boxed{{{judgement}}}") } else { judgement }
}

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        'Γ' => r"\Gamma",
        'σ' => r"\sigma",
        'τ' => r"\tau",
        '⊢' => r"\vdash",
        '∈' => r"\in",
        '∉' => r"\notin",
        '∅' => r"\varnothing",
        '↦' => r"\mapsto",
        '≠' => r"\neq",
        '…' => r"\ldots",
        '⋮' => r"\vdots",
        '✗' => r"\boxtimes",
        _ => return None,
    })
}

/// `text` in typewriter type. It stays text in both maths and text mode, whatever it holds.
fn code(text: &str) -> String {
    escaped(text, "\\texttt")
}

fn prose(text: &str) -> String {
    escaped(text, "\\textrm")
}

/// A message, with its `quoted` parts as code.
fn message(text: &str) -> String {
    text.split('`').zip([prose, code].iter().cycle()).map(|(piece, font)| font(piece)).collect()
}

fn escaped(text: &str, font: &str) -> String {
    let (mut out, mut run) = (String::new(), String::new());
    let flush = |out: &mut String, run: &mut String| {
        if !run.is_empty() {
            *out += &format!("{font}{{{}}}", std::mem::take(run));
        }
    };
    let subscript_digit =
        |character: char| char::from_digit(u32::from(character).checked_sub('₀'.into())?, 10);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if let Some(command) = symbol(character) {
            flush(&mut out, &mut run);
            let index: String =
                std::iter::from_fn(|| characters.next_if(|&it| subscript_digit(it).is_some()))
                    .filter_map(subscript_digit)
                    .collect();
            let index = if index.is_empty() { index } else { format!("_{{{index}}}") };
            out += &format!("\\ensuremath{{{command}{index}}}");
            continue;
        }
        match character {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' => {
                run += &format!("{{\\char{}}}", u32::from(character))
            }
            // TeX would merge this space with the last, or widen it as after a sentence.
            ' ' if run.ends_with([' ', ':', '.', '?', '!']) => run += "\\ ",
            ' '..='~' => run.push(character),
            // pdfLaTeX has no glyphs for most of Unicode.
            _ => run += &format!("<U+{:04X}>", u32::from(character)),
        }
    }
    flush(&mut out, &mut run);
    out
}
