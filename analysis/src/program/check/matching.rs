//! The rules with patterns: TAFAE's `match`, and Flang's `case` and `try`.

use super::{CONS, Checker};
use crate::program::hir::{Arm, ArmPattern, ExprId, IdentId};
use crate::program::model::{DefId, DefKind, RecordedCondition, Repeated, TypeErrorKind};
use crate::program::types::{Head, Parts, Ty};
use rustc_hash::FxHashMap;
use tfae_syntax::{Convention, TextRange};

/// How many missing cases or covering rules a message lists.
const LISTED: usize = 8;

/// The values that a pattern matches.
#[derive(Clone, Copy, PartialEq)]
enum Covers {
    All,
    Variant(DefId),
    /// An error has made it unknown.
    Unknown,
}

impl Checker<'_> {
    /// Γ ⊢ e : t    distinct(X₁, …, Xₙ)    Γ(t) = X₁(τs₁) + … + Xₙ(τsₙ)
    ///              distinct(xsᵢ)    Γ[xsᵢ: τsᵢ] ⊢ eᵢ : τ
    /// ──────────────────────────────────────────────────────────────── τ-Match
    ///  Γ ⊢ e match { case X₁(xs₁) => e₁; …; case Xₙ(xsₙ) => eₙ } : τ
    pub(super) fn matching(&mut self, subject: ExprId, arms: &[Arm], intact: bool) -> Ty {
        let ty = self.expect_matchable(subject, arms);
        let (covers, branches): (Vec<_>, Vec<_>) = arms.iter().map(|arm| self.arm(arm, ty)).unzip();
        self.require_exact_cover(subject, ty, arms, &covers, intact);
        self.common_type(&branches)
    }

    /// Γ ⊢ e₁ : t    Γ[x: String] ⊢ e₂ : t
    /// ─────────────────────────────────── τ-Try
    ///  Γ ⊢ try e₁ catch { x => e₂ } : t
    pub(super) fn attempt(&mut self, body: ExprId, handler: &Arm) -> Ty {
        let body = self.branch(body);
        let (_, handler) = self.arm(handler, Ty::STRING);
        self.common_type(&[body, handler])
    }

    /// Γ ⊢ e : τ, where patterns can take τ apart.
    fn expect_matchable(&mut self, subject: ExprId, arms: &[Arm]) -> Ty {
        let ty = self.infer(subject);
        let ty = self.as_matchable(ty, arms);
        let suits = match self.model.types.head(ty) {
            Head::Forall(_) => arms.iter().all(|arm| arm.pattern == ArmPattern::Any),
            _ if self.follows(Convention::GeneralPatterns) => true,
            Head::Named(def) => {
                matches!(self.model.defs[def].kind, DefKind::Data { .. })
                    && !self.model.is_predefined(def)
            }
            _ => false,
        };
        if !suits {
            self.misused(subject, ty, TypeErrorKind::NotAnEnum);
        }
        if suits { ty } else { Ty::UNKNOWN }
    }

    /// Checks the body of `arm`, with the variables of its pattern.
    fn arm(&mut self, arm: &Arm, subject: Ty) -> (Covers, (ExprId, Ty)) {
        self.require_distinct(arm.binders.iter().copied(), Repeated::PatternVariable);
        let (covers, types) = self.pattern(arm, subject);
        self.scoped(|checker| {
            for (index, &binder) in arm.binders.iter().enumerate() {
                let ty = types.get(index).copied().unwrap_or(Ty::UNKNOWN);
                checker.bind(binder, DefKind::PatternVariable, ty, None);
            }
            (covers, checker.branch(arm.body))
        })
    }

    /// What the pattern covers, and the types of its variables where they are known.
    fn pattern(&mut self, arm: &Arm, subject: Ty) -> (Covers, Parts) {
        let types = &self.model.types;
        let constructor = match arm.pattern {
            ArmPattern::Any => return (Covers::All, Parts::from_slice(&[subject])),
            ArmPattern::Tuple => {
                if types.head(subject) == Head::Tuple
                    && types.parts(subject).len() == arm.binders.len()
                {
                    return (Covers::All, types.parts(subject).into());
                }
                self.report_unfit(arm, subject, None);
                None
            }
            ArmPattern::Cons => Some(CONS),
            ArmPattern::Variant(name) => self.variant(name, subject),
            ArmPattern::Broken(name) => name.and_then(|name| self.variant(name, subject).and(None)),
        };
        constructor.map_or((Covers::Unknown, Parts::new()), |it| {
            self.constructor_pattern(arm, it, subject)
        })
    }

    fn report_unfit(&mut self, arm: &Arm, subject: Ty, constructor: Option<DefId>) {
        if subject != Ty::UNKNOWN {
            let kind =
                TypeErrorKind::PatternMismatch { subject, constructor, parts: arm.binders.len() };
            self.report(arm.pattern_range, kind);
        }
    }

    /// Flang looks a pattern's name up in Γ; TAFAE, among the variants of the matched enum.
    fn variant(&mut self, name: IdentId, subject: Ty) -> Option<DefId> {
        if self.follows(Convention::GeneralPatterns) {
            return self.resolve(name);
        }
        let Head::Named(data) = self.model.types.head(subject) else {
            // A guess is good enough to navigate by, but not to check with.
            let guess = self.scopes.lookup(self.text(name), false);
            let is_constructor =
                |&def: &DefId| matches!(self.model.defs[def].kind, DefKind::Constructor { .. });
            self.resolve_to(name, guess.filter(is_constructor));
            return None;
        };
        let variant = self.model.variant_names.get(&(data, self.text(name).into())).copied();
        self.resolve_to(name, variant);
        if variant.is_none() && self.model.variants.contains_key(&data) {
            self.report(self.body.idents[name].range, TypeErrorKind::UnknownVariant { data, name });
        }
        variant
    }

    fn constructor_pattern(
        &mut self,
        arm: &Arm,
        constructor: DefId,
        subject: Ty,
    ) -> (Covers, Parts) {
        let DefKind::Constructor { of: data } = self.model.defs[constructor].kind else {
            return (Covers::Unknown, Parts::new());
        };
        let mut covers = Covers::Variant(constructor);
        let ty = self.model.defs[constructor].ty;
        let mut arguments = Parts::from_slice(self.model.types.parts(subject));
        if self.model.types.head(subject) != Head::Named(data) {
            self.report_unfit(arm, subject, Some(constructor));
            covers = Covers::Unknown;
            arguments = Parts::from_slice(&[Ty::UNKNOWN]);
        }
        let ty = self.model.types.apply(ty, &arguments);
        let fields =
            self.model.types.signature(ty).map_or(Parts::new(), |(fields, _)| fields.into());
        if fields.len() == arm.binders.len() || ty == Ty::UNKNOWN {
            return (covers, fields);
        }
        self.report(
            arm.pattern_range,
            TypeErrorKind::PatternArity { constructor, found: arm.binders.len() },
        );
        (covers, Parts::new())
    }

    /// Every value has a rule, and every rule a value.
    fn require_exact_cover(
        &mut self,
        subject: ExprId,
        ty: Ty,
        arms: &[Arm],
        covers: &[Covers],
        intact: bool,
    ) {
        let data = match self.model.types.head(ty) {
            Head::Named(data) if self.model.variants.contains_key(&data) => Some(data),
            _ => None,
        };
        let errors = self.model.errors.len();
        let total = data.map(|data| self.model.variants_of(data).len());
        let mut covered: FxHashMap<DefId, TextRange> = FxHashMap::default();
        let mut first_few = Vec::new();
        let mut catch_all = None;
        for (index, (arm, &covers)) in arms.iter().zip(covers).enumerate() {
            let covered_by = match (covers, catch_all) {
                (Covers::Unknown, _) => continue,
                (Covers::Variant(it), _) if covered.contains_key(&it) => vec![covered[&it]],
                (_, Some(earlier)) => vec![earlier],
                (Covers::All, _) if Some(covered.len()) == total => first_few.clone(),
                (Covers::All, _) => {
                    catch_all = Some(arm.pattern_range);
                    continue;
                }
                (Covers::Variant(variant), _) => {
                    covered.insert(variant, arm.pattern_range);
                    first_few.extend((first_few.len() < LISTED).then_some(arm.pattern_range));
                    continue;
                }
            };
            self.report(arm.pattern_range, TypeErrorKind::Unreachable { arm: index, covered_by });
        }
        if let (Some(data), None) = (data, catch_all)
            && intact
            && !covers.contains(&Covers::Unknown)
            && let count @ 1.. = self.model.variants_of(data).len() - covered.len()
        {
            let missing =
                self.model.variants_of(data).iter().filter(|it| !covered.contains_key(it));
            let some = missing.copied().take(LISTED).collect();
            self.report(self.range(subject), TypeErrorKind::MissingCases { data, some, count });
        }
        if intact && ty != Ty::UNKNOWN && !covers.contains(&Covers::Unknown) {
            let of_enum = data.filter(|_| !self.follows(Convention::GeneralPatterns));
            self.claim(
                of_enum.map_or(RecordedCondition::Covers(ty), RecordedCondition::Variants),
                self.model.errors.len() == errors,
            );
        }
    }
}
