//! A rule after it is read: judgements with variables in them.

use crate::terms::{Builtin, Name, Relation, Rule, Shape};

pub(crate) struct Schema {
    pub(crate) rule: Rule,
    /// As it is drawn.
    pub(crate) text: String,
    pub(crate) conclusion: Claim,
    /// In an order in which the inputs of each are known, if there is one.
    pub(crate) premises: Vec<Premise>,
    pub(crate) variables: Vec<Variable>,
    /// The first variable that no premise determines. A derivation chooses it, so the rule cannot run.
    pub(crate) undetermined: Option<usize>,
}

pub(crate) struct Premise {
    pub(crate) claim: Claim,
    /// Whether it stands for one premise for each i, as `Γ ⊢ eᵢ : τᵢ` does.
    pub(crate) is_for_each: bool,
    /// It stands for one premise for each element of these lists, as `Γ ⊢ τs` does.
    pub(crate) plurals: Vec<usize>,
}

pub(crate) enum Claim {
    Judgement {
        relation: Relation,
        context: Pattern,
        subject: Pattern,
        result: Pattern,
    },
    Subtyping(Pattern, Pattern),
    Condition(Builtin, Vec<Pattern>),
    /// Here the result that a step claims gives values to the variables that are still free.
    ClaimedResult,
}

pub(crate) enum Pattern {
    /// An annotation that the rule leaves out.
    Any,
    /// An index into the schema's variables.
    Variable(usize),
    Node(Shape, Vec<Pattern>),
    List(Vec<(Pattern, Repeat)>),
}

/// How many elements of a list one pattern stands for.
pub(crate) enum Repeat {
    Once,
    /// `τ₁, …, τₙ`. A rule has only one n.
    Family,
    /// As many as each of these variables has: `xs: τs`.
    Plural(Vec<usize>),
}

pub(crate) struct Variable {
    /// A family has its name with `ᵢ`.
    pub(crate) name: Name,
    pub(crate) sort: Sort,
    pub(crate) is_family: bool,
    pub(crate) is_plural: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Term,
    Name,
    Type,
    Scheme,
    Context,
    Value,
    Number,
    Truth,
    /// The whole of a list that is written `…, x, …`.
    List,
}

impl Sort {
    /// What a name stands for, by its first letter.
    pub(super) fn of(name: &str) -> Option<Sort> {
        Some(match name.chars().next()? {
            'e' => Sort::Term,
            'x' | 'y' | 'z' | 'f' | 'a' | 'X' => Sort::Name,
            'τ' | 't' | 'T' | 'α' | 'β' | 'γ' => Sort::Type,
            'π' => Sort::Scheme,
            'Γ' | 'σ' => Sort::Context,
            'v' => Sort::Value,
            'n' => Sort::Number,
            'b' => Sort::Truth,
            _ => return None,
        })
    }
}

impl Pattern {
    /// Itself, and all the patterns in it.
    pub(crate) fn descendants(&self) -> Vec<&Pattern> {
        let mut all = vec![self];
        let mut next = 0;
        while let Some(&pattern) = all.get(next) {
            match pattern {
                Pattern::Node(_, parts) => all.extend(parts),
                Pattern::List(elements) => all.extend(elements.iter().map(|it| &it.0)),
                Pattern::Any | Pattern::Variable(_) => {}
            }
            next += 1;
        }
        all
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> {
        self.descendants().into_iter().filter_map(Pattern::as_variable)
    }

    pub(crate) fn as_variable(&self) -> Option<usize> {
        if let Pattern::Variable(variable) = self { Some(*variable) } else { None }
    }
}

impl Claim {
    /// The patterns that must be known to work it out, and the one that this gives.
    pub(crate) fn inputs_and_output(&self) -> (Vec<&Pattern>, Option<&Pattern>) {
        match self {
            Claim::Judgement { context, subject, result, .. } => {
                (vec![context, subject], Some(result))
            }
            Claim::Subtyping(sub, sup) => (vec![sub, sup], None),
            Claim::Condition(builtin, arguments) => {
                let mut inputs = Vec::from_iter(arguments);
                let output = inputs.pop_if(|_| builtin.is_function());
                (inputs, output)
            }
            Claim::ClaimedResult => (Vec::new(), None),
        }
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        let (inputs, output) = self.inputs_and_output();
        inputs.into_iter().chain(output)
    }
}

impl Schema {
    /// `None` for a subtyping rule.
    pub(crate) fn relation(&self) -> Option<Relation> {
        if let Claim::Judgement { relation, .. } = self.conclusion { Some(relation) } else { None }
    }

    /// The form that it is for. `None` if it is for all, as τ-Subsumption is.
    pub(crate) fn shape(&self) -> Option<Shape> {
        match &self.conclusion {
            Claim::Judgement { subject: Pattern::Node(shape, _), .. }
            | Claim::Subtyping(Pattern::Node(shape, _), _) => Some(*shape),
            Claim::Judgement { .. }
            | Claim::Subtyping(..)
            | Claim::Condition(..)
            | Claim::ClaimedResult => None,
        }
    }

    pub(crate) fn name(&self) -> String {
        let prefix = if self.relation() == Some(Relation::Typing) { "τ-" } else { "" };
        [prefix, self.rule.into()].concat()
    }
}
