//! Types, interned: a type is a number, and equal parts are stored once.
//!
//! A bound variable is a de Bruijn index rather than a name, so substitution cannot capture.

mod inference;
mod lattice;
mod relate;
mod rewrite;

pub(crate) use relate::{Cause, FitProof, Mismatch, PathStep, Reason};

use crate::terms::Primitive;
use hashbrown::HashTable;
use inference::InferenceVariable;
use la_arena::{Arena, Idx};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;
use std::hash::BuildHasher;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ty(u32);

impl Ty {
    /// What an error has made unknown. It fits everything, so it causes no further error.
    pub(crate) const UNKNOWN: Ty = Ty(0);
    // The prelude interns these first, in this order.
    pub(crate) const NUMBER: Ty = Ty(1);
    pub(crate) const BOOLEAN: Ty = Ty(2);
    pub(crate) const TOP: Ty = Ty(3);
    pub(crate) const BOT: Ty = Ty(4);
    pub(crate) const STRING: Ty = Ty(5);
    pub(crate) const UNIT: Ty = Ty(6);
}

impl From<Primitive> for Ty {
    fn from(primitive: Primitive) -> Ty {
        match primitive {
            Primitive::Number => Ty::NUMBER,
            Primitive::Boolean => Ty::BOOLEAN,
            Primitive::String => Ty::STRING,
            Primitive::Any => Ty::UNKNOWN,
        }
    }
}

/// A definition of a name. A later definition has a greater id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DefId(pub(crate) u32);

pub(crate) type Parts = SmallVec<[Ty; 4]>;

/// A type is a head and a list of parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Unknown,
    /// A predefined type, enum, data type or type variable in scope; the parts are its arguments.
    Named(DefId),
    /// The parts are the parameters, then the result.
    Function,
    Tuple,
    Record(Idx<Labels>),
    /// The one part is the body.
    Forall(Idx<Labels>),
    /// Variable `slot` of the `Forall` that is `up` others further out.
    Bound {
        up: u32,
        slot: u32,
    },
    /// One of TIFAE's unification variables.
    Variable(InferenceVariable),
    /// What TIFAE's `val` makes: the parts are the quantified variables, then the body.
    Scheme,
}

/// A record's fields or a `Forall`'s variables, with the definitions that they come from.
#[derive(Debug)]
pub(crate) struct Labels {
    pub(crate) list: Box<[(SmolStr, DefId)]>,
    /// Only for long lists.
    index: FxHashMap<SmolStr, usize>,
}

impl Labels {
    const SCANNED: usize = 8;

    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        if self.list.len() <= Labels::SCANNED {
            self.list.iter().position(|label| label.0 == name)
        } else {
            self.index.get(name).copied()
        }
    }
}

/// Bounds on what a type contains, which let a walk skip it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    /// The latest definition that it names, plus one.
    newest: u32,
    /// How many enclosing `Forall`s it refers to.
    pub(crate) loose: u32,
    /// No unsolved variable in it has this level or a deeper one.
    level: u32,
    has_unknown: bool,
}

#[derive(Debug)]
struct InternedType {
    head: Head,
    parts: Parts,
    summary: Summary,
}

/// The most steps that walks over types may take in one burst.
const FUEL_TANK: u32 = 600_000;
/// What each expression and written type adds, so that all the work is linear in the text.
const FUEL_PER_NODE: u32 = 64;
const FUEL_PER_NODE_ONCE_SPENT: u32 = 4;

pub(crate) struct Types {
    entries: Vec<InternedType>,
    table: HashTable<Ty>,
    labels: Arena<Labels>,
    variables: ena::unify::InPlaceUnificationTable<InferenceVariable>,
    has_subtyping: bool,
    /// Pairs that are known to fit.
    fitting: FxHashSet<(Ty, Ty)>,
    /// Each step that `fit` has taken, if proofs are wanted.
    pub(crate) proofs: Option<FxHashMap<(Ty, Ty), FitProof>>,
    /// Fields that have been matched with each other, and so must keep one name.
    pub(crate) linked_fields: Vec<(DefId, DefId)>,
    /// With subtyping, the pairs that must fit and in which one side is a hole's variable.
    bounds: Vec<(Ty, Ty)>,
    fuel: u32,
    /// Whether a walk has been cut short for lack of fuel.
    pub(crate) is_exhausted: bool,
    has_run_low: bool,
}

impl Types {
    pub(crate) fn new(has_subtyping: bool) -> Types {
        let mut types = Types {
            entries: Vec::new(),
            table: HashTable::new(),
            labels: Arena::new(),
            variables: Default::default(),
            has_subtyping,
            fitting: FxHashSet::default(),
            proofs: None,
            linked_fields: Vec::new(),
            bounds: Vec::new(),
            fuel: FUEL_TANK,
            is_exhausted: false,
            has_run_low: false,
        };
        types.intern(Head::Unknown, &[]);
        types
    }

    pub(crate) fn refuel(&mut self) {
        let share = if self.is_exhausted { FUEL_PER_NODE_ONCE_SPENT } else { FUEL_PER_NODE };
        self.fuel = (self.fuel + share).min(FUEL_TANK);
    }

    /// Whether no fields are linked, and the budget has always been far from running out.
    pub(crate) fn allows_reuse(&self) -> bool {
        self.linked_fields.is_empty() && !self.has_run_low
    }

    /// Runs `walk` on a budget of its own, so that looking at types changes no result.
    pub(crate) fn on_own_budget<T>(&mut self, walk: impl FnOnce(&mut Types) -> T) -> T {
        let saved = (
            std::mem::replace(&mut self.fuel, FUEL_TANK / 100),
            self.is_exhausted,
            self.has_run_low,
        );
        let result = walk(self);
        (self.fuel, self.is_exhausted, self.has_run_low) = saved;
        result
    }

    /// Pays for visiting `ty`, or returns false.
    fn spend(&mut self, ty: Ty) -> bool {
        let left = self.fuel.checked_sub(1 + self.parts(ty).len() as u32 / 2);
        self.fuel = left.unwrap_or(0);
        self.is_exhausted |= left.is_none();
        self.has_run_low |= self.fuel < FUEL_TANK - FUEL_TANK / 10;
        left.is_some()
    }

    pub(crate) fn intern(&mut self, head: Head, parts: &[Ty]) -> Ty {
        let hash = |head: Head, parts: &[Ty]| FxBuildHasher.hash_one((head, parts));
        let same = |&ty: &Ty| self.head(ty) == head && self.parts(ty) == parts;
        if let Some(&ty) = self.table.find(hash(head, parts), same) {
            return ty;
        }
        let mut summary = Summary::default();
        for &part in parts {
            let part = self.summary(part);
            summary.newest = summary.newest.max(part.newest);
            summary.loose = summary.loose.max(part.loose);
            summary.level = summary.level.max(part.level);
            summary.has_unknown |= part.has_unknown;
        }
        match head {
            Head::Unknown => summary.has_unknown = true,
            Head::Named(def) => summary.newest = summary.newest.max(def.0 + 1),
            Head::Bound { up, .. } => summary.loose = up + 1,
            Head::Forall(_) => summary.loose = summary.loose.saturating_sub(1),
            _ => {}
        }
        let ty = self.push(InternedType { head, parts: parts.into(), summary });
        let entries = &self.entries;
        let rehash = |ty: &Ty| hash(entries[ty.0 as usize].head, &entries[ty.0 as usize].parts);
        self.table.insert_unique(hash(head, parts), ty, rehash);
        ty
    }

    fn push(&mut self, entry: InternedType) -> Ty {
        self.entries.push(entry);
        Ty(self.entries.len() as u32 - 1)
    }

    pub(crate) fn function(&mut self, mut parameters: Parts, result: Ty) -> Ty {
        parameters.push(result);
        self.intern(Head::Function, &parameters)
    }

    pub(crate) fn add_labels(&mut self, list: Box<[(SmolStr, DefId)]>) -> Idx<Labels> {
        let mut index = FxHashMap::default();
        if list.len() > Labels::SCANNED {
            index.extend(list.iter().enumerate().rev().map(|(at, label)| (label.0.clone(), at)));
        }
        self.labels.alloc(Labels { list, index })
    }

    pub(crate) fn labels(&self, labels: Idx<Labels>) -> &Labels {
        &self.labels[labels]
    }

    pub(crate) fn head(&self, ty: Ty) -> Head {
        self.entries[ty.0 as usize].head
    }

    pub(crate) fn parts(&self, ty: Ty) -> &[Ty] {
        &self.entries[ty.0 as usize].parts
    }

    pub(crate) fn summary(&self, ty: Ty) -> Summary {
        self.entries[ty.0 as usize].summary
    }

    pub(crate) fn has_unknown(&self, ty: Ty) -> bool {
        self.summary(ty).has_unknown
    }

    /// Whether one of TIFAE's variables is in `ty`, solved or not.
    pub(crate) fn has_variable(&self, ty: Ty) -> bool {
        self.summary(ty).level > 0
    }

    /// The latest definition that `ty` names.
    pub(crate) fn newest_name(&self, ty: Ty) -> Option<DefId> {
        Some(DefId(self.summary(ty).newest.checked_sub(1)?))
    }

    /// The parameters and result of a function type.
    pub(crate) fn signature(&self, ty: Ty) -> Option<(&[Ty], Ty)> {
        let (&result, parameters) = self.parts(ty).split_last()?;
        (self.head(ty) == Head::Function).then_some((parameters, result))
    }

    /// The variables and body of a polymorphic type.
    pub(crate) fn quantified(&self, ty: Ty) -> Option<(&Labels, Ty)> {
        match self.head(ty) {
            Head::Forall(labels) => Some((&self.labels[labels], self.parts(ty)[0])),
            _ => None,
        }
    }

    /// `ty` without its outer quantifiers. It may have loose variables, so it is only for looking at.
    pub(crate) fn unquantified(&self, mut ty: Ty) -> Ty {
        while let (Head::Forall(_) | Head::Scheme, Some(&body)) =
            (self.head(ty), self.parts(ty).last())
        {
            ty = body;
        }
        ty
    }

    /// The definition and type of a record type's field.
    pub(crate) fn field(&self, ty: Ty, name: &str) -> Option<(DefId, Ty)> {
        let Head::Record(labels) = self.head(ty) else { return None };
        let at = self.labels[labels].position(name)?;
        Some((self.labels[labels].list[at].1, self.parts(ty)[at]))
    }

    /// The fields of a record type; none for other types.
    pub(crate) fn fields(&self, ty: Ty) -> &[(SmolStr, DefId)] {
        match self.head(ty) {
            Head::Record(labels) => &self.labels[labels].list,
            _ => &[],
        }
    }

    /// The distinct types within `roots`, themselves included, as far as a modest bound allows.
    pub(crate) fn within(&self, roots: impl IntoIterator<Item = Ty>) -> Vec<Ty> {
        const ENOUGH: usize = 20_000;
        let mut seen = FxHashSet::default();
        let mut found: Vec<Ty> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
        let mut next = 0;
        while next < found.len() && found.len() < ENOUGH {
            found.extend(self.parts(found[next]).iter().filter(|&&part| seen.insert(part)));
            next += 1;
        }
        found
    }
}
