//! A rule with one premise that asks for less, as a wrong solution of the homework might have it.

use super::blocks;

pub(crate) struct Mutant {
    /// The premise as the rule has it.
    pub(crate) premise: String,
    pub(crate) text: String,
}

/// `rule` with one premise dropped, with any type allowed in one, or with the sides of one `<:` swapped.
pub(crate) fn weakened(rule: &str) -> Vec<Mutant> {
    let mut all = Vec::new();
    for block in blocks(rule) {
        let premises = Vec::from_iter(block.premises.iter().map(|&it| &rule[it]));
        let conclusion = block.conclusion.map_or("", |it| &rule[it]);
        for (index, premise) in premises.iter().enumerate() {
            let any = if premise.contains('ᵢ') { "τ₉ᵢ" } else { "τ₉" };
            let untyped =
                premise.rsplit_once(" : ").map(|(subject, _)| format!("{subject} : {any}"));
            let swapped = premise.split_once(" <: ").map(|(sub, sup)| format!("{sup} <: {sub}"));
            for other in untyped.into_iter().chain(swapped).chain([String::new()]) {
                let changed =
                    [&premises[..index], &[&other], &premises[index + 1..]].concat().join("    ");
                all.push(Mutant {
                    premise: (*premise).into(),
                    text: format!("{changed}\n--- {}\n{conclusion}", &rule[block.name]),
                });
            }
        }
    }
    all
}
