//! The typing rules. Each gives the type that it concludes; the manual draws them with bars.

use super::step::{Checked, Given, Step, flaw, require};
use super::types::{field, free_names, is_monotype, unquantified, variable};
use super::{Need, Part};
use crate::judgement::TypeKind::{self as T, Unknown};
use crate::judgement::*;
use crate::types::Ty;
use rustc_hash::FxHashSet;
use tfae_syntax::{Convention, Form};

fn distinct<'n>(what: &str, names: impl IntoIterator<Item = &'n Name>) -> Checked {
    let mut seen = FxHashSet::default();
    let repeated = names.into_iter().find(|&name| !seen.insert(name));
    require(repeated.is_none(), || {
        format!("two {what}s are named `{}`", repeated.map_or("", |it| it))
    })
}

fn typed(name: &Name, ty: &Type) -> Entry {
    Entry::Typed(name.clone(), ty.clone())
}

impl Step<'_, '_> {
    pub(super) fn typing(&mut self, context: &Context, term: &Term, claimed: &Type) -> Checked {
        use TermKind::*;
        if self.is_subsumption(term) {
            return self.by(Rule::Subsumption).subsumption(context, term, claimed);
        }
        let ty = match &term.kind {
            Number(_) => self.by(Rule::Num).axiom(T::Number),
            Boolean(_) => self.by(Rule::Bool).axiom(T::Boolean),
            Exit => self.by(Rule::Exit).axiom(T::Bot),
            Name(name) => self.by(Rule::Id).identifier(context, name, claimed),
            Operation(operator, operands) => {
                self.by(operator.rule).operation(context, operator, operands)
            }
            Val { name, annotation: None, value, rest } => {
                self.by(Rule::Val).val(context, name, value, rest)
            }
            Val { name, annotation: Some(ty), value, rest } => {
                self.by(Rule::AnnotatedVal).annotated_val(context, (name, ty), value, rest)
            }
            Lambda(parameters, body) => self.by(Rule::Fun).function(context, parameters, body),
            Rec { functions, rest } => self.by(Rule::Rec).recursion(context, &functions[0], rest),
            Call(callee, arguments) => self.by(Rule::App).application(context, callee, arguments),
            If(condition, then, otherwise) => {
                self.by(Rule::If).conditional(context, condition, [then, otherwise])
            }
            TypeDef { types, rest } => {
                self.by(Rule::TypeDef).type_definition(context, &types[0], rest)
            }
            Match(subject, arms) => self.by(Rule::Match).matching(context, subject, arms),
            Record(fields) => self.by(Rule::Record).record(context, fields),
            Access(record, name) => self.by(Rule::Access).access(context, record, name),
            Forall(variables, body) => {
                self.by(Rule::TypeAbs).type_abstraction(context, &variables[0], body)
            }
            TypeApp(callee, types) => {
                self.by(Rule::TypeApp).type_application(context, callee, &types[0])
            }
            _ => self.open(),
        }?;
        if self.kernel.same_type(claimed, &ty) {
            Ok(())
        } else {
            flaw(None, Part::Result, Need::Type(ty))
        }
    }

    fn infers(&self) -> bool {
        self.kernel.dialect.follows(Convention::Inference)
    }

    fn has_subtyping(&self) -> bool {
        self.kernel.dialect.has(Form::Subtyping)
    }

    fn open(&mut self) -> Checked<Type> {
        self.depends_on_open_result();
        Ok(Unknown.into())
    }

    /// That a premise's type fits `wanted`. With subtyping, that may be written as a premise too.
    fn fits(&mut self, given: &Given<Type>, wanted: &Type) -> Checked {
        if !self.has_subtyping() {
            return self.equals(given, wanted);
        }
        // A written one is marked on its own line.
        let is_written = self.take_subtyping(&given.result, wanted).is_some();
        match is_written || self.kernel.is_subtype(&given.result, wanted) {
            true => Ok(()),
            false => flaw(given.premise, Part::Result, Need::Subtype(wanted.clone())),
        }
    }

    fn equals(&mut self, given: &Given<Type>, wanted: &Type) -> Checked {
        match self.kernel.same_type(&given.result, wanted) {
            true => Ok(()),
            false => flaw(given.premise, Part::Result, Need::Type(wanted.clone())),
        }
    }

    fn expect(&mut self, context: &Context, term: &Term, wanted: &Type) -> Checked {
        let given = self.typed(context, term);
        self.fits(&given, wanted)
    }

    /// The one type of `branches`, or with subtyping their join.
    fn common_type(&mut self, branches: &[Given<Type>]) -> Checked<Type> {
        let mut ty = branches[0].result.clone();
        for branch in &branches[1..] {
            if self.has_subtyping() {
                ty = self.kernel.bound(true, &ty, &branch.result);
            } else if self.equals(branch, &ty).map(|()| ty.is_open())? {
                ty = branch.result.clone();
            }
        }
        if self.has_subtyping() {
            branches.iter().for_each(|branch| _ = self.take_subtyping(&branch.result, &ty));
        }
        Ok(ty)
    }

    /// Γ ⊢ τ
    fn well_formed(&mut self, context: &Context, ty: &Type) -> Checked {
        self.kernel
            .ill_formed(context, ty)
            .map_or(Ok(()), |reason| flaw(None, Part::Subject, Need::Reason(reason)))
    }

    fn is_new_type(&mut self, context: &Context, name: &Name) -> Checked {
        let is_new =
            matches!(self.kernel.look_up(context, (name, true)), None | Some(Entry::Elided));
        require(is_new, || format!("a type named `{name}` is in the context already"))
    }

    /// The type that a premise's context has chosen for `name`, where the rule leaves it free.
    fn chosen(&mut self, given: &Given<Type>, name: &Name) -> Type {
        match self.kernel.look_up(&given.context, (name, false)) {
            Some(Entry::Typed(_, ty)) => ty,
            _ => Unknown.into(),
        }
    }

    fn is_subsumption(&mut self, term: &Term) -> bool {
        let mut terms = self.premises.iter().filter_map(|it| it.term()).peekable();
        let is_unsaid = self.named.is_none()
            && terms.peek().is_none()
            && self.has_open_premise()
            && term.kind.children().is_empty();
        let repeats =
            terms.any(|it| self.kernel.same_term(it, term, super::equality::Annotations::Count));
        self.has_subtyping() && (repeats || is_unsaid || self.named == Some(Rule::Subsumption))
    }

    /// Γ ⊢ e : τ    τ <: τ′
    /// ──────────────────── τ-Subsumption
    ///      Γ ⊢ e : τ′
    fn subsumption(&mut self, context: &Context, term: &Term, claimed: &Type) -> Checked {
        self.expect(context, term, claimed)
    }

    fn axiom(&mut self, ty: T) -> Checked<Type> {
        Ok(ty.into())
    }

    fn identifier(&mut self, context: &Context, name: &Name, claimed: &Type) -> Checked<Type> {
        match self.kernel.look_up(context, (name, false)) {
            Some(Entry::Typed(_, scheme))
                if self.infers() && !unquantified(&scheme).0.is_empty() =>
            {
                match self.kernel.instance(&scheme, claimed) {
                    Some(_) => Ok(claimed.clone()),
                    None => flaw(
                        None,
                        Part::Result,
                        Need::Shape(format!("an instance of the scheme of `{name}`")),
                    ),
                }
            }
            Some(Entry::Typed(_, ty)) => Ok(ty),
            Some(Entry::Elided) => Ok(Unknown.into()),
            _ => flaw(
                None,
                Part::Subject,
                Need::Reason(format!("the context gives `{name}` no type")),
            ),
        }
    }

    fn operation(
        &mut self,
        context: &Context,
        operator: &Operator,
        operands: &[Term],
    ) -> Checked<Type> {
        let [operand, result] = [operator.operand, operator.result]
            .map(|it| Type::from(if it == Ty::NUMBER { T::Number } else { T::Boolean }));
        operands.iter().try_for_each(|term| self.expect(context, term, &operand))?;
        Ok(result)
    }

    fn val(&mut self, context: &Context, name: &Name, value: &Term, rest: &Term) -> Checked<Type> {
        let ty = self.typed(context, value).result;
        if !self.infers() {
            return Ok(self.typed(&context.with(typed(name, &ty)), rest).result);
        }
        let rest = self.typed(&context.with(typed(name, &Unknown.into())), rest);
        let (scheme, fixed) = (self.chosen(&rest, name), self.kernel.free_in(context));
        match scheme.is_open() || self.kernel.generalizes(&scheme, &ty, &fixed) {
            true => Ok(rest.result),
            false => flaw(
                rest.premise,
                Part::Context,
                Need::Shape(format!(
                    "the type of the value of `{name}`, quantified only over variables that are not free in the context"
                )),
            ),
        }
    }

    fn annotated_val(
        &mut self,
        context: &Context,
        (name, ty): (&Name, &Type),
        value: &Term,
        rest: &Term,
    ) -> Checked<Type> {
        self.well_formed(context, ty)?;
        self.expect(context, value, ty)?;
        Ok(self.typed(&context.with(typed(name, ty)), rest).result)
    }

    /// The parameters' types, which are open where they are not written.
    fn parameter_types(
        &mut self,
        context: &Context,
        parameters: &[Parameter],
    ) -> Checked<Vec<Type>> {
        distinct("parameter", parameters.iter().map(|it| &it.name))?;
        let types: Vec<Type> =
            parameters.iter().map(|it| it.annotation.clone().unwrap_or(Unknown.into())).collect();
        types.iter().try_for_each(|ty| self.well_formed(context, ty))?;
        Ok(types)
    }

    fn function(
        &mut self,
        context: &Context,
        parameters: &[Parameter],
        body: &Term,
    ) -> Checked<Type> {
        let mut types = self.parameter_types(context, parameters)?;
        let body = self.typed(
            &context.with_all(parameters.iter().zip(&types).map(|(it, ty)| typed(&it.name, ty))),
            body,
        );
        if self.infers() {
            types = parameters.iter().map(|it| self.chosen(&body, &it.name)).collect();
        }
        match !self.infers() || types.iter().all(is_monotype) {
            true => Ok(T::Function(types, body.result).into()),
            false => flaw(
                body.premise,
                Part::Context,
                Need::Shape("a parameter's type without `∀`".into()),
            ),
        }
    }

    fn recursion(&mut self, context: &Context, function: &Function, rest: &Term) -> Checked<Type> {
        let TermKind::Lambda(parameters, body) = &function.value.kind else { return self.open() };
        let result = function.result.clone().unwrap_or(Unknown.into());
        self.well_formed(context, &result)?;
        let mut ty = Type::from(T::Function(self.parameter_types(context, parameters)?, result));
        let rest = self.typed(&context.with(typed(&function.name, &ty)), rest);
        if self.infers()
            && let chosen = self.chosen(&rest, &function.name)
            && !matches!(*chosen, Unknown)
        {
            ty = chosen;
        }
        let (T::Function(types, result), true) = (&*ty, !self.infers() || is_monotype(&ty)) else {
            return flaw(
                rest.premise,
                Part::Context,
                Need::Shape(format!("a function type without `∀` for `{}`", function.name)),
            );
        };
        let inside = parameters.iter().zip(types).map(|(it, ty)| typed(&it.name, ty));
        self.expect(&context.with(typed(&function.name, &ty)).with_all(inside), body, result)?;
        Ok(rest.result)
    }

    fn application(
        &mut self,
        context: &Context,
        callee: &Term,
        arguments: &[Term],
    ) -> Checked<Type> {
        let function = self.typed(context, callee);
        let (parameters, result) = match &*function.result {
            T::Function(parameters, result) if parameters.len() == arguments.len() => {
                (parameters.clone(), result.clone())
            }
            Unknown => (vec![Unknown.into(); arguments.len()], Unknown.into()),
            _ => {
                return function.must_be(format!(
                    "a function type with {}",
                    crate::text::counted(arguments.len(), "parameter")
                ));
            }
        };
        arguments
            .iter()
            .zip(&parameters)
            .try_for_each(|(argument, ty)| self.expect(context, argument, ty))?;
        Ok(result)
    }

    fn conditional(
        &mut self,
        context: &Context,
        condition: &Term,
        branches: [&Term; 2],
    ) -> Checked<Type> {
        self.expect(context, condition, &T::Boolean.into())?;
        let branches = branches.map(|branch| self.typed(context, branch));
        self.common_type(&branches)
    }

    fn type_definition(
        &mut self,
        context: &Context,
        (name, variants): &(Name, Variants),
        rest: &Term,
    ) -> Checked<Type> {
        self.is_new_type(context, name)?;
        distinct("variant", variants.iter().map(|it| &it.0))?;
        let inside = context.with(Entry::Enum(name.clone(), variants.clone().into()));
        variants.iter().flat_map(|it| &it.1).try_for_each(|ty| self.well_formed(&inside, ty))?;
        let constructor = |(variant, fields): &(Name, Vec<Type>)| {
            typed(variant, &T::Function(fields.clone(), variable(name)).into())
        };
        let ty = self.typed(&inside.with_all(variants.iter().map(constructor)), rest).result;
        require(!free_names(&ty).contains(name), || {
            format!("the result's type mentions `{name}`, which means nothing outside")
        })?;
        Ok(ty)
    }

    fn matching(&mut self, context: &Context, subject: &Term, arms: &[Arm]) -> Checked<Type> {
        let subject = self.typed(context, subject);
        let entry = if let T::Named(name, _) = &*subject.result {
            self.kernel.look_up(context, (name, true))
        } else {
            None
        };
        let variants = match (&*subject.result, entry) {
            (_, Some(Entry::Enum(_, variants))) => Some(variants),
            (Unknown, _) | (_, Some(Entry::Elided)) => None,
            _ => return subject.must_be("an enum of the context"),
        };
        let name_of = |arm: &'_ Arm| {
            if let Pattern::Variant(name) = &arm.pattern { name.clone() } else { Name::default() }
        };
        distinct("case", &Vec::from_iter(arms.iter().map(name_of)))?;
        require(variants.as_ref().is_none_or(|it| it.len() == arms.len()), || {
            "each variant needs exactly one case".into()
        })?;
        let mut branches = Vec::new();
        for arm in arms {
            let open = vec![Type::from(Unknown); arm.variables.len()];
            let fields = variants.as_ref().map_or(Some(&open), |all| {
                all.iter().find(|it| it.0 == name_of(arm)).map(|it| &it.1)
            });
            let fields = fields.filter(|it| it.len() == arm.variables.len());
            require(fields.is_some(), || {
                format!("the enum has no variant `{}` with so many fields", name_of(arm))
            })?;
            distinct("pattern variable", &arm.variables)?;
            let bound =
                arm.variables.iter().zip(fields.unwrap_or(&open)).map(|(name, ty)| typed(name, ty));
            branches.push(self.typed(&context.with_all(bound), &arm.body));
        }
        self.common_type(&branches)
    }

    fn record(&mut self, context: &Context, fields: &[(Name, Term)]) -> Checked<Type> {
        distinct("field", fields.iter().map(|it| &it.0))?;
        Ok(T::Record(
            fields
                .iter()
                .map(|(name, value)| (name.clone(), self.typed(context, value).result))
                .collect(),
        )
        .into())
    }

    fn access(&mut self, context: &Context, record: &Term, name: &Name) -> Checked<Type> {
        let record = self.typed(context, record);
        match &*record.result {
            T::Record(fields) if let Some(ty) = field(fields, name) => Ok(ty.clone()),
            Unknown => Ok(Unknown.into()),
            _ => record.must_be(format!("a record type with a field `{name}`")),
        }
    }

    fn type_abstraction(&mut self, context: &Context, name: &Name, body: &Term) -> Checked<Type> {
        self.is_new_type(context, name)?;
        let ty = self.typed(&context.with(Entry::TypeName(name.clone())), body).result;
        Ok(T::Forall(vec![name.clone()], ty).into())
    }

    fn type_application(
        &mut self,
        context: &Context,
        callee: &Term,
        argument: &Type,
    ) -> Checked<Type> {
        self.well_formed(context, argument)?;
        let callee = self.typed(context, callee);
        match &*callee.result {
            T::Forall(variables, body) => Ok(self.kernel.substitute(body, &variables[0], argument)),
            Unknown => Ok(Unknown.into()),
            _ => callee.must_be("a polymorphic type"),
        }
    }
}
