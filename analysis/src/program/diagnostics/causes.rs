//! Habits that parse, and show only as a type that does not fit.

use super::{Diagnostic, Situation, Wording, quoted};
use crate::base::report::Edit;
use crate::base::text::HINT;
use crate::program::hir::{Expr, ExprId};
use crate::program::model::DefKind;
use crate::program::types::Ty;
use tfae_syntax::{Convention, TextRange};

/// How many items before a call are searched for an earlier one.
const REACH: u32 = 200;

impl Wording<'_> {
    pub(super) fn with_likely_cause(
        &mut self,
        diagnostic: Diagnostic,
        premise: ExprId,
        types: [Ty; 2],
        situation: Situation,
    ) -> Diagnostic {
        let dialect = self.program.dialect();
        let [found, expected] = types;
        let types = &self.program.model.types;
        match (situation, types.signature(found)) {
            (_, Some(([], result))) if types.seems_to_fit(result, expected) => {
                self.uncalled(diagnostic, premise)
            }
            (Situation::Argument { callee, .. }, _) if dialect.follows(Convention::Inference) => {
                self.monomorphic(diagnostic, callee)
            }
            (Situation::Argument { .. }, Some(_)) if dialect.follows(Convention::Juxtaposition) => {
                self.ungrouped(diagnostic, premise)
            }
            (Situation::Argument { callee, .. }, None)
                if dialect.follows(Convention::Juxtaposition) =>
            {
                self.uncurried(diagnostic, callee, premise)
            }
            _ => diagnostic,
        }
    }

    /// `Cons(1, Nil)`
    pub(super) fn uncalled(&self, diagnostic: Diagnostic, function: ExprId) -> Diagnostic {
        let Expr::Name(name) = *self.item.expr(function) else { return diagnostic };
        let call = quoted(&format!("{}()", self.item.name(name)));
        let end = TextRange::empty(self.item.range(function).end());
        diagnostic.help(format!("it is a function that has not been called; write {call}")).fix(
            format!("Write {call}"),
            end,
            "()",
        )
    }

    /// `def id(x) = x; id(1); id(true)`
    fn monomorphic(&self, diagnostic: Diagnostic, callee: ExprId) -> Diagnostic {
        let program = self.program;
        let item = self.item;
        let Some(def) = item.head_def(callee) else { return diagnostic };
        let name = self.name(def);
        let advice = match program.def(def).kind {
            DefKind::Function { .. } => {
                "a `def` is never generalised, so it has one type; only a `val` can be used at several"
            }
            DefKind::Parameter => {
                "a parameter has one type throughout its function; only a `val` can be used at several"
            }
            _ => return diagnostic,
        };
        let first = program
            .def(def)
            .origin
            .map_or(0, |it| it.place.item)
            .max(item.index.saturating_sub(REACH));
        let calls = (first..=item.index).map(|index| program.item(index)).flat_map(|item| {
            let call = move |name| {
                item.parent(name).filter(
                    |&it| matches!(item.expr(it), Expr::Call { callee, .. } if *callee == name),
                )
            };
            item.uses_of(def).filter_map(call).map(move |call| item.range(call))
        });
        // Where its own body fixes the parameter's type, no earlier call is to blame.
        match calls
            .take(1)
            .find(|call| call.end() <= self.range.start())
            .filter(|_| self.leaves_parameter_open(def))
        {
            Some(call) => diagnostic
                .help(format!(
                    "the earlier call {} fixed the type of {name}: {advice}",
                    quoted(&program.excerpt(call, HINT))
                ))
                .related(call, "this call fixed its type"),
            None => diagnostic,
        }
    }

    /// Whether nothing in the body of `def` asks a type of its parameter.
    fn leaves_parameter_open(&self, def: crate::program::model::DefId) -> bool {
        let Some((item, origin)) = self.program.origin(def) else { return false };
        let Some(crate::program::hir::Params::Values(parameters)) =
            item.function(origin).and_then(|it| it.header.first())
        else {
            return true;
        };
        let is_constrained = |expr| {
            matches!(
                item.parent(expr).map(|it| item.expr(it)),
                Some(Expr::Binary(..) | Expr::Unary(..))
            )
        };
        !parameters
            .iter()
            .filter_map(|it| item.meaning(it.name))
            .flat_map(|it| item.uses_of(it))
            .any(is_constrained)
    }

    /// `f g 3`, for `f (g 3)`
    fn ungrouped(&self, diagnostic: Diagnostic, argument: ExprId) -> Diagnostic {
        let item = self.item;
        let is_callee = |&[inner, outer]: &[ExprId; 2]| matches!(item.expr(outer), Expr::Call { callee, .. } if *callee == inner);
        let calls: Vec<ExprId> = item.ancestors(argument).skip(1).take(64).collect();
        let Some(&[_, last]) = calls.array_windows().take_while(|pair| is_callee(pair)).last()
        else {
            return diagnostic;
        };
        let range = item.range(argument).cover_offset(item.range(last).end());
        let grouped = quoted(&format!("({})", self.program.excerpt(range, HINT)));
        let edits = vec![
            Edit::new(TextRange::empty(range.start()), "("),
            Edit::new(TextRange::empty(range.end()), ")"),
        ];
        diagnostic
            .help(format!("calls group to the left, so an inner call needs parentheses: {grouped}"))
            .fix_by(format!("Write {grouped}"), edits)
    }

    /// `f (a, b)`, for `f a b`
    fn uncurried(&self, diagnostic: Diagnostic, callee: ExprId, argument: ExprId) -> Diagnostic {
        let item = self.item;
        let types = &self.program.model.types;
        let Expr::Tuple(parts) = item.expr(argument) else { return diagnostic };
        let results =
            std::iter::successors(Some(item.ty(callee)), |&ty| Some(types.signature(ty)?.1));
        if results.take(parts.len() + 1).count() <= parts.len() {
            return diagnostic;
        }
        let whole = item.range(argument);
        let mut edits = Vec::new();
        let mut done = item.range(callee).end();
        let mut text = String::from(" ");
        for &part in parts {
            let range = item.range(part);
            let is_atom = matches!(
                item.expr(part),
                Expr::Name(_)
                    | Expr::Integer(0..)
                    | Expr::String(_)
                    | Expr::Group(_)
                    | Expr::Tuple(_)
            );
            edits.push(Edit::new(
                TextRange::new(done, range.start()),
                text + if is_atom { "" } else { "(" },
            ));
            done = range.end();
            text = if is_atom { " " } else { ") " }.into();
        }
        edits.push(Edit::new(TextRange::new(done, whole.end()), text.trim_end()));
        let call = item.range(callee).cover(whole);
        let written =
            quoted(&super::repairs::rewritten(self.program, call, &edits).unwrap_or_default());
        if edits.iter().any(|edit| self.program.text()[edit.range].contains('/')) {
            // The edits would take a comment with them.
            edits.clear();
        }
        diagnostic
            .help(format!("it takes its arguments one at a time; write {written}"))
            .fix_by(format!("Write {written}"), edits)
    }
}
