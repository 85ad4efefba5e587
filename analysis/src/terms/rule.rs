//! The names of the rules. A form's typing rule has `τ-` before its evaluation rule's name.

use super::Operator;
use strum::VariantArray;
use tfae_syntax::{Convention, Dialect, Form};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, strum::IntoStaticStr, strum::VariantArray)]
#[rustfmt::skip]
pub(crate) enum Rule {
    Num, Bool, Id, Fun, App, Val, Rec, TypeDef, Match, Record, Access, TypeAbs, TypeApp,
    #[strum(serialize = "Valτ")] AnnotatedVal,
    Add, Mul, Div, Mod, Eq, Lt,
    // Derived from the others.
    Neg, Not, Sub, And, Or, Ne, Le, Gt, Ge,
    // Flang's own.
    String, Tuple, Concat, Cons, Try, Throw, Type, Seq,
    // Of typing only.
    If, Exit,
    // Of evaluation only.
    #[strum(serialize = "If-T")] IfTrue,
    #[strum(serialize = "If-F")] IfFalse,
    #[strum(serialize = "App-Constr")] AppConstructor,
    Catch,
    // Of subtyping.
    Bot, Top, Refl, Trans, Arrow, Width, Depth, Perm, Forall,
    // Of worksheets only.
    Subsumption,
}

/// What other books call the course's rules.
#[rustfmt::skip]
const OTHER_NAMES: &[(&str, Rule)] = &[
    ("Var", Rule::Id), ("Abs", Rule::Fun), ("Lam", Rule::Fun), ("Lambda", Rule::Fun),
    ("Call", Rule::App), ("Let", Rule::Val), ("LetRec", Rule::Rec), ("Def", Rule::Rec),
    ("Int", Rule::Num), ("Number", Rule::Num), ("True", Rule::Bool), ("False", Rule::Bool),
    ("Plus", Rule::Add), ("Minus", Rule::Sub), ("Times", Rule::Mul), ("Mult", Rule::Mul),
    ("Less", Rule::Lt), ("Equal", Rule::Eq), ("IfTrue", Rule::IfTrue), ("IfFalse", Rule::IfFalse),
    ("Enum", Rule::TypeDef), ("Case", Rule::Match), ("Rcd", Rule::Record), ("Proj", Rule::Access),
    ("TAbs", Rule::TypeAbs), ("TApp", Rule::TypeApp), ("Subsume", Rule::Subsumption),
    ("RcdWidth", Rule::Width), ("RcdDepth", Rule::Depth), ("RcdPerm", Rule::Perm),
    ("Bottom", Rule::Bot), ("All", Rule::Forall),
];

impl Rule {
    /// The rule with this name, in any letter case, with or without its `τ-`, or as other books call it.
    pub(crate) fn named(name: &str) -> Option<Rule> {
        fn letters(name: &str) -> impl Iterator<Item = char> {
            let plain = |it: char| if it == 'τ' { 't' } else { it.to_ascii_lowercase() };
            name.chars().filter(|it| it.is_alphanumeric()).map(plain)
        }
        let of_others =
            || ["S-", "s-", "E-", "e-"].iter().find_map(|prefix| name.strip_prefix(prefix));
        let bare = Rule::without_typing_prefix(name).or_else(of_others).unwrap_or(name);
        if matches!(bare, "App⟨−⟩" | "App⟨-⟩" | "App<->") {
            return Some(Rule::AppConstructor);
        }
        let own = Rule::VARIANTS.iter().map(|&rule| (<&str>::from(rule), rule));
        let mut all = own.chain(OTHER_NAMES.iter().copied());
        let exact = all.clone().find(|it| it.0 == bare);
        exact.or_else(|| all.find(|it| letters(it.0).eq(letters(bare)))).map(|it| it.1)
    }

    pub(crate) fn without_typing_prefix(name: &str) -> Option<&str> {
        ["τ-", "τ−", "τ", "T-", "T−", "t-", "T_", "tau-"]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix))
    }

    /// Whether it fits any judgement, so that no algorithm can tell when to use it.
    pub(crate) fn is_structural(self) -> bool {
        matches!(self, Rule::Subsumption | Rule::Trans)
    }

    /// Its name as an evaluation or subtyping rule.
    pub(crate) fn name(self, dialect: Dialect) -> &'static str {
        let name: &str = self.into();
        dialect.spelling().rules.iter().find(|it| it.0 == name).map_or(name, |it| it.1)
    }

    pub(crate) fn typing_name(self, dialect: Dialect) -> String {
        format!("τ-{}", self.name(dialect))
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "most rules need no form")]
    /// The form without which a language does not have this rule, if that is of use to the checker.
    pub(crate) fn form(self) -> Option<Form> {
        use Rule::{
            Access, And, Div, Eq, Ge, Gt, If, Le, Lt, Match, Mod, Ne, Neg, Not, Or, Sub, TypeApp,
        };
        Some(match self {
            Div | Mod | Eq | Lt | Neg | Not | Sub | And | Or | Ne | Le | Gt | Ge => Form::Operators,
            If => Form::Conditionals,
            Match => Form::Enums,
            Access => Form::Records,
            TypeApp => Form::Polymorphism,
            _ => return None,
        })
    }

    /// What its form stands for, if it is derived from other rules.
    pub(crate) fn expansion(self, dialect: Dialect) -> Option<&'static str> {
        let expansion = Operator::all().find(|operator| operator.rule == self)?.expansion;
        (dialect.follows(Convention::DerivedOperators) && !expansion.is_empty())
            .then_some(expansion)
    }
}
