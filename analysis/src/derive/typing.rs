//! Typing derivations, read from what the checker recorded.

use super::{ContextId, Contexts, Derivation, DerivationKind, Outline, Step};
use crate::derive::first_step;
use crate::diagnostics::all_diagnostics;
use crate::hir::{Expr, ExprId, IdentId};
use crate::judgement::Rule;
use crate::model::predefined::ROOT;
use crate::model::{DefId, DefKind, ExprRef, Printer, Scope, TypeErrorKind};
use crate::program::{ItemView, Program};
use crate::text::{Bounded, HINT, HOVER, RESULT, shorten};
use crate::types::{Head, Ty};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::{Convention, Form};

/// How many of the definitions around the root its context shows.
const CONTEXT_REACH: usize = 200;
/// How many conditions of one kind a step shows.
const CONDITIONS: usize = 6;

pub(super) fn derivation(program: &Program, root: ExprRef) -> Derivation {
    let is_whole = root == first_step(program, program.item(0).place(program.item(0).body.root));
    let mut reader = Reader::new(
        program,
        if is_whole { program.last_item() } else { program.item(root.item) },
        None,
    );
    // The program's own type is generalised, as `check` prints it.
    let result = is_whole.then(|| reader.printer.print(program.model.result, RESULT));
    let mut derivation = reader.read(root, Outline::default());
    if let Some(result) = result {
        derivation.steps[0].result = result;
    }
    derivation
}

/// The step at `root` and the conclusions of its premises, in a context that is just called Γ.
pub(super) fn single_step(program: &Program, root: ExprRef) -> Derivation {
    let item = program.item(root.item);
    Reader::new(program, item, Some(item.facts(root.expr).scope)).read(root, Outline::of_height(2))
}

struct Reader<'a> {
    program: &'a Program,
    printer: Printer<'a>,
    contexts: Contexts,
    known: FxHashMap<Scope, ContextId>,
    is_relative: bool,
    /// Why each failing step fails, and the premises at fault.
    errors: FxHashMap<ExprRef, &'a str>,
    blamed: FxHashSet<ExprRef>,
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program, names_variables: ItemView<'a>, base: Option<Scope>) -> Self {
        let (mut errors, mut blamed) = (FxHashMap::default(), FxHashSet::default());
        let diagnostics = if program.is_correct() { &[] } else { all_diagnostics(program) };
        for diagnostic in diagnostics {
            let Some(type_error) = diagnostic.type_error.map(|index| &program.model.errors[index])
            else {
                continue;
            };
            if !type_error.kind.is_warning() {
                errors.entry(type_error.step).or_insert(diagnostic.headline.as_str());
            }
            if let TypeErrorKind::Mismatch { premise: expr, .. }
            | TypeErrorKind::NotAFunction(expr, _)
            | TypeErrorKind::MissingTypeArguments(expr) = type_error.kind
            {
                blamed.insert(first_step(program, ExprRef { item: type_error.item, expr }));
            }
        }
        let known = FxHashMap::from_iter([(base.unwrap_or(ROOT), ContextId::EMPTY)]);
        let (printer, contexts) = (names_variables.printer(), Contexts::default());
        Reader { program, printer, contexts, known, is_relative: base.is_some(), errors, blamed }
    }

    fn read(mut self, root: ExprRef, mut outline: Outline<ExprRef>) -> Derivation {
        let mut pending = vec![(root, 0)];
        while let Some((place, depth)) = pending.pop() {
            while outline.depth() > depth {
                outline.close();
            }
            if outline.depth() < depth || !outline.admits() {
                continue;
            }
            outline.open(place);
            let item = self.program.item(place.item);
            let expr = item.expr(place.expr);
            let rest = expr.is_definition().then(|| self.program.rest_of_sequence(place)).flatten();
            let premises = expr.children().into_iter().map(|child| item.place(child)).chain(rest);
            pending.extend(
                premises.rev().map(|premise| (first_step(self.program, premise), depth + 1)),
            );
        }
        let steps = outline.into_steps(|place| self.step(place));
        Derivation { kind: DerivationKind::Typing, steps, legend: self.contexts.legend }
    }

    fn step(&mut self, place: ExprRef) -> Step {
        let item = self.program.item(place.item);
        let rule = Rule::of(item.expr(place.expr), self.program.dialect());
        let context = self.context(item.facts(place.expr).scope);
        let error = self
            .errors
            .get(&place)
            .copied()
            .or(rule.is_none().then_some("this has a syntax error"));
        Step {
            rule: rule.map_or("?".into(), Rule::typing_name),
            expansion: rule.and_then(|rule| rule.expansion),
            result: self.printer.print(item.ty(place.expr), HOVER),
            conditions: self.conditions(item, place.expr, &context),
            context,
            error: error.map(String::from),
            is_blamed: self.blamed.contains(&place),
            ..super::blank_step(self.program, place)
        }
    }

    fn ty(&mut self, ty: Ty) -> String {
        self.printer.print(ty, HINT)
    }

    fn context(&mut self, scope: Scope) -> String {
        let model = &self.program.model;
        let is_new =
            |def: &DefId| !self.known.contains_key(def) && model.defs[*def].origin.is_some();
        let new: Vec<DefId> = model.chain(scope).take_while(is_new).take(CONTEXT_REACH).collect();
        let outer = new.last().map_or(scope, |&def| model.defs[def].previous.unwrap_or(ROOT));
        let mut context = match self.known.get(&outer) {
            Some(&known) => known,
            None if model.defs[outer].origin.is_none() => ContextId::EMPTY,
            None => self.contexts.extend(ContextId::EMPTY, None, "…".into()),
        };
        for &def in new.iter().rev() {
            let entry = self.entry(def);
            let hides = Some(&model.defs[def].name).filter(|_| !model.defs[def].kind.is_type());
            context = self.contexts.extend(context, hides, entry);
            self.known.insert(def, context);
        }
        if self.is_relative {
            self.contexts.spell_relative(context)
        } else {
            self.contexts.spell(context, 'Γ')
        }
    }

    fn entry(&mut self, id: DefId) -> String {
        let def = self.program.def(id);
        let name = shorten(&def.name, HINT);
        match def.kind {
            DefKind::TypeVariable => name,
            DefKind::Data { .. } if self.program.dialect().follows(Convention::GenerativeTypes) => {
                name
            }
            DefKind::Data { .. } => format!("{name} = {}", self.variants(id)),
            DefKind::Alias { .. } => format!("{name} = {}", self.ty(def.ty)),
            _ => format!("{name}: {}", self.ty(def.ty)),
        }
    }

    /// An enum as the course writes it: `X(Number) + Y()`.
    fn variants(&mut self, data: DefId) -> String {
        let model = &self.program.model;
        let mut text = Bounded::new(HINT);
        for (index, &variant) in model.variants_of(data).iter().take(HINT).enumerate() {
            let fields: Vec<_> =
                model.fields_of(variant).iter().take(HINT).map(|&field| self.ty(field)).collect();
            text.push_if(index > 0, " + ");
            text.push(&format!("{}({})", model.defs[variant].name, fields.join(", ")));
        }
        text.finish()
    }

    fn conditions(&mut self, item: ItemView<'a>, id: ExprId, context: &str) -> Vec<String> {
        let (model, dialect) = (&self.program.model, self.program.dialect());
        let type_of =
            |name: IdentId| item.meaning(name).map_or(Ty::UNKNOWN, |def| model.defs[def].ty);
        let name_of = |name: IdentId| shorten(item.name(name), HINT);
        let is_scheme = |ty| model.types.head(ty) == Head::Scheme;
        // Only where types have names can one be ill formed.
        let has_type_names = dialect.has_keyword(tfae_syntax::Kind::EnumKw)
            || dialect.has_keyword(tfae_syntax::Kind::ForallKw);
        let mut conditions = Vec::new();
        match item.expr(id) {
            Expr::Name(name)
                if item.meaning(*name).is_some_and(|def| model.defs[def].origin.is_none()) =>
            {
                conditions.push(format!("{} is predefined", name_of(*name)));
            }
            Expr::Name(name) => {
                conditions.push(format!("{} ∈ Domain({context})", name_of(*name)));
                if is_scheme(type_of(*name)) {
                    conditions.push(format!(
                        "inst({}) = {}",
                        self.ty(type_of(*name)),
                        self.ty(item.ty(id))
                    ));
                }
            }
            Expr::Val { name, value, .. } if is_scheme(type_of(*name)) => {
                conditions.push(format!(
                    "gen({}, {context}) = {}",
                    self.ty(item.ty(*value)),
                    self.ty(type_of(*name))
                ));
            }
            Expr::Lambda(parameters, _) if has_type_names => {
                conditions.extend(
                    parameters
                        .iter()
                        .take(CONDITIONS)
                        .map(|it| format!("{context} ⊢ {}", self.ty(type_of(it.name)))),
                );
            }
            Expr::Functions(group) if has_type_names => {
                conditions.extend(
                    group.iter().map(|it| format!("{context} ⊢ {}", self.ty(type_of(it.name)))),
                );
            }
            Expr::TypeApp(_, arguments) if has_type_names => {
                let written = arguments
                    .iter()
                    .map(|&it| self.program.excerpt(item.type_expr_range(it), HINT));
                conditions.extend(written.map(|ty| format!("{context} ⊢ {ty}")));
            }
            Expr::Forall(variable, _) => {
                conditions.push(format!("{} ∉ Domain({context})", name_of(*variable)))
            }
            Expr::Data(group) if !dialect.follows(Convention::GenerativeTypes) => {
                conditions.extend(
                    group.iter().map(|data| format!("{} ∉ Domain({context})", name_of(data.name))),
                );
                conditions.push(format!("{context} ⊢ {}", self.ty(item.ty(id))));
            }
            Expr::Match { subject, .. } => match model.types.head(item.ty(*subject)) {
                _ if dialect.follows(Convention::GeneralPatterns) => {
                    conditions.push(format!("the rules cover {}", self.ty(item.ty(*subject))))
                }
                Head::Named(data) if model.variants.contains_key(&data) => {
                    conditions.push(format!(
                        "{context}({}) = {}",
                        self.ty(item.ty(*subject)),
                        self.variants(data)
                    ));
                }
                _ => {}
            },
            _ => {}
        }
        if dialect.has(Form::Subtyping) {
            let children = item.expr(id).children();
            let fitted = match item.expr(id) {
                Expr::Call { .. } => &children[1..],
                Expr::Binary(..) | Expr::Val { annotation: Some(_), .. } => &children[..],
                _ => &[],
            };
            for &child in fitted {
                let holds = !self.blamed.contains(&first_step(self.program, item.place(child)));
                self.subtyping(item.ty(child), item.facts(child).expected, holds, &mut conditions);
            }
        }
        conditions.dedup();
        conditions
    }

    /// Spells out why `found` fits `expected`, which the checker has established if `holds`.
    fn subtyping(&mut self, found: Ty, expected: Ty, holds: bool, conditions: &mut Vec<String>) {
        let types = &self.program.model.types;
        if conditions.len() >= CONDITIONS || found == Ty::UNKNOWN || expected == Ty::UNKNOWN {
            return;
        }
        let (a, b) = (self.ty(found), self.ty(expected));
        let (reason, parts) = match (types.signature(found), types.signature(expected)) {
            _ if !holds => ("fails", Vec::new()),
            _ if found == expected || a == b && !a.ends_with('…') => {
                ("the same type", Vec::new())
            }
            _ if found == Ty::BOT => ("Bot fits everything", Vec::new()),
            _ if expected == Ty::TOP => ("everything fits Top", Vec::new()),
            (Some((given, result)), Some((wanted, wanted_result))) => {
                let parameters = wanted.iter().copied().zip(given.iter().copied());
                (
                    "parameters reversed, results in order",
                    parameters.chain([(result, wanted_result)]).collect(),
                )
            }
            _ => {
                let wanted =
                    types.fields(expected).iter().zip(types.parts(expected)).take(CONDITIONS);
                (
                    "it has every field",
                    wanted
                        .filter_map(|(field, &ty)| Some((types.field(found, &field.0)?.1, ty)))
                        .collect(),
                )
            }
        };
        conditions.push(format!("{a} <: {b} ({reason})"));
        for (found, expected) in parts {
            self.subtyping(found, expected, true, conditions);
        }
    }
}
