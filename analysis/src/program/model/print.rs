//! From the checker's types to types with names, and so to text.

use super::Model;
use crate::base::text::{HINT, subscript};
use crate::base::with_stack;
use crate::program::types::{Head, Labels, Ty};
use crate::terms::{Name, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;
use tfae_syntax::{Quantifier, Spelling};

/// How much searching for captures one type may cause. Past it, renaming is assumed needed.
const CAPTURE_SEARCH: usize = 2_000_000;
/// How many parts the types of one tree may have in all.
const EXPORTED_IN_FULL: usize = 500_000;
/// Unification variables on paper: the Greek letters that no judgement has another use for.
const GREEK: [&str; 12] = ["α", "β", "γ", "δ", "ε", "ζ", "η", "θ", "ι", "κ", "μ", "ν"];

/// Names each of TIFAE's variables alike in all the types that it prints.
#[derive(Clone)]
pub(crate) struct Printer<'a> {
    model: &'a Model,
    pub(crate) spelling: &'static Spelling,
    numbers: FxHashMap<Ty, usize>,
    /// The names chosen for the enclosing `Forall`s, outermost first.
    pub(crate) binders: Vec<Vec<Name>>,
    /// How many more parts of this type are wanted.
    room: usize,
    search: usize,
    /// The number of the next variable to be named.
    next: usize,
    exported: usize,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        let spelling = model.dialect.spelling();
        let numbers = FxHashMap::default();
        Printer {
            model,
            spelling,
            numbers,
            binders: Vec::new(),
            room: 0,
            search: 0,
            next: 0,
            exported: 0,
        }
    }

    /// Numbers the variables within `roots` that have no number yet, oldest first.
    pub(crate) fn number(&mut self, roots: impl IntoIterator<Item = Ty>) {
        let types = &self.model.types;
        let mut variables = types.within(roots.into_iter().filter(|&ty| types.has_variable(ty)));
        variables.retain(|&ty| matches!(types.head(ty), Head::Variable(_)));
        variables.sort_unstable();
        variables.into_iter().for_each(|variable| _ = self.variable(variable));
    }

    fn variable(&mut self, variable: Ty) -> Name {
        let model = self.model;
        let is_greek = self.spelling.quantifier == Quantifier::Symbol;
        let name = |number: usize| match (is_greek, number / GREEK.len()) {
            (true, 0) => GREEK[number].into(),
            (true, round) => format_smolstr!("{}{}", GREEK[number % GREEK.len()], subscript(round)),
            _ => format_smolstr!("T{}", number + 1),
        };
        // A given context may use some of these names already.
        let assumed = || {
            model.defs.0[model.first_own.0 as usize..].iter().take_while(|def| def.origin.is_none())
        };
        let number = *self.numbers.entry(variable).or_insert_with(|| {
            let free = (self.next..)
                .find(|&it| assumed().all(|def| def.name != name(it)))
                .unwrap_or_default();
            self.next = free + 1;
            free
        });
        name(number)
    }

    /// `ty`, cut after `limit` characters.
    pub(crate) fn print(&mut self, ty: Ty, limit: usize) -> String {
        self.within(ty, limit).spelled(self.spelling, limit)
    }

    /// `ty`, to be kept in a tree. Once many large types have been, the rest are cut shorter.
    pub(crate) fn export(&mut self, ty: Ty, limit: usize) -> Type {
        let limit = if self.exported < EXPORTED_IN_FULL { limit } else { HINT };
        let exported = self.within(ty, limit);
        self.exported += limit + 1 - self.room;
        exported
    }

    /// `ty`, with enough of its parts for `limit` characters.
    fn within(&mut self, ty: Ty, limit: usize) -> Type {
        self.room = limit + 1;
        self.search = CAPTURE_SEARCH.min(limit * 20);
        self.part(ty)
    }

    fn part(&mut self, ty: Ty) -> Type {
        let Some(room) = self.room.checked_sub(1) else { return TypeKind::Elided.into() };
        self.room = room;
        with_stack(|| self.kind(ty)).into()
    }

    fn parts(&mut self, types: &[Ty]) -> Vec<Type> {
        types[..types.len().min(self.room + 2)].iter().map(|&ty| self.part(ty)).collect()
    }

    fn kind(&mut self, ty: Ty) -> TypeKind {
        let types = &self.model.types;
        let parts = types.parts(ty);
        let (last, leading) = parts.split_last().map_or((Ty::UNKNOWN, parts), |it| (*it.0, it.1));
        match types.head(ty) {
            _ if ty == Ty::NUMBER => TypeKind::Number,
            _ if ty == Ty::BOOLEAN => TypeKind::Boolean,
            _ if ty == Ty::TOP => TypeKind::Top,
            _ if ty == Ty::BOT => TypeKind::Bot,
            Head::Unknown => TypeKind::Unknown,
            Head::Named(def) => {
                TypeKind::Named(self.model.defs[def].name.clone(), self.parts(parts))
            }
            Head::Function => TypeKind::Function(self.parts(leading), self.part(last)),
            Head::Tuple => TypeKind::Tuple(self.parts(parts)),
            Head::Record(_) => {
                let names = types.fields(ty).iter().map(|field| field.0.clone());
                TypeKind::Record(names.zip(self.parts(parts)).collect())
            }
            Head::Forall(labels) => {
                let names = self.names_without_capture(types.labels(labels), last);
                self.binders.push(names);
                let body = self.part(last);
                TypeKind::Forall(self.binders.pop().unwrap_or_default(), body)
            }
            Head::Bound { up, slot } => match self.binders.iter().rev().nth(up as usize) {
                Some(names) => TypeKind::Named(names[slot as usize].clone(), Vec::new()),
                None => TypeKind::Unknown,
            },
            Head::Variable(_) => TypeKind::Named(self.variable(ty), Vec::new()),
            Head::Scheme => {
                let names =
                    leading.iter().take(self.room + 1).map(|&it| self.variable(it)).collect();
                TypeKind::Forall(names, self.part(last))
            }
        }
    }

    /// The written names of `variables`, but for those that `body` uses for something else.
    fn names_without_capture(&mut self, variables: &Labels, body: Ty) -> Vec<Name> {
        let mut taken = self.free_names(body);
        let clashes: Vec<bool> = variables.list.iter().map(|it| taken.contains(&it.0)).collect();
        taken.extend(variables.list.iter().map(|variable| variable.0.clone()));
        let name = |((written, _), clashes): (&(Name, _), bool)| {
            let mut numbered = (1..).map(|number| format_smolstr!("{written}{number}"));
            let renamed = clashes.then(|| numbered.find(|name| taken.insert(name.clone())));
            renamed.flatten().unwrap_or_else(|| written.clone())
        };
        variables.list.iter().zip(clashes).map(name).collect()
    }

    /// The names that the `body` of a `Forall` uses from outside it.
    fn free_names(&mut self, body: Ty) -> FxHashSet<Name> {
        let Model { types, defs, .. } = self.model;
        let mut names = FxHashSet::default();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(body, 1)];
        while let Some((ty, depth)) = pending.pop() {
            let names_own = types.newest_name(ty).is_some_and(|def| !self.model.is_predefined(def));
            if !names_own && types.summary(ty).loose <= depth || !seen.insert((ty, depth)) {
                continue;
            }
            let Some(left) = self.search.checked_sub(1) else {
                names.extend(self.binders.iter().rev().take(64).flatten().cloned());
                break;
            };
            self.search = left;
            let head = types.head(ty);
            match head {
                Head::Named(def) => names.extend([defs[def].name.clone()]),
                Head::Bound { up, slot } => {
                    let binder = self.binders.iter().rev().nth((up - depth) as usize);
                    names.extend(binder.map(|binder| binder[slot as usize].clone()));
                }
                _ => {}
            }
            let inner = depth + u32::from(matches!(head, Head::Forall(_)));
            pending.extend(types.parts(ty).iter().map(|&part| (part, inner)));
        }
        names
    }
}
