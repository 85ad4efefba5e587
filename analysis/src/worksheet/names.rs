//! The names that a worksheet gives its contexts. One that is at fault is reported once, and left open.

use super::Section;

use crate::base::report::{Code, Diagnostic};
use crate::base::text::quoted;
use crate::terms::{Context, Name};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use tfae_syntax::TextRange;

pub(super) fn define(section: &mut Section, defined: Vec<(TextRange, Context)>) {
    let mut order: Vec<(Name, TextRange)> = Vec::new();
    for (range, context) in defined {
        let name = section.name(range);
        if section.definitions.contains_key(&name) {
            report(
                section,
                range,
                format!(
                    "{} is defined twice; a name stands for one context in the whole file",
                    quoted(&name)
                ),
            );
        } else {
            section.definitions.insert(name.clone(), context);
            order.push((name, range));
        }
    }
    let own = order.iter().map(|(name, _)| (name.clone(), section.definitions[name].clone()));
    section.setting.given = Arc::new(section.setting.given.iter().cloned().chain(own).collect());
    for (range, _) in section.names.clone() {
        let name = section.name(range);
        if !section.definitions.contains_key(&name) {
            report(
                section,
                range,
                format!(
                    "no context is named {}; define it on a line of its own, as `{name} = […]`",
                    quoted(&name)
                ),
            );
            section.definitions.insert(name, Context::open());
        }
    }
    // Each name extends at most one other, so one walk from each finds all the circles.
    let mut walks: FxHashMap<Name, usize> = FxHashMap::default();
    let ranges = FxHashMap::from_iter(order.iter().cloned());
    for (walk, (start, _)) in order.iter().enumerate() {
        let mut next = Some(start.clone());
        while let Some(name) = next {
            match walks.get(&name) {
                None => _ = walks.insert(name.clone(), walk),
                Some(&earlier) if earlier < walk => break,
                Some(_) => {
                    report(
                        section,
                        ranges[&name],
                        format!(
                            "{} extends itself; an environment may mention itself only inside a closure",
                            quoted(&name)
                        ),
                    );
                    section.definitions.insert(name, Context::open());
                    break;
                }
            }
            next = section.definitions[&name].links().last().and_then(Context::name).cloned();
        }
    }
}

fn report(section: &mut Section, range: TextRange, message: String) {
    section.diagnostics.push(Diagnostic::new(Code::ContextName, range, message));
}
