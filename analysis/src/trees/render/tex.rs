//! Text as TeX, in a typewriter font, in prose or in mathematics. Whatever it holds stays text.

use tfae_syntax::Dialect;

/// The characters that need mathematics, each with its command.
const SYMBOLS: &str = r"Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega
    ≡\equiv ∨\vee ∧\wedge •\bullet ←\leftarrow ″{}'' α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota
    κ\kappa λ\lambda μ\mu ν\nu ξ\xi οo π\pi ρ\rho ς\varsigma σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
    ⊢\vdash ∈\in ∉\notin ∅\varnothing ↦\mapsto ≠\neq …\ldots ⋮\vdots ✗\boxtimes ⇒\Rightarrow →\rightarrow
    ∀\forall ⊤\top ⊥\bot ×\times ∗\ast −- ⟨\langle ⟩\rangle ≮\nless ≤\leq ≥\geq ⊔\sqcup ⊓\sqcap ‴{}''' ′{}'";

fn symbol(character: char) -> Option<&'static str> {
    let mut entries = SYMBOLS.split_whitespace().filter(|_| !character.is_ascii());
    entries.find_map(|entry| entry.strip_prefix(character))
}

/// What `character` is a subscript of.
fn lowered(character: char) -> Option<char> {
    "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₘₙ"
        .chars()
        .zip("0123456789ijkmn".chars())
        .find(|it| it.0 == character)
        .map(|it| it.1)
}

/// The subscripts that `text` starts with, as an index, and the text after them.
fn index(text: &str) -> (String, &str) {
    let index: String = text.chars().map_while(lowered).collect();
    let rest = text.trim_start_matches(|it| lowered(it).is_some());
    (if index.is_empty() { index } else { format!("_{{{index}}}") }, rest)
}

pub(super) fn code(text: &str) -> String {
    escaped(text, "\\texttt")
}

pub(super) fn prose(text: &str) -> String {
    escaped(text, "\\textrm")
}

/// A message, with its `quoted` parts as code.
pub(super) fn message(text: &str) -> String {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        0 => piece.split_inclusive(' ').map(word).collect(),
        _ => code(piece),
    };
    text.split('`').enumerate().map(piece).collect()
}

/// A teacher's words. Unlike a message, they keep each letter beyond ASCII.
pub(super) fn text(words: &str) -> String {
    let is_foreign = |it: &char| {
        !it.is_ascii() && !it.is_control() && symbol(*it).is_none() && lowered(*it).is_none()
    };
    let mut out = String::new();
    // A backtick without a partner is a mere character.
    let quoted = words.matches('`').count() / 2 * 2;
    for (index, piece) in words.splitn(quoted + 1, '`').enumerate() {
        let characters =
            Vec::from_iter(piece.chars().map(|it| if it.is_whitespace() { ' ' } else { it }));
        for run in characters.chunk_by(|a, b| is_foreign(a) == is_foreign(b)) {
            let letters = String::from_iter(run);
            if is_foreign(&run[0]) {
                out.extend(run.iter().map(|&it| {
                    if it >= '\u{1100}' && !('\u{2000}'..'\u{2070}').contains(&it) {
                        format!("\\hangul{{{it}}}")
                    } else {
                        it.into()
                    }
                }));
            } else if index % 2 == 1 {
                out += &code(&letters);
            } else {
                out.extend(letters.split_inclusive(' ').map(word));
            }
        }
    }
    out
}

/// Whether pdfLaTeX cannot set `document`. It knows dashes and curly quotation marks.
pub(super) fn needs_unicode_engine(document: &str) -> bool {
    document.contains(|it: char| !it.is_ascii() && !"‘’“”–—".contains(it))
}

/// Only the typewriter font has all of ASCII where ASCII has it: the roman one shows `<` as `¡`.
fn word(word: &str) -> String {
    if word.contains(|it: char| "\"<>|\\{}_^~`".contains(it)) { code(word) } else { prose(word) }
}

/// `text` in `font`. It can stand in both maths and text mode.
fn escaped(mut text: &str, font: &str) -> String {
    let mut out = String::new();
    let mut run = String::new();
    let flush = |out: &mut String, run: &mut String| {
        if !run.is_empty() {
            *out += &format!("{font}{{{}}}", std::mem::take(run));
        }
    };
    while let Some(character) = text.chars().next() {
        let base = if lowered(character).is_some() { Some("") } else { symbol(character) };
        text = if base == Some("") { text } else { &text[character.len_utf8()..] };
        match (base, character) {
            (Some(command), _) => {
                flush(&mut out, &mut run);
                let (index, rest) = index(text);
                out = format!("{out}\\ensuremath{{{{{command}}}{index}}}");
                text = rest;
            }
            (_, '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`') => {
                run += &format!("{{\\char{}}}", u32::from(character))
            }
            // TeX would merge this space with the last, or widen it as after a sentence.
            (_, ' ') if run.ends_with([' ', ':', '.', '?', '!']) => run += "\\ ",
            (_, ' '..='~') => run.push(character),
            // pdfLaTeX has no glyphs for most of Unicode.
            _ => {
                flush(&mut out, &mut run);
                out += &format!("\\texttt{{<U+{:04X}>}}", u32::from(character));
            }
        }
    }
    flush(&mut out, &mut run);
    out
}

/// A side condition in paper notation, for maths mode. Only there are these words our own.
pub(super) fn condition(text: &str, dialect: Dialect) -> String {
    match text.split_once('(') {
        Some((word @ ("gen" | "inst"), rest)) => {
            format!("{}({}", prose(word), mathematics(rest, dialect))
        }
        Some((head, rest)) if let Some(member) = head.strip_suffix(" Domain") => {
            format!(
                "{} {}({}",
                mathematics(member, dialect),
                prose("Domain"),
                mathematics(rest, dialect)
            )
        }
        _ => mathematics(text, dialect),
    }
}

/// A judgement in paper notation, for maths mode.
pub(super) fn mathematics(mut text: &str, dialect: Dialect) -> String {
    let is_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let mut out = String::new();
    while let Some(first) = text.chars().next() {
        let marks = ["no type", "<:", ":>", "≮:", "=>", "<=", ">=", "==", "!=", "&&", "||", " : "];
        let length = match marks.into_iter().find(|mark| text.starts_with(mark)) {
            Some(mark) => mark.len(),
            None if is_word(first) => text.find(|it| !is_word(it)).unwrap_or(text.len()),
            None => first.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        let is_spaced = rest.starts_with(' ');
        let is_keyword = dialect.keyword(token).is_some();
        let (index, rest) = index(rest);
        out += &match token {
            "no type" => prose(token),
            "num" | "bool" => code(token),
            "true" | "false" | "exit" if is_keyword => code(token),
            "else" | "match" if is_keyword => format!("\\;{}\\;", code(token)),
            _ if is_keyword && is_spaced => format!("{}\\;", code(token)),
            "<:" | "≮:" => {
                format!("\\mathrel{{{}}}", if first == '<' { "<:" } else { "\\nless:" })
            }
            ":>" => "\\mathrel{:>}".into(),
            "=>" => "\\Rightarrow ".into(),
            "*" => "\\ast ".into(),
            "<=" => "\\leq ".into(),
            ">=" => "\\geq ".into(),
            "==" | "!=" | "&&" | "||" | "%" => format!("\\mathbin{{{}}}", code(token)),
            ":" => if is_spaced { "\\colon " } else { "{:}" }.into(),
            ")" if is_spaced
                && rest[1..].starts_with(|it| is_word(it) || it == '(' || it == 'λ') =>
            {
                ")\\;".into()
            }
            ";" => ";\\;".into(),
            "{" | "}" => format!("\\{token}"),
            " " | " : " | "(" | ")" | "[" | "]" | "," | "." | "+" | "-" | "/" | "=" | "<" | ">"
            | "!" | "?" => token.into(),
            _ if token.len() == 1 && first.is_ascii_alphabetic()
                || token.bytes().all(|it| it.is_ascii_digit()) =>
            {
                token.into()
            }
            _ if is_word(first) => format!("\\mathit{{{}}}", token.replace('_', "\\_")),
            _ => symbol(first).map_or_else(|| code(token), |command| format!("{command} ")),
        };
        out = out + &index;
        text = rest;
    }
    out
}
