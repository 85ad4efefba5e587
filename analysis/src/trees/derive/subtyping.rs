//! The checker's proof that one type fits another, as steps of the course's rules.

use crate::base::text::HOVER;
use crate::base::with_stack;
use crate::program::model::{Model, Printer};
use crate::program::types::{FitProof, Head, Reason, Ty, Types};
use crate::terms::{
    Fields, Judgement, Node, Rule, Tree, TreeBuilder, Type, TypeKind, record_chain,
};
use rustc_hash::FxHashMap;
use tfae_syntax::Spelling;

/// The course's Width drops one field. More than this many are dropped at once.
const ONE_BY_ONE: usize = 3;

/// The tree of the subtyping judgement that `model` was asked about. If it fails, it says where.
pub(crate) fn subtyping(model: &Model, spelling: &'static Spelling) -> Tree {
    let mut printer = Printer::new(model);
    let mut tree = TreeBuilder::of_height(usize::MAX);
    printer.spelling = spelling;
    let mut builder = Subtyping {
        types: &model.types,
        printer: &mut printer,
        tree: &mut tree,
        reflexive: &mut FxHashMap::default(),
    };
    model.record.iter().flat_map(|record| record.subtyping).for_each(|pair| builder.add(0, pair));
    let mut tree = tree.finish();
    for node in tree.iter_mut().filter(|node| node.rule.is_none()) {
        let Judgement::Subtyping(sub, sup) = &node.judgement else { continue };
        let missing = match (&**sub, &**sup) {
            (TypeKind::Record(given), TypeKind::Record(wanted)) => {
                wanted.iter().find(|it| given.iter().all(|field| field.0 != it.0))
            }
            _ => None,
        };
        let [sub, sup] = [sub, sup].map(|ty| ty.spelled(spelling, HOVER));
        let reason =
            missing.map_or(String::new(), |field| format!(": it has no field `{}`", field.0));
        node.error = Some(format!("`{sub}` is not a subtype of `{sup}`{reason}"));
    }
    tree
}

pub(super) struct Subtyping<'a, 'p> {
    pub(super) types: &'a Types,
    pub(super) printer: &'a mut Printer<'p>,
    pub(super) tree: &'a mut TreeBuilder,
    pub(super) reflexive: &'a mut FxHashMap<(Ty, Ty), bool>,
}

impl<'a> Subtyping<'a, '_> {
    fn proof(&self, pair: (Ty, Ty)) -> Option<&'a FitProof> {
        self.types.proofs.as_ref()?.get(&pair)
    }

    /// Adds the tree of `a <: b` at `depth`, if the checker decided that.
    pub(super) fn add(&mut self, depth: usize, (a, b): (Ty, Ty)) {
        let Some(proof) = self.proof((a, b)) else { return };
        if self.types.has_unknown(a) || self.types.has_unknown(b) {
            return;
        }
        let [given, wanted] = [a, b].map(|ty| self.printer.export(ty, HOVER));
        let rule = match proof.reason {
            _ if self.is_reflexive((a, b)) => Some(Rule::Refl),
            Some(Reason::Same) => Some(Rule::Refl),
            Some(Reason::Bot) => Some(Rule::Bot),
            Some(Reason::Top) => Some(Rule::Top),
            Some(Reason::Parts) => match (self.types.head(a), &*given, &*wanted) {
                (_, TypeKind::Record(given), TypeKind::Record(wanted)) => {
                    return self.add_records(depth, given, wanted, proof);
                }
                (Head::Forall(_), ..) => Some(Rule::Forall),
                (Head::Function, ..) => Some(Rule::Arrow),
                // No rule of the course relates other types part by part.
                _ => None,
            },
            Some(Reason::Unknown) | None => None,
        };
        let binder =
            if let TypeKind::Forall(names, _) = &*given { Some(names.clone()) } else { None };
        if self.add_step(depth, [given, wanted], rule, proof.holds) && rule != Some(Rule::Refl) {
            let outer = self.printer.binders.len();
            self.printer.binders.extend(binder);
            self.add_premises(depth + 1, proof);
            self.printer.binders.truncate(outer);
        }
    }

    fn add_step(
        &mut self,
        depth: usize,
        [a, b]: [Type; 2],
        rule: Option<Rule>,
        holds: bool,
    ) -> bool {
        self.tree.add_at(depth, || Node::new(Judgement::Subtyping(a, b), rule, holds))
    }

    fn add_premises(&mut self, depth: usize, proof: &FitProof) {
        with_stack(|| proof.premises.iter().for_each(|&pair| self.add(depth, pair)));
    }

    fn add_records(&mut self, mut depth: usize, given: &Fields, wanted: &Fields, proof: &FitProof) {
        let needs_depth = !proof.premises.iter().all(|&pair| self.is_reflexive(pair));
        let mut chain = record_chain(given, wanted, ONE_BY_ONE, needs_depth).peekable();
        let mut from = Type::from(TypeKind::Record(given.into()));
        let goal = Type::from(TypeKind::Record(wanted.into()));
        while let Some((rule, to)) = chain.next() {
            if chain.peek().is_some() {
                self.add_step(depth, [from.clone(), goal.clone()], Some(Rule::Trans), proof.holds);
                depth += 1;
            }
            let is_depth = rule == Rule::Depth;
            let is_added =
                self.add_step(depth, [from, to.clone()], Some(rule), proof.holds || !is_depth);
            if is_added && is_depth {
                self.add_premises(depth + 1, proof);
            }
            from = to;
        }
    }

    /// Whether the proof shows the two types to be written alike.
    fn is_reflexive(&mut self, pair: (Ty, Ty)) -> bool {
        if let Some(&known) = self.reflexive.get(&pair) {
            return known;
        }
        let types = self.types;
        let names = |ty| types.fields(ty).iter().map(|field| &field.0);
        let is_reflexive = self.proof(pair).is_some_and(|proof| match proof.reason {
            Some(Reason::Parts) if proof.holds => {
                (!matches!(types.head(pair.0), Head::Record(_)) || names(pair.0).eq(names(pair.1)))
                    && with_stack(|| proof.premises.iter().all(|&pair| self.is_reflexive(pair)))
            }
            reason => reason == Some(Reason::Same),
        });
        self.reflexive.insert(pair, is_reflexive);
        is_reflexive
    }
}
