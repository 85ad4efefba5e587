//! The names that a worksheet gives its contexts. One that is at fault is reported once, and left open.

use super::Worksheet;

use crate::judgement::{Context, Name};
use crate::report::{Code, Diagnostic};
use crate::text::quoted;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use tfae_syntax::TextRange;

pub(super) fn define(sheet: &mut Worksheet, defined: Vec<(TextRange, Context)>) {
    let mut order: Vec<(Name, TextRange)> = Vec::new();
    for (range, context) in defined {
        let name = sheet.name(range);
        if sheet.definitions.contains_key(&name) {
            report(
                sheet,
                range,
                format!(
                    "{} is defined twice; a name stands for one context in the whole file",
                    quoted(&name)
                ),
            );
        } else {
            sheet.definitions.insert(name.clone(), context);
            order.push((name, range));
        }
    }
    sheet.setting.given = Arc::new(
        order.iter().map(|(name, _)| (name.clone(), sheet.definitions[name].clone())).collect(),
    );
    for (range, _) in sheet.names.clone() {
        let name = sheet.name(range);
        if !sheet.definitions.contains_key(&name) {
            report(
                sheet,
                range,
                format!(
                    "no context is named {}; define it on a line of its own, as `{name} = […]`",
                    quoted(&name)
                ),
            );
            sheet.definitions.insert(name, Context::open());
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
                        sheet,
                        ranges[&name],
                        format!(
                            "{} extends itself; an environment may mention itself only inside a closure",
                            quoted(&name)
                        ),
                    );
                    sheet.definitions.insert(name, Context::open());
                    break;
                }
            }
            next = sheet.definitions[&name].links().last().and_then(Context::name).cloned();
        }
    }
}

fn report(sheet: &mut Worksheet, range: TextRange, message: String) {
    sheet.diagnostics.push(Diagnostic::new(Code::ContextName, range, message));
}
