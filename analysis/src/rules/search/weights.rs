//! How often the search makes each choice, and why. The method is in `generate` and `choose`.
//!
//! In a list of choices, what stands more often is chosen more often.

use crate::terms::Rule;

// There are very few names, because most broken rules show only when two names meet.
pub(super) const VARIABLES: &[&str] = &["x", "x", "x", "y", "y", "f"];
pub(super) const FUNCTIONS: &[&str] = &["f", "f", "f", "x"];
pub(super) const FIELDS: &[&str] = &["a", "b", "c"];
pub(super) const VARIANTS: &[&str] = &["X", "Y", "Z"];
pub(super) const TYPE_VARIABLES: &[&str] = &["α", "α", "α", "β"];
pub(super) const ENUMS: &[&str] = &["A", "A", "A", "B"];
pub(super) const NUMERALS: &[&str] = &["1", "1", "2", "0"];

// Lists are short, because a counterexample is shrunk anyway.
pub(super) const FIELDS_OF_VARIANT: &[usize] = &[0, 0, 1, 1, 2];
pub(super) const FIELDS_OF_RECORD: &[usize] = &[0, 1, 1, 2];
pub(super) const VARIANTS_OF_ENUM: &[usize] = &[1, 1, 2];
/// A changed rule is often written for one parameter, and then other numbers have no rule.
pub(super) const PARAMETERS: &[usize] = &[1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 0];

/// A counterexample must use a changed rule, so that has the most weight.
pub(super) const CHANGED_RULE: usize = 120;

pub(super) fn of_rule(rule: Rule, changes_subtyping: bool) -> usize {
    match rule {
        // An annotated `val` is the shortest way to ask for any subtyping.
        Rule::AnnotatedVal if changes_subtyping => CHANGED_RULE,
        // Binders let a wrongly typed value travel to a place where it gets stuck.
        Rule::Fun => 50,
        Rule::Val | Rule::TypeAbs | Rule::TypeDef => 25,
        Rule::App | Rule::Record | Rule::AnnotatedVal => 15,
        Rule::Add | Rule::If | Rule::Rec => 6,
        // The others are reached as leaves and as eliminators.
        _ => 1,
    }
}

#[derive(Clone, Copy)]
pub(super) enum AnnotationForm {
    NameInScope,
    /// A name that need not be in the context, which only a changed rule allows.
    NameOutOfScope,
    AnyEnum,
    Polymorphic,
    TopOrBot,
    Record,
    Number,
    Function,
}

pub(super) const FACES: u8 = 20;

/// The faces of a die on which each form is chosen. The first that the language and the context
/// allow is taken, and if there is none, the annotation is `num` or `bool`.
pub(super) const ANNOTATIONS: &[(&[u8], AnnotationForm)] = &[
    (&[0, 1, 2, 3, 4, 5, 6, 7], AnnotationForm::NameInScope),
    (&[0, 1, 2, 3, 4, 5, 6, 7], AnnotationForm::NameOutOfScope),
    (&[8], AnnotationForm::AnyEnum),
    (&[8, 9], AnnotationForm::Polymorphic),
    (&[0, 1, 2, 10], AnnotationForm::TopOrBot),
    (&[3, 4, 11], AnnotationForm::Record),
    (&[5], AnnotationForm::Number),
    (&[5, 6, 12, 13, 14], AnnotationForm::Function),
];
