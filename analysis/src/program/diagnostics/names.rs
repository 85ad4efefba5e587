//! The wording of problems with names.

use super::{Code, Diagnostic, Repeated, Wording, quoted, syntax};
use crate::base::text::listed;
use crate::program::hir::{Expr, ExprId, IdentId, Role};
use crate::program::model::DefId;
use tfae_syntax::{Convention, Form, Kind, Spelling};

/// Names from other languages, with what they are called here.
const HABITS: &[(&str, &[&str])] = &[
    ("Int", &["Number", "Integer"]),
    ("Integer", &["Number"]),
    ("Num", &["Number"]),
    ("int", &["Number", "Integer"]),
    ("i32", &["Number", "Integer"]),
    ("i64", &["Number", "Integer"]),
    ("number", &["Number", "Integer"]),
    ("boolean", &["Boolean", "Bool"]),
    ("Number", &["Integer"]),
    ("Bool", &["Boolean"]),
    ("Boolean", &["Bool"]),
    ("Any", &["Top"]),
    ("Nothing", &["Bot"]),
];

pub(super) fn is_foreign_type_name(name: &str) -> bool {
    HABITS.iter().any(|habit| habit.0 == name)
}

/// Words of other languages that read as names here.
const FOREIGN_WORDS: &[(&str, &str)] = &[
    ("return", "there is no `return`: a body's last expression is its result"),
    ("not", "negation is written `!`"),
    ("null", "there is no null: every name has a value of its type"),
    ("print", "a program's result is its last expression"),
    ("println", "a program's result is its last expression"),
];

/// Operators of other languages that read as arguments where a call is `f a`.
const FOREIGN_OPERATORS: &[(&str, &str)] =
    &[("or", "||"), ("orelse", "||"), ("andalso", "&&"), ("mod", "%"), ("div", "/")];

pub(super) fn operator_for(word: &str) -> Option<&'static str> {
    FOREIGN_OPERATORS.iter().find(|it| it.0 == word).map(|it| it.1)
}

impl<'a> Wording<'a> {
    /// The candidate most like `name`, if one is close enough to be a slip.
    pub(super) fn nearest(
        &mut self,
        name: &str,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Option<&'a str> {
        const LONGEST: usize = 64;
        let allowed = name.len().div_ceil(3).min(3);
        let habit = HABITS.iter().find(|habit| habit.0 == name).map_or(&[][..], |habit| habit.1);
        let mut best = None;
        for candidate in candidates.take(self.comparisons.max(16)) {
            self.comparisons = self.comparisons.saturating_sub(1);
            let distance = match candidate.len() {
                _ if candidate.eq_ignore_ascii_case(name) || habit.contains(&candidate) => 0,
                length
                    if length == 0 || length > LONGEST || length.abs_diff(name.len()) > allowed =>
                {
                    continue;
                }
                _ => strsim::osa_distance(name, candidate),
            };
            // Two names with nothing in common are no slip, unless both are one letter.
            let has_likeness = distance < name.len().max(candidate.len()) || distance == 1;
            if distance <= allowed && has_likeness && best.is_none_or(|(least, _)| distance < least)
            {
                best = Some((distance, candidate));
            }
        }
        best.map(|(_, candidate)| candidate)
    }

    pub(super) fn suggesting(&self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        diagnostic.help(format!("did you mean `{name}`?")).fix(
            format!("Change to `{name}`"),
            self.range,
            name,
        )
    }

    pub(super) fn unknown_name(&mut self, ident: IdentId, step: ExprId) -> Diagnostic {
        let model = &self.program.model;
        let name = self.item.name(ident);
        let has_capitals = model.dialect.follows(Convention::Capitals);
        if let Some(form) = Form::of_keyword(name).filter(|_| !has_capitals) {
            return syntax::foreign(form, name, self.range, model.dialect);
        }
        let is_type = self.item.body.idents[ident].role == Role::Type;
        let is_upper = name.starts_with(char::is_uppercase);
        let code = if is_type { Code::UnknownType } else { Code::UnknownName };
        let noun = if is_type && has_capitals && !is_upper {
            "type variable"
        } else if is_type {
            "type"
        } else if has_capitals && is_upper {
            "constructor"
        } else {
            "name"
        };
        let diagnostic = self.say(code, format!("unknown {noun} {}", quoted(name)));
        let defines_it = |&around: &ExprId| match self.item.expr(around) {
            Expr::Val { name: it, .. } => self.item.name(*it) == name,
            _ => false,
        };
        if !is_type && self.item.ancestors(step).take(64).any(|around| defines_it(&around)) {
            let Spelling { val, def, .. } = model.dialect.spelling();
            let help = format!("a `{val}` cannot see its own name");
            return diagnostic.help(if model.dialect.has(Form::Recursion) {
                format!("{help}; use `{def}` for recursion")
            } else {
                help
            });
        }
        let in_scope = model.chain(self.item.ident_facts(ident).scope).map(|def| &model.defs[def]);
        let names =
            in_scope.map(|def| if def.kind.is_type() == is_type { def.name.as_str() } else { "" });
        let literals = [Kind::TrueKw, Kind::FalseKw, Kind::ExitKw].into_iter();
        let literals = literals
            .filter(|&it| !is_type && model.dialect.has_keyword(it))
            .map(|it| -> &'a str { it.spelling() });
        if let Some((_, advice)) = FOREIGN_WORDS.iter().find(|word| word.0 == name && !is_type) {
            return diagnostic.help(*advice);
        }
        if let Some(operator) = operator_for(name).filter(|_| has_capitals && !is_type) {
            return self.suggesting(diagnostic, operator);
        }
        match self.nearest(name, names.chain(literals)) {
            Some(near) if near.len() > 1 || !is_type => self.suggesting(diagnostic, near),
            _ if noun == "type variable" => diagnostic.help(format!(
                "declare it to the left of its use, as {}",
                quoted(&format!("[{name}]"))
            )),
            _ if is_type && model.dialect.has_keyword(Kind::ForallKw) => diagnostic.help(format!(
                "a type variable is introduced by {}",
                quoted(&format!("forall[{name}]"))
            )),
            _ => diagnostic,
        }
    }

    pub(super) fn repeated(&mut self, what: Repeated, first: IdentId) -> Diagnostic {
        let name = quoted(self.item.name(first));
        let has_groups = self.program.dialect().follows(Convention::GenerativeTypes);
        let headline = match what {
            Repeated::Parameter => format!("this function has two parameters named {name}"),
            Repeated::TypeParameter => {
                format!("this function's header has two type parameters named {name}")
            }
            Repeated::TypeVariable => {
                format!("the type variable {name} appears twice in one `[…]`")
            }
            Repeated::PatternVariable => format!("this pattern binds {name} twice"),
            Repeated::Field => format!("this record has two fields named {name}"),
            Repeated::Variant if has_groups => {
                format!("this `data` group has two constructors named {name}")
            }
            Repeated::Variant => format!("this enum has two variants named {name}"),
            Repeated::Type => format!("this `data` group defines the type {name} twice"),
            Repeated::Function => format!("this `fun` group defines the function {name} twice"),
            Repeated::FunctionAsParameter => {
                format!("the parameter {name} is named like its own function")
            }
        };
        let help = match name.as_str() {
            "`_`" => "here `_` is a name like any other; use `_1` and `_2`",
            _ => "give one of them another name",
        };
        self.say(Code::Repeated, headline)
            .help(help)
            .related(self.item.ident_range(first), "the first is here")
    }

    pub(super) fn type_in_scope(&mut self, earlier: DefId) -> Diagnostic {
        self.say(
            Code::TypeInScope,
            format!("a type named {} is already in scope", self.name(earlier)),
        )
        .help("types are told apart by name alone, so this one needs another")
        .related(self.program.name_range(earlier), "it is defined here")
    }

    pub(super) fn unknown_field(&mut self, record: ExprId, name: IdentId) -> Diagnostic {
        let ty = self.item.ty(record);
        let name = self.item.name(name);
        let headline = format!(
            "{} has type {}, which has no field {}",
            self.describe(record, "this record"),
            self.ty(ty),
            quoted(name)
        );
        let diagnostic = self.with_definition(self.say(Code::UnknownField, headline), record);
        let fields = self.program.model.types.fields(ty);
        match self.nearest(name, fields.iter().map(|field| field.0.as_str())) {
            Some(near) => self.suggesting(diagnostic, near),
            None => diagnostic
                .help("only the fields of its type can be used, whatever others the value has"),
        }
    }

    pub(super) fn unknown_variant(&mut self, data: DefId, name: IdentId) -> Diagnostic {
        let program = self.program;
        let name = self.item.name(name);
        let variants = program.model.variants_of(data);
        let headline = format!("the enum {} has no variant {}", self.name(data), quoted(name));
        let diagnostic = self.with_def(self.say(Code::UnknownVariant, headline), data);
        match self.nearest(name, variants.iter().map(|&it| program.def(it).name.as_str())) {
            Some(near) if name != "_" => self.suggesting(diagnostic, near),
            _ => diagnostic.help(format!(
                "it has {}",
                listed(variants.iter().take(8).map(|&it| self.name(it)), variants.len())
            )),
        }
    }

    pub(super) fn unused(&mut self, def: DefId) -> Diagnostic {
        let diagnostic = self.say(Code::Unused, format!("{} is never used", self.name(def)));
        if self.program.dialect().follows(Convention::Wildcard) {
            diagnostic
        } else {
            diagnostic.help("if that is intended, start its name with `_`")
        }
    }
}
