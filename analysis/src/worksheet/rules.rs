//! The rules as a student names them, and as the manual draws them.

use crate::judgement::{Judgement, Rule};
use strum::VariantArray;
use tfae_syntax::{Dialect, Language};

/// The manual's pages, whose `rules` blocks have a paragraph for each rule.
const PAGES: [(Language, &str); 6] = [
    (Language::Tfae, include_str!("../../../docs/languages/tfae.md")),
    (Language::Trfae, include_str!("../../../docs/languages/trfae.md")),
    (Language::Tafae, include_str!("../../../docs/languages/tafae.md")),
    (Language::Stfae, include_str!("../../../docs/languages/stfae.md")),
    (Language::Ptfae, include_str!("../../../docs/languages/ptfae.md")),
    (Language::Tifae, include_str!("../../../docs/languages/tifae.md")),
];

/// The rule with this name, in any letter case, with or without its `τ-`.
pub(super) fn named(name: &str) -> Option<Rule> {
    let plain = |name: &str| {
        name.to_lowercase().replace('τ', "t").replace(|it: char| !it.is_alphanumeric(), "")
    };
    let bare = ["τ-", "τ−", "τ", "T-", "t-", "tau-"]
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix))
        .unwrap_or(name);
    match bare {
        "App⟨−⟩" | "App⟨-⟩" | "App<->" => Some(Rule::AppConstructor),
        _ => Rule::VARIANTS.iter().copied().find(|&rule| plain(rule.into()) == plain(bare)),
    }
}

/// The name of `rule` where it concludes `judgement`.
pub(super) fn name(rule: Rule, judgement: &Judgement, dialect: Dialect) -> String {
    if matches!(judgement, Judgement::Typing(..)) {
        rule.typing_name(dialect)
    } else {
        rule.name(dialect).into()
    }
}

/// The rule in general form, from the page of the latest summand that draws it.
pub(super) fn drawn(name: &str, dialect: Dialect) -> Option<&'static str> {
    let is_own = |language| dialect.summands().any(|it| it == language);
    let own = PAGES.iter().rev().filter(|page| is_own(page.0));
    let blocks = own
        .chain(&PAGES)
        .flat_map(|page| page.1.split("```rules\n").skip(1))
        .filter_map(|it| it.split("```").next());
    let names_it =
        |line: &str| line.contains('─') && line.split([' ', ',']).any(|word| word == name);
    blocks
        .flat_map(|block| block.split("\n\n"))
        .find(|rule| rule.lines().any(names_it))
        .map(str::trim_end)
}
