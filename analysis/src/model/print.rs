//! Types as text, spelled as each language spells them.

use super::Model;
use crate::text::Bounded;
use crate::types::{Head, Labels, Ty, Types, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};
use tfae_syntax::Convention;

/// How much searching for captures one printed type may cause. Past it, renaming is assumed needed.
const CAPTURE_SEARCH: u32 = 2_000_000;

/// Prints types, naming each of TIFAE's variables alike in all of them.
#[derive(Clone)]
pub(crate) struct Printer<'a> {
    model: &'a Model,
    numbers: FxHashMap<Ty, usize>,
}

/// How tightly a place holds the type in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Free,
    Parameter,
    TuplePart,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        Printer { model, numbers: FxHashMap::default() }
    }

    /// Numbers the variables within `types` that have no number yet, oldest first.
    pub(crate) fn number(&mut self, roots: impl IntoIterator<Item = Ty>) {
        if !self.model.dialect.follows(Convention::Inference) {
            return;
        }
        let types = &self.model.types;
        let mut variables = types.within(roots.into_iter().filter(|&ty| types.has_variable(ty)));
        variables.retain(|&ty| matches!(types.head(ty), Head::Variable(_)));
        variables.sort_unstable();
        for variable in variables {
            self.number_of(variable);
        }
    }

    fn number_of(&mut self, variable: Ty) -> usize {
        let next = self.numbers.len() + 1;
        *self.numbers.entry(variable).or_insert(next)
    }

    /// `ty`, cut after `limit` characters.
    pub(crate) fn print(&mut self, ty: Ty, limit: usize) -> String {
        let model = self.model;
        let mut writer = Writer {
            types: &model.types,
            is_ml: model.dialect.follows(Convention::Juxtaposition),
            printer: self,
            out: Bounded::new(limit),
            binders: Vec::new(),
            search: CAPTURE_SEARCH.min(limit as u32 * 20),
        };
        writer.ty(ty, Precedence::Free);
        writer.out.finish()
    }
}

struct Writer<'p, 'a> {
    printer: &'p mut Printer<'a>,
    types: &'a Types,
    is_ml: bool,
    out: Bounded,
    /// The names chosen for the enclosing `Forall`s, outermost first.
    binders: Vec<Vec<SmolStr>>,
    search: u32,
}

impl Writer<'_, '_> {
    fn ty(&mut self, ty: Ty, precedence: Precedence) {
        if self.out.is_full() {
            return;
        }
        let parenthesized = match self.types.head(ty) {
            Head::Function | Head::Forall(_) => precedence >= Precedence::Parameter,
            Head::Tuple => precedence >= Precedence::TuplePart,
            _ => false,
        };
        self.out.push_if(parenthesized, "(");
        with_stack(|| self.bare(ty));
        self.out.push_if(parenthesized, ")");
    }

    fn list(
        &mut self,
        open: &str,
        types: &[Ty],
        separator: &str,
        precedence: Precedence,
        close: &str,
    ) {
        self.out.push(open);
        for (index, &ty) in types.iter().enumerate() {
            if self.out.is_full() {
                break;
            }
            self.out.push_if(index > 0, separator);
            self.ty(ty, precedence);
        }
        self.out.push(close);
    }

    fn bare(&mut self, ty: Ty) {
        let parts = self.types.parts(ty);
        let (last, leading) = parts.split_last().map_or((Ty::UNKNOWN, parts), |it| (*it.0, it.1));
        match self.types.head(ty) {
            Head::Unknown => self.out.push("?"),
            Head::Named(def) => {
                self.out.push(&self.printer.model.defs[def].name);
                if !parts.is_empty() {
                    self.list("[", parts, ", ", Precedence::Free, "]");
                }
            }
            Head::Function => {
                match leading {
                    [only] => self.ty(*only, Precedence::Parameter),
                    _ => self.list("(", leading, ", ", Precedence::Free, ")"),
                }
                self.out.push(if self.is_ml { " -> " } else { " => " });
                self.ty(last, Precedence::Free);
            }
            Head::Tuple => self.list("", parts, " * ", Precedence::TuplePart, ""),
            Head::Record(_) => {
                self.out.push("{");
                for (index, (field, &part)) in self.types.fields(ty).iter().zip(parts).enumerate() {
                    if self.out.is_full() {
                        break;
                    }
                    self.out.push_if(index > 0, ", ");
                    self.out.push(&field.0);
                    self.out.push(": ");
                    self.ty(part, Precedence::Free);
                }
                self.out.push("}");
            }
            Head::Forall(labels) => self.forall(self.types.labels(labels), last),
            Head::Bound { up, slot } => {
                let binder = self.binders.iter().rev().nth(up as usize);
                self.out.push(binder.map_or("?", |names| &names[slot as usize]));
            }
            Head::Variable(_) => self.out.push(&format_smolstr!("T{}", self.printer.number_of(ty))),
            Head::Scheme => {
                self.list("[", leading, ", ", Precedence::Free, "] { ");
                self.ty(last, Precedence::Free);
                self.out.push(" }");
            }
        }
    }

    fn forall(&mut self, variables: &Labels, body: Ty) {
        let mut taken = self.free_names(body);
        let clashes: Vec<bool> = variables.list.iter().map(|it| taken.contains(&it.0)).collect();
        taken.extend(variables.list.iter().map(|variable| variable.0.clone()));
        let mut names = Vec::new();
        for ((written, _), clashes) in variables.list.iter().zip(clashes) {
            let mut numbered = (1..).map(|number| format_smolstr!("{written}{number}"));
            let renamed = clashes.then(|| numbered.find(|name| taken.insert(name.clone())));
            names.push(renamed.flatten().unwrap_or_else(|| written.clone()));
        }
        self.out.push("[");
        self.out.push(&names.join(", "));
        self.binders.push(names);
        match self.types.head(body) {
            _ if self.is_ml => self.list("] ", &[body], "", Precedence::Free, ""),
            Head::Forall(_) => self.list("]", &[body], "", Precedence::Free, ""),
            _ => self.list("](", &[body], "", Precedence::Free, ")"),
        }
        self.binders.pop();
    }

    /// The names that the `body` of a `Forall` uses from outside it.
    fn free_names(&mut self, body: Ty) -> FxHashSet<SmolStr> {
        let (mut names, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![(body, 1)];
        while let Some((ty, depth)) = pending.pop() {
            let summary = self.types.summary(ty);
            let names_own = self
                .types
                .newest_name(ty)
                .is_some_and(|def| self.printer.model.defs[def].origin.is_some());
            if !names_own && summary.loose <= depth || !seen.insert((ty, depth)) {
                continue;
            }
            let Some(left) = self.search.checked_sub(1) else {
                names.extend(self.binders.iter().rev().take(64).flatten().cloned());
                break;
            };
            self.search = left;
            let head = self.types.head(ty);
            match head {
                Head::Named(def) => names.extend([self.printer.model.defs[def].name.clone()]),
                Head::Bound { up, slot } => {
                    let binder = self.binders.iter().rev().nth((up - depth) as usize);
                    names.extend(binder.map(|binder| binder[slot as usize].clone()));
                }
                _ => {}
            }
            let inner = depth + u32::from(matches!(head, Head::Forall(_)));
            pending.extend(self.types.parts(ty).iter().map(|&part| (part, inner)));
        }
        names
    }
}
