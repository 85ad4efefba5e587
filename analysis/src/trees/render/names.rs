//! The parts of judgements as text. What is long or repeated gets a name, and an entry in the legend.

use super::Setting;
use super::expression::{Piece, closure_head, pieces};
use crate::base::text::{HINT, HOVER, excerpt, shorten, subscript};
use crate::base::with_stack;
use crate::terms::{
    Context, Entry, Fingerprints, Judgement, Name, Outcome, Term, Tree, Type, Value, ValueKind,
    ValueShape, Variants, write_value,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::BuildHasher;
use unicode_width::UnicodeWidthStr;

// The most columns that each kind of thing takes without a name.
const CONTEXT: usize = 28;
const EXPRESSION: usize = 48;
const RESULT: usize = 48;
/// A subexpression this short is not worth a name.
const TRIFLE: usize = 10;
/// The most entries of a legend, and of one context in it.
pub(super) const LEGEND: usize = 10_000;
const ENTRIES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// For people: whatever is long or repeated is named.
    Page,
    /// For programs: only long contexts are named, and values are as results print.
    Data,
    /// One step, in a context that is just called Γ. Nothing is named.
    Hover,
    /// To be read back: only contexts are named, and what is open is `???`.
    Worksheet,
}

#[derive(Clone)]
enum Named {
    Context(Context),
    Term(Term),
    Text(String),
}

pub(super) struct Namer<'a> {
    setting: &'a Setting,
    style: Style,
    /// `Γ` or `σ`.
    letter: &'static str,
    fingerprints: Fingerprints,
    /// How often each context stands in the tree.
    uses: FxHashMap<u64, usize>,
    /// For a letter and a fingerprint or address, the place in `entries`.
    places: FxHashMap<(&'static str, u64), usize>,
    entries: Vec<(String, Named)>,
    counts: FxHashMap<&'static str, usize>,
    /// The names that a worksheet has given.
    taken: FxHashSet<&'a str>,
    /// The names that a worksheet has given, by the fingerprints of their contexts.
    given: Option<FxHashMap<u64, Name>>,
    /// The entries that a side condition has spelled out already.
    defined: FxHashSet<usize>,
    /// The columns that each expression takes, and those that are too long to stand in full.
    widths: FxHashMap<usize, usize>,
    long: FxHashSet<usize>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(tree: &Tree, setting: &'a Setting, style: Style) -> Self {
        let is_evaluation =
            tree.first().is_some_and(|root| matches!(root.judgement, Judgement::Evaluation(..)));
        let taken = setting.given.iter().map(|it| it.0.as_str()).collect();
        let letter = if is_evaluation { "σ" } else { "Γ" };
        let mut fingerprints = Fingerprints::default();
        let mut uses = FxHashMap::default();
        for context in
            tree.iter().filter_map(|node| node.judgement.context()).filter(|_| style != Style::Data)
        {
            *uses.entry(fingerprints.of_context(context)).or_default() += 1;
        }
        Namer {
            setting,
            style,
            letter,
            fingerprints,
            uses,
            places: Default::default(),
            entries: Default::default(),
            counts: Default::default(),
            taken,
            given: None,
            defined: Default::default(),
            widths: Default::default(),
            long: Default::default(),
        }
    }

    fn name(&mut self, letter: &'static str, key: u64, meaning: impl FnOnce() -> Named) -> String {
        let place = *self.places.entry((letter, key)).or_insert_with(|| {
            let name = |count| {
                if letter == "σ′" && count == 1 {
                    letter.into()
                } else {
                    format!("{letter}{}", subscript(count))
                }
            };
            let count = self.counts.entry(letter).or_default();
            *count =
                (*count + 1..).find(|&it| !self.taken.contains(&*name(it))).unwrap_or_default();
            self.entries.push((name(*count), meaning()));
            self.entries.len() - 1
        });
        self.entries[place].0.clone()
    }

    /// Each name with what it stands for, which may bring more names.
    pub(super) fn legend(mut self, most: usize) -> Vec<(String, String)> {
        let mut legend = Vec::new();
        let mut place = 0;
        for (name, context) in
            self.setting.given.iter().filter(|_| self.style != Style::Worksheet).collect::<Vec<_>>()
        {
            legend.push((name.to_string(), self.definition(context, 0)));
        }
        while let Some((name, named)) = self.entries.get(place).cloned() {
            let meaning = match named {
                _ if place >= most => "…".into(),
                Named::Context(context) => self.definition(&context, place),
                Named::Term(term) => self.in_full(&term),
                Named::Text(text) => text,
            };
            legend.extend((!self.defined.contains(&place)).then_some((name, meaning)));
            place += 1;
        }
        legend.sort_by_key(|(name, _)| {
            ['Γ', 'σ', 'τ', 'v', 'e'].iter().position(|&it| name.starts_with(it))
        });
        legend
    }

    fn key(&mut self, context: &Context) -> (&'static str, u64) {
        let is_recursive = context.recursive_functions().is_some() && self.style != Style::Data;
        let holds_values = context.recursive_functions().is_some()
            || matches!(context.own_entries().first(), Some(Entry::Value(..)));
        let letter = if holds_values && self.setting.is_as_written { "σ" } else { self.letter };
        (if is_recursive { "σ′" } else { letter }, self.fingerprints.of_context(context))
    }

    /// `context`, starting from the name that the student has given to the largest part of it.
    fn by_given_names(&mut self, context: &Context) -> Context {
        let fingerprints = &mut self.fingerprints;
        let given = self.given.get_or_insert_with(|| {
            self.setting
                .given
                .iter()
                .rev()
                .map(|(name, it)| (fingerprints.of_context(it), name.clone()))
                .collect()
        });
        let is_plain =
            |link: &&Context| link.name().is_none() && link.recursive_functions().is_none();
        let plain = Vec::from_iter(context.links().take_while(is_plain).take(ENTRIES));
        let Some(base) = plain.last().and_then(|it| it.outer()).filter(|_| !given.is_empty())
        else {
            return context.clone();
        };
        plain.iter().rev().fold(base.clone(), |outer, link| {
            let extended = outer.with_all(link.own_entries());
            given
                .get(&fingerprints.of_context(&extended))
                .map_or(extended, |name| Context::default().with(Entry::Named(name.clone())))
        })
    }

    pub(super) fn context(&mut self, context: &Context) -> String {
        let is_help = self.setting.is_as_written && self.style == Style::Worksheet;
        let context = &if is_help { self.by_given_names(context) } else { context.clone() };
        match self.style {
            // Written out, closures in environments can double the text at each level.
            _ if is_help && self.holds_closure(context) => {}
            Style::Hover if context.is_empty() => return "Γ".into(),
            Style::Hover => {
                return format!("Γ{}", shorten(&self.definition(context, 0), 2 * CONTEXT));
            }
            _ if context.is_empty() => return "∅".into(),
            _ if context.name().is_some() => return self.definition(context, 0),
            _ if self.setting.is_as_written && context.recursive_functions().is_none() => {
                return self.definition(context, 0);
            }
            _ => {}
        }
        let (letter, key) = self.key(context);
        let is_rare =
            self.style == Style::Data || self.uses.get(&key) == Some(&1) && letter != "σ′";
        let is_few = context.links().nth(CONTEXT).is_none();
        if is_rare
            && is_few
            && !self.places.contains_key(&(letter, key))
            && !self.holds_closure(context)
        {
            let text = self.definition(context, 0);
            if text.width() <= CONTEXT {
                return text;
            }
        }
        self.name(letter, key, || Named::Context(context.clone()))
    }

    fn holds_closure(&self, context: &Context) -> bool {
        let is_flat =
            |value: &Value| matches!(**value, ValueKind::Number(_) | ValueKind::Boolean(_));
        let mut entries = context.links().flat_map(Context::own_entries);
        self.style != Style::Data
            && entries.any(|it| matches!(it, Entry::Value(_, value) if !is_flat(&value)))
    }

    /// `context` as an extension of one that was named before `place`.
    pub(super) fn definition(&mut self, context: &Context, place: usize) -> String {
        let mut base = String::new();
        let mut entries = Vec::new();
        let mut seen = FxHashSet::default();
        for (passed, link) in context.links().enumerate() {
            let key = self.key(link);
            if let Some(name) = link.name() {
                base = name.to_string();
                break;
            }
            if passed > 0 && self.places.get(&key).is_some_and(|&it| it < place)
                || passed == ENTRIES
            {
                base = self.name(key.0, key.1, || Named::Context(link.clone()));
                break;
            }
            let visible = link.own_entries().into_iter().rev();
            entries.extend(visible.filter(|it| seen.insert((Name::from(it.key().0), it.key().1))));
        }
        let entries: Vec<String> = entries.iter().rev().map(|entry| self.entry(entry)).collect();
        match &entries[..] {
            [] if base.is_empty() => "∅".into(),
            [] => base,
            [open, rest @ ..] if open == "???" => {
                rest.iter().fold(open.clone(), |all, entry| format!("{all}[{entry}]"))
            }
            _ => format!("{base}[{}]", entries.join(", ")),
        }
    }

    pub(super) fn entry(&mut self, entry: &Entry) -> String {
        match entry {
            Entry::Typed(name, ty) => format!("{name}: {}", self.ty(ty)),
            Entry::TypeName(name) => name.to_string(),
            Entry::Enum(name, variants) => format!("{name} = {}", self.variants(variants)),
            Entry::Alias(name, ty) => format!("{name} = {}", self.ty(ty)),
            Entry::Value(name, value) => format!("{name} ↦ {}", self.value(value)),
            Entry::Named(name) => name.to_string(),
            Entry::Elided => if self.setting.is_as_written { "???" } else { "…" }.into(),
        }
    }

    /// An enum as the course writes it: `X(Number) + Y()`.
    pub(super) fn variants(&mut self, variants: &Variants) -> String {
        let variant = |(name, fields): &(Name, Vec<Type>)| {
            format!("{name}({})", Vec::from_iter(fields.iter().map(|it| self.ty(it))).join(", "))
        };
        Vec::from_iter(variants.iter().map(variant)).join(" + ")
    }

    /// `text`, or a name for it if it is long.
    pub(super) fn short(&mut self, letter: &'static str, text: String) -> String {
        match self.style {
            Style::Page if text.width() > RESULT && !self.setting.is_as_written => {
                self.name(letter, rustc_hash::FxBuildHasher.hash_one(&text), || Named::Text(text))
            }
            Style::Hover => shorten(&text, HINT),
            _ => text,
        }
    }

    pub(super) fn ty(&mut self, ty: &Type) -> String {
        let limit = if self.style == Style::Worksheet { 10 * HOVER } else { HOVER };
        let text = ty.spelled(self.setting.spelling(), limit);
        let is_open_allowed = self.setting.is_as_written || self.style == Style::Worksheet;
        self.short("τ", if is_open_allowed { text.replace('?', "???") } else { text })
    }

    pub(super) fn value(&mut self, value: &Value) -> String {
        let dialect = self.setting.dialect;
        let text = write_value(
            value,
            dialect,
            if self.style == Style::Worksheet { 10 * HOVER } else { HOVER },
            |value| match &**value {
                _ if self.style == Style::Data => value.shape(dialect),
                ValueKind::Closure(abstraction, env) => {
                    let body =
                        abstraction.kind.children().first().map(|body| self.expression(body));
                    let head = closure_head(abstraction);
                    let env = self.context(env);
                    ValueShape::Text(format!("⟨{head}{}, {env}⟩", body.unwrap_or_default()).into())
                }
                ValueKind::Constructor(name) | ValueKind::Builtin(name) => {
                    ValueShape::Text(format!("⟨{name}⟩").into())
                }
                _ => value.shape(dialect),
            },
        );
        self.short("v", text)
    }

    pub(super) fn expression(&mut self, term: &Term) -> String {
        let dialect = &self.setting.dialect;
        let written = self.setting.written(term);
        let style = self.style;
        match style {
            Style::Data if let Some(text) = written => excerpt(text, *dialect, HOVER),
            Style::Hover if let Some(text) = written => excerpt(text, *dialect, 40),
            _ if self.is_long(term) => {
                self.name("e", term.address() as u64, || Named::Term(term.clone()))
            }
            _ => self.in_full(term),
        }
    }

    fn in_full(&mut self, term: &Term) -> String {
        let pieces = pieces(term, self.setting);
        let piece = |piece| match piece {
            Piece::Text(text) => text,
            Piece::Child(child, true) if !self.is_long(child) => {
                format!("({})", self.expression(child))
            }
            Piece::Child(child, _) => self.expression(child),
        };
        with_stack(|| pieces.into_iter().map(piece).collect())
    }

    fn is_long(&mut self, term: &Term) -> bool {
        self.style == Style::Page && {
            self.measure(term);
            self.long.contains(&term.address())
        }
    }

    /// The columns that `term` takes, once its longest parts are named. Inner parts go first.
    fn measure(&mut self, term: &Term) -> usize {
        const NAME: usize = 3;
        if let Some(&width) = self.widths.get(&term.address()) {
            return width;
        }
        let mut width = 0;
        let mut children = Vec::new();
        for piece in pieces(term, self.setting) {
            match piece {
                Piece::Text(text) => width += text.width(),
                Piece::Child(child, _) => {
                    children.push((with_stack(|| self.measure(child)), child.address()))
                }
            }
        }
        width += children.iter().map(|child| child.0).sum::<usize>();
        children.sort_by_key(|child| std::cmp::Reverse(child.0));
        for (columns, child) in children {
            if width > EXPRESSION && columns > TRIFLE {
                self.long.insert(child);
                width = width - columns + NAME;
            }
        }
        if width > EXPRESSION {
            self.long.insert(term.address());
            width = NAME;
        }
        self.widths.insert(term.address(), width);
        width
    }

    pub(super) fn outcome(&mut self, outcome: &Outcome) -> String {
        match outcome {
            Outcome::Value(value) => self.value(value),
            Outcome::Thrown(message) => format!("throw {}", self.value(message)),
            Outcome::Unfinished | Outcome::Endless => {
                if self.style == Style::Worksheet { "???" } else { "?" }.into()
            }
            Outcome::Printed(text) => self.short("v", text.clone()),
        }
    }

    /// `σ′ = σ[f ↦ ⟨λx.e, σ′⟩]`. A page that has this needs no entry for σ′ in its legend.
    pub(super) fn recursion(&mut self, env: &Context) -> String {
        let key = self.key(env);
        let name = self.name(key.0, key.1, || Named::Context(env.clone()));
        let place = self.places[&key];
        if self.style == Style::Page {
            self.defined.insert(place);
        }
        format!("{name} = {}", self.definition(env, place))
    }
}
