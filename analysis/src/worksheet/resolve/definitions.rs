//! Gives each name one definition and one sort, and reports the names that have none.

use super::{Purpose, Reading, Resolver, body_of};
use crate::base::report::{Code, Diagnostic};
use crate::base::text::quoted;
use crate::rules::notation::{NameMeaning, NameSort, NameUse, Read, Reader, plain_name};
use crate::terms::{Context, Name};
use crate::worksheet::{Definition, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::TextRange;
use tfae_syntax::worksheet::{Kind, Node, is_name_of_expression};

/// The definition that counts for a name.
#[derive(Clone)]
pub(super) struct Chosen<'a> {
    pub(super) name: Name,
    pub(super) definition: Definition,
    /// The handout, if a submission has it from there.
    pub(super) handout: Option<&'a Source>,
}

fn noun(sort: NameSort) -> &'static str {
    match sort {
        NameSort::Context => "context",
        NameSort::Expression => "expression",
        NameSort::Tree => "tree",
    }
}

fn with_article(sort: NameSort) -> String {
    format!("{} {}", if sort == NameSort::Expression { "an" } else { "a" }, noun(sort))
}

impl<'a> Resolver<'a> {
    /// Reads the definitions among `items`, and returns the rest.
    pub(super) fn define_names<'t>(&mut self, items: &[Node<'t>]) -> Vec<Node<'t>> {
        let lines = self.sort_out_definitions(items);
        let mut chosen = self.declare_own();
        chosen.extend(self.declare_from_handout());
        let of_sort =
            |sort| Vec::from_iter(chosen.iter().filter(|it| it.definition.sort == sort).cloned());
        self.define_expressions(&of_sort(NameSort::Expression));
        self.define_contexts(&of_sort(NameSort::Context));
        lines
    }

    fn sort_out_definitions<'t>(&mut self, items: &[Node<'t>]) -> Vec<Node<'t>> {
        let text = self.source.text();
        let names = items
            .iter()
            .filter(|it| it.kind() == Kind::Definition)
            .filter_map(|it| it.node(Kind::Name));
        let outermost = names.map(Node::range).filter(|it| self.source.indent(it.start()) == 0);
        let mut contexts = FxHashSet::from_iter(
            outermost.map(|it| &text[it]).filter(|it| !is_name_of_expression(it)),
        );
        let mut lines = Vec::new();
        for &item in items {
            let name = item.node(Kind::Name).map(Node::range);
            let sort = name.and_then(|name| self.sort_of(item, name, &contexts));
            if let Some((name, sort)) = name.zip(sort) {
                contexts.extend((sort == NameSort::Context).then_some(&text[name]));
                let is_given = item.node(Kind::Given).is_some();
                self.section.definitions.push(Definition {
                    range: item.range(),
                    name,
                    body: body_of(item),
                    sort,
                    is_given,
                });
            }
            if sort.is_none_or(|it| it == NameSort::Tree) {
                lines.push(item);
            }
        }
        lines
    }

    /// `None` for a line such as `α = num` inside a tree, which compares two types.
    fn sort_of(&self, item: Node, name: TextRange, contexts: &FxHashSet<&str>) -> Option<NameSort> {
        if item.kind() == Kind::Step {
            return Some(NameSort::Tree);
        }
        let text = self.source.text();
        let body = self.source.signs_in(body_of(item));
        let first = body.first().map_or("", |it| &text[it.range]);
        let is_context_name = contexts.contains(first)
            || self.section.glossary.spelled(first).is_some_and(|it| it.sort == NameSort::Context);
        let starts_context =
            body.first().is_some_and(|it| matches!(it.kind, Kind::LBracket | Kind::Empty));
        if is_name_of_expression(&text[name]) && !starts_context && !is_context_name {
            return Some(NameSort::Expression);
        }
        let is_context = self.source.indent(name.start()) == 0
            || starts_context
            || is_context_name
            || [&text[name], first].iter().any(|it| it.starts_with(['Γ', 'σ']))
            || body.last().is_some_and(|it| it.kind == Kind::RBracket);
        is_context.then_some(NameSort::Context)
    }

    fn declare_own(&mut self) -> Vec<Chosen<'a>> {
        let text = self.source.text();
        let mut all = self.section.definitions.clone();
        if let Purpose::Submission(handed) = self.purpose {
            // A line that is still open is no attempt.
            let distance = |it: &Definition| {
                handed.near.map(|near| u32::from(near).abs_diff(it.name.start().into()))
            };
            all.sort_by_cached_key(|it| (self.source.has_hole(it.body), distance(it)));
        }
        let mut chosen = Vec::new();
        for definition in all {
            let name = Name::from(&text[definition.name]);
            let is_taken = self.section.glossary.spelled(&name).is_some_and(|earlier| {
                let is_own = earlier.place.is_some_and(|it| self.section.range.contains_range(it));
                is_own || earlier.sort != NameSort::Tree && !self.purpose.is_submission()
            });
            if is_taken {
                let problem = format!(
                    "is defined twice; a name stands for one {} in the whole file",
                    noun(definition.sort)
                );
                self.report_name(definition.name, &problem);
                self.keep_holes(definition.body);
                continue;
            }
            self.section.glossary.declare(NameMeaning {
                name: name.clone(),
                sort: definition.sort,
                place: Some(definition.name),
            });
            chosen.push(Chosen { name, definition, handout: None });
        }
        chosen.sort_by_key(|it| it.definition.name.start());
        chosen
    }

    /// A name that a submission does not define is the handout's.
    fn declare_from_handout(&mut self) -> Vec<Chosen<'a>> {
        let Purpose::Submission(handed) = self.purpose else { return Vec::new() };
        let is_missing = |it: &Chosen| match self.section.glossary.spelled(&it.name) {
            // What stands before the first question may be left from another one, whose heading is gone.
            Some(own) => {
                own.place.is_none_or(|it| !self.section.range.contains_range(it))
                    && handed.near.is_some()
            }
            None => self
                .section
                .glossary
                .meaning(&it.name)
                .is_none_or(|own| handed.section.glossary.spelled(&own.name).is_some()),
        };
        let all = handed
            .opening
            .into_iter()
            .chain([handed.section])
            .flat_map(|it| &it.definitions)
            .filter(|it| it.sort != NameSort::Tree);
        let all = all.map(|&it| Chosen {
            name: handed.source.text()[it.name].into(),
            definition: it,
            handout: Some(handed.source),
        });
        let missing = Vec::from_iter(all.filter(is_missing));
        for Chosen { name, definition, .. } in &missing {
            self.section.glossary.declare(NameMeaning {
                name: name.clone(),
                sort: definition.sort,
                place: None,
            });
            self.section.has_named_terms = true;
        }
        missing
    }

    /// A definition that lies in a blank is no part of what a sheet asks.
    fn blanks_of(&self, chosen: &Chosen) -> Vec<TextRange> {
        let is_hidden = self.source.blank_around(chosen.definition.name).is_some();
        if is_hidden { Vec::new() } else { self.blanks_in(chosen.definition.body) }
    }

    pub(super) fn read_body<T>(
        &self,
        chosen: &Chosen,
        read: impl FnOnce(&mut Reader) -> Read<T>,
    ) -> Reading<T> {
        let body = chosen.definition.body;
        let Some(handout) = chosen.handout else {
            return self.read(body, &self.blanks_of(chosen), read);
        };
        let mut reader = self.section.reader(handout.text(), handout.signs_in(body), body.start());
        Reading { outcome: reader.all(read), found: reader.found }
    }

    /// The places in a handout are not those of the text, so nothing is kept of them.
    pub(super) fn keep_body<T>(&mut self, chosen: &Chosen, reading: Reading<T>) -> Option<T> {
        if chosen.handout.is_some() {
            return reading.outcome.ok();
        }
        self.keep(chosen.definition.body, &self.blanks_of(chosen), reading)
    }

    pub(super) fn report_definition(&mut self, chosen: &Chosen, problem: &str) {
        if chosen.handout.is_none() {
            self.report_name(chosen.definition.name, problem);
        }
    }

    fn report_name(&mut self, name: TextRange, problem: &str) {
        let headline = format!("{} {problem}", quoted(&self.source.text()[name]));
        self.section.diagnostics.push(Diagnostic::new(Code::ContextName, name, headline));
    }

    /// Each is reported once, and stays open at every use.
    pub(super) fn report_unknown_names(&mut self) {
        let section = &mut self.section;
        section.uses.sort_by_key(|it| it.range.start());
        let mut errors = FxHashMap::default();
        for NameUse { range, sort, meaning } in &section.uses {
            if meaning.as_ref().is_some_and(|it| it.sort == *sort) {
                continue;
            }
            let name = meaning.as_ref().map_or(&self.source.text()[*range], |it| &it.name);
            if *sort == NameSort::Context {
                section.glossary.contexts.insert(name.into(), Context::open());
            }
            errors.entry(plain_name(name)).or_insert_with(|| {
                let example = match sort {
                    NameSort::Context => "[…]",
                    NameSort::Expression => "…",
                    NameSort::Tree => "Γ ⊢ e : τ",
                };
                let headline = match meaning {
                    Some(it) => format!("{} names {}, but {} must stand here", quoted(name), with_article(it.sort), with_article(*sort)),
                    None => format!("no {} is named {}; define it on a line of its own, as `{name} = {example}`", noun(*sort), quoted(name)),
                };
                Diagnostic::new(Code::ContextName, *range, headline)
            });
        }
        section.diagnostics.extend(errors.into_values());
    }
}
