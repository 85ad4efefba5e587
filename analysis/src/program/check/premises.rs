//! The words that the rules are written in. Each checks one premise; if that fails, it reports
//! the error and gives what is still known, so that the rule can go on.

use super::Checker;
use crate::program::hir::{ExprId, IdentId, TypeExprId};
use crate::program::model::predefined::LIST;
use crate::program::model::{Demand, RecordedCondition, RecordedPremise, Situation, TypeErrorKind};
use crate::program::types::{Cause, Head, Parts, Ty};
use tfae_syntax::{Convention, Form};

impl Checker<'_> {
    /// Γ ⊢ e : τ, for whichever τ that is.
    pub(super) fn infer(&mut self, expr: ExprId) -> Ty {
        self.infer_toward(expr, Ty::UNKNOWN)
    }

    /// The same. `hint` is what τ is likely meant to be; it requires nothing.
    pub(super) fn infer_toward(&mut self, expr: ExprId, hint: Ty) -> Ty {
        self.note(RecordedPremise::Typing(expr));
        self.step(expr, hint)
    }

    /// Γ ⊢ e : τ′, where τ′ fits `expected`.
    pub(super) fn expect(&mut self, expr: ExprId, expected: Ty, situation: Situation) {
        let found = self.infer_toward(expr, expected);
        if self.infers() {
            self.postponed.push((expr, expected, situation))
        } else {
            _ = self.require(expr, found, expected, situation)
        }
    }

    /// TIFAE infers all of a form's subexpressions before the form's own unifications.
    pub(super) fn unify_postponed(&mut self) {
        for index in self.step.postponed..self.postponed.len() {
            let (expr, expected, situation) = self.postponed[index];
            let found = self.facts(expr).ty;
            self.require(expr, found, expected, situation);
        }
        self.postponed.truncate(self.step.postponed);
    }

    /// That `found`, the type of `expr`, fits `expected`. Returns whether it does.
    pub(super) fn require(
        &mut self,
        expr: ExprId,
        found: Ty,
        expected: Ty,
        situation: Situation,
    ) -> bool {
        self.facts(expr).expected = expected;
        if self.step.skips_premises {
            return true;
        }
        let Err(mismatch) = self.fit(found, expected) else { return true };
        self.blame(expr, found, expected, situation, mismatch);
        self.step.has_unknown_result |=
            matches!(situation, Situation::Argument { .. }) && self.is_misgrouped(found, expected);
        false
    }

    /// Γ ⊢ e : (τ₁, …, τₙ) → τ, for this `n`. Returns the parameters and the result.
    pub(super) fn expect_function(&mut self, callee: ExprId, n: usize) -> (Parts, Ty) {
        let ty = self.infer(callee);
        let ty = self.as_function(ty, n);
        let Some((parameters, result)) = self.model.types.signature(ty) else {
            if !matches!(self.model.types.head(ty), Head::Variable(_)) {
                self.misused(callee, ty, TypeErrorKind::NotAFunction);
            }
            self.step.skips_premises = true;
            return (Parts::from_elem(Ty::UNKNOWN, n), Ty::UNKNOWN);
        };
        let count = parameters.len();
        let mut parameters = Parts::from_slice(&parameters[..n.min(parameters.len())]);
        if count != n {
            self.blame_argument_count(callee, count);
            self.step.skips_premises = true;
            parameters.resize(n, Ty::UNKNOWN);
        }
        (parameters, result)
    }

    /// unify(τ_argument → α, τ_callee), for a fresh α. Returns α.
    pub(super) fn unify_call(
        &mut self,
        (callee, function): (ExprId, Ty),
        (argument, given): (ExprId, Ty),
    ) -> Ty {
        let types = &mut self.model.types;
        let level = self.level;
        let function = types.shallow(function);
        let signature =
            types.signature(function).and_then(|(all, result)| Some((*all.first()?, result)));
        let result = types.fresh(level);
        let call = types.function(Parts::from_slice(&[given]), result);
        let sides = self.before_unifying([call, function]);
        // Taking the callee's type apart here lets the argument be blamed, where it is at fault.
        let (culprit, found, expected, situation) = match signature {
            Some((parameter, _)) => {
                (argument, given, parameter, Situation::Argument { callee, index: 0 })
            }
            None => (callee, function, call, Situation::Callee),
        };
        self.facts(culprit).expected = expected;
        let outcome = self.model.types.fit(found, expected);
        if let (Ok(()), Some((_, known))) = (&outcome, signature) {
            self.model.types.solve_fresh(result, known);
        }
        self.after_unifying(sides, outcome.is_ok());
        match (outcome, signature) {
            _ if function == Ty::UNKNOWN => Ty::UNKNOWN,
            (Ok(()), _) => signature.map_or(result, |(_, known)| known),
            (Err(mismatch), None) if matches!(mismatch.cause, Cause::Differ(..)) => {
                self.misused(callee, function, TypeErrorKind::NotAFunction);
                Ty::UNKNOWN
            }
            (Err(mismatch), _) => {
                self.blame(culprit, found, expected, situation, mismatch);
                // An inferred result may hang on the argument.
                signature
                    .map(|it| it.1)
                    .filter(|&it| !self.model.types.has_variable(it))
                    .unwrap_or(Ty::UNKNOWN)
            }
        }
    }

    /// Γ ⊢ e : {…, a: τ, …}. Returns τ.
    pub(super) fn expect_field(&mut self, record: ExprId, name: IdentId) -> Ty {
        let ty = self.infer(record);
        let ty = self.model.types.shallow(ty);
        if let Some(field) = self.field_of_hole(ty, name) {
            return field;
        }
        let field = self.model.types.field(ty, self.text(name));
        self.resolve_to(name, field.map(|field| field.0));
        match field {
            Some((_, ty)) => return ty,
            None if self.text(name).is_empty() || self.step.skips_premises => {}
            None if matches!(self.model.types.head(ty), Head::Record(_)) => {
                self.report(
                    self.body.idents[name].range,
                    TypeErrorKind::UnknownField { record, name },
                );
            }
            None => self.misused(record, ty, TypeErrorKind::NotARecord),
        }
        Ty::UNKNOWN
    }

    /// Γ ⊢ e : ∀α₁, …, αₙ.τ, for this `n`. Returns that type.
    pub(super) fn expect_polymorphic(&mut self, callee: ExprId, n: usize) -> Ty {
        let ty = self.infer(callee);
        let ty = self.model.types.shallow(ty);
        self.demand(ty, Demand::Polymorphism);
        match self.model.types.quantified(ty).map(|(variables, _)| variables.list.len()) {
            Some(expected) if expected == n || self.step.skips_premises => return ty,
            Some(expected) => {
                let kind = TypeErrorKind::TypeArgumentCount { callee, expected, found: n };
                self.report(self.range(self.step.at.expr), kind);
            }
            // An unknown type in it is most likely a variable that lacks its `forall`.
            None if self.model.types.has_unknown(ty) || self.model.types.has_variable(ty) => {}
            None => self.misused(callee, ty, TypeErrorKind::NotPolymorphic),
        }
        Ty::UNKNOWN
    }

    /// Γ ⊢ τᵢ
    pub(super) fn type_arguments(&mut self, types: &[TypeExprId]) -> Parts {
        let argument =
            |&ty| if self.step.skips_premises { Ty::UNKNOWN } else { self.require_well_formed(ty) };
        types.iter().map(argument).collect()
    }

    /// Γ ⊢ e : List[τ], where τ is `element`, the type of `head`. Returns that list type.
    pub(super) fn expect_list_of(&mut self, tail: ExprId, (head, element): (ExprId, Ty)) -> Ty {
        let list = self.model.types.intern(Head::Named(LIST), &[element]);
        let rest = self.infer_toward(tail, list);
        let rest = self.model.types.shallow(rest);
        if self.model.types.head(rest) != Head::Named(LIST) {
            self.require(tail, rest, list, Situation::Tail);
            return list;
        }
        let wanted = self.model.types.parts(rest)[0];
        if !self.require(head, element, wanted, Situation::Element(tail)) {
            return self.model.types.intern(Head::Named(LIST), &[Ty::UNKNOWN]);
        }
        if self.model.types.has_unknown(wanted) { list } else { rest }
    }

    /// Γ ⊢ e : τ, as one of several branches.
    pub(super) fn branch(&mut self, expr: ExprId) -> (ExprId, Ty) {
        (expr, self.infer_toward(expr, self.step.hint))
    }

    /// That all of `branches` have one type, which it returns. With subtyping, that is their join.
    pub(super) fn common_type(&mut self, branches: &[(ExprId, Ty)]) -> Ty {
        self.unify_postponed();
        let Some((model, ty)) = self.most_credible(branches).filter(|_| !self.step.skips_premises)
        else {
            return Ty::UNKNOWN;
        };
        if self.model.dialect.has(Form::Subtyping) {
            let join = branches[1..]
                .iter()
                .fold(branches[0].1, |join, branch| self.model.types.join(join, branch.1));
            if self.model.record.is_some() && branches.iter().any(|it| it.1 != join) {
                let claim = RecordedCondition::Join(
                    self.model.types.function(branches.iter().map(|it| it.1).collect(), join),
                );
                self.claim(claim, true);
            }
            return join;
        }
        for &(branch, found) in branches.iter().filter(|it| it.0 != model) {
            self.facts(branch).expected = ty;
            // Unification takes the earlier branch first.
            let (first, second) = if model < branch { (ty, found) } else { (found, ty) };
            if let Err(mut mismatch) = self.fit(first, second) {
                if model < branch
                    && let Cause::Differ(a, b) = mismatch.cause
                {
                    mismatch.cause = Cause::Differ(b, a);
                }
                self.blame(branch, found, ty, Situation::Branch(model), mismatch);
                self.step.has_unknown_result = true;
            }
        }
        ty
    }

    /// inst(τ): a scheme's body with fresh variables, and any other type as it is.
    pub(super) fn instantiate(&mut self, ty: Ty) -> Ty {
        let instance = self.model.types.instantiate(ty, self.level);
        if instance != ty {
            self.claim(RecordedCondition::Instance(ty, instance), true);
        }
        instance
    }

    /// Γ ⊢ e : τ. Returns gen(τ, Γ) where types are inferred, and otherwise τ.
    pub(super) fn infer_generalized(&mut self, expr: ExprId) -> Ty {
        let errors = self.model.errors.len();
        self.level += 1;
        let ty = self.infer(expr);
        self.level -= 1;
        // Several errors in an inferred value suggest that it has been misread, and its type with it.
        if self.infers() && self.model.errors.len() > errors + 1 {
            return Ty::UNKNOWN;
        }
        if !self.infers() {
            return ty;
        }
        let scheme = self.model.types.generalize(ty, self.level + 1);
        if self.model.types.head(scheme) == Head::Scheme {
            self.claim(RecordedCondition::Generalization(ty, scheme), true);
        }
        scheme
    }

    /// That a literal is in range, where integers are bounded. `None` is beyond 64 bits.
    pub(super) fn require_in_range(&mut self, number: Option<i64>) {
        if self.follows(Convention::BoundedIntegers)
            && number.and_then(|it| it.checked_mul(2)).is_none()
        {
            self.report(self.range(self.step.at.expr), TypeErrorKind::IntegerOutOfRange);
        }
    }

    /// The part at `index` of the step's hint, if that has this `head`.
    pub(super) fn hint_for(&self, head: Head, index: usize) -> Ty {
        let types = &self.model.types;
        let hint = self.step.hint;
        *types.parts(hint).get(index).filter(|_| types.head(hint) == head).unwrap_or(&Ty::UNKNOWN)
    }

    /// Checks the parts of an unreadable expression that could be read.
    pub(super) fn broken(&mut self, parts: &[ExprId]) -> Ty {
        parts.iter().for_each(|&part| _ = self.scoped(|checker| checker.infer(part)));
        Ty::UNKNOWN
    }
}
