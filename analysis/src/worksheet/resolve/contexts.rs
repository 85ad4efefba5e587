//! The contexts that a worksheet names, as in `Γ₁ = [x: num]`. One that is at fault is left open.

use super::definitions::Chosen;
use super::{Reading, Resolver};
use crate::rules::notation::NameSort;
use crate::terms::{Context, Definitions, Name, Relation};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

impl Resolver<'_> {
    pub(super) fn define_contexts(&mut self, all: &[Chosen]) {
        if all.is_empty() {
            return;
        }
        let readings = Vec::from_iter(all.iter().map(|it| self.read_context(it)));
        for (chosen, reading) in all.iter().zip(&readings) {
            let context = reading.outcome.clone().unwrap_or_else(|_| Context::open());
            self.section.glossary.define_context(chosen.name.clone(), context);
        }
        let circular = self.open_circles(all);
        let mut given = Vec::clone(&self.section.setting.given);
        for (chosen, mut reading) in all.iter().zip(readings) {
            // Only now is it known whether the environment of a closure hides such a name.
            if reading.found.uses.iter().any(|it| it.sort == NameSort::Expression) {
                reading = self.read_context(chosen);
            }
            let context =
                self.keep_body(chosen, reading).filter(|_| !circular.contains(&chosen.name));
            let context = context.unwrap_or_else(Context::open);
            self.section.glossary.contexts.insert(chosen.name.clone(), context.clone());
            given.push((chosen.name.clone(), context));
        }
        self.section.setting.given = Arc::new(given);
        for chosen in all {
            shorten_aliases(&mut self.section.glossary.contexts, &chosen.name);
        }
    }

    fn read_context(&self, chosen: &Chosen) -> Reading<Context> {
        self.read_body(chosen, |reader| {
            reader.relation = chosen.name.starts_with('Γ').then_some(Relation::Typing);
            reader.whole_context()
        })
    }

    /// Each name extends at most one other, so one walk from each finds all the circles.
    fn open_circles(&mut self, all: &[Chosen]) -> FxHashSet<Name> {
        let by_name = FxHashMap::from_iter(all.iter().map(|it| (&it.name, it)));
        let mut circular = FxHashSet::default();
        let mut walks = FxHashMap::<Name, usize>::default();
        for (walk, start) in all.iter().enumerate() {
            let mut next = Some(start.name.clone());
            while let Some(name) = next.take() {
                match walks.get(&name) {
                    None => {
                        let definition = self.section.glossary.contexts.get(&name);
                        next = definition.and_then(|it| it.links().last()?.name().cloned());
                        walks.insert(name, walk);
                    }
                    Some(&earlier) if earlier < walk => {}
                    Some(_) => {
                        let problem = "extends itself; an environment may mention itself only inside a closure";
                        self.report_definition(by_name.get(&name).unwrap_or(&start), problem);
                        self.section.glossary.contexts.insert(name.clone(), Context::open());
                        circular.insert(name);
                    }
                }
            }
        }
        circular
    }
}

/// After `G1 = G0` and `G2 = G1`, each of them has the entries of `G0`, so that no use walks the chain.
fn shorten_aliases(definitions: &mut Definitions, start: &Name) {
    let mut chain = vec![start.clone()];
    let mut last = definitions[start].clone();
    while let Some((name, next)) = last.name().and_then(|it| definitions.get_key_value(it)) {
        chain.push(name.clone());
        last = next.clone();
    }
    definitions.extend(chain.into_iter().map(|name| (name, last.clone())));
}
