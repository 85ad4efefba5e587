//! The type arguments that an expression lacks, and how to write a type at a place.

use super::{ItemView, Program};
use crate::base::text::RESULT;
use crate::program::hir::{Expr, ExprId};
use crate::program::model::Printer;
use crate::program::types::Ty;
use tfae_syntax::{Convention, TextSize};

/// The type arguments that the polymorphic `expr` lacks, as far as its use determines them.
pub(crate) fn deduce_type_arguments(item: ItemView, expr: ExprId) -> Vec<Option<Ty>> {
    let types = &item.program.model.types;
    let Some((variables, mut pattern)) = types.quantified(item.ty(expr)) else {
        return Vec::new();
    };
    let mut solution = vec![None; variables.list.len()];
    let mut applied = expr;
    for parent in item.ancestors(expr).skip(1).take(64) {
        match (item.expr(parent), types.signature(pattern)) {
            (Expr::Group(_), _) => {}
            (Expr::Call { callee, arguments, .. }, Some((parameters, result)))
                if *callee == applied =>
            {
                for (&parameter, &argument) in parameters.iter().zip(arguments) {
                    types.deduce(parameter, item.ty(argument), &mut solution);
                }
                pattern = result;
            }
            _ => break,
        }
        applied = parent;
    }
    types.deduce(pattern, item.facts(applied).expected, &mut solution);
    types.deduce(pattern, item.facts(expr).expected, &mut solution);
    solution
}

/// `text`, which stands for `expr`, applied to types, with the parentheses that its place needs.
pub(crate) fn with_type_arguments(
    item: ItemView,
    expr: ExprId,
    text: &str,
    arguments: &[String],
) -> String {
    let juxtaposes = item.program.dialect().follows(Convention::Juxtaposition);
    let is_tight = matches!(
        item.expr(expr),
        Expr::Name(_) | Expr::Call { .. } | Expr::TypeApp(..) | Expr::Access(..)
    );
    let callee = if is_tight { text.into() } else { format!("({text})") };
    let applied =
        format!("{callee}{}[{}]", if juxtaposes { " " } else { "" }, arguments.join(", "));
    let parent = item.parent(expr).map(|parent| item.expr(parent));
    let is_argument = matches!(parent, Some(Expr::Call { callee, .. }) if *callee != expr);
    if juxtaposes && is_argument { format!("({applied})") } else { applied }
}

/// How to write `ty` at `expr`. `None` if it is unknown, huge, or names a type that is hidden there.
pub(crate) fn spelling(item: ItemView, ty: Ty, expr: ExprId) -> Option<String> {
    let model = &item.program.model;
    let text = Printer::new(model).print(ty, RESULT);
    let is_visible = |&part: &Ty| match model.types.head(part) {
        crate::program::types::Head::Named(def) => {
            model.lookup(item.facts(expr).scope, &model.defs[def].name, true) == Some(def)
        }
        _ => true,
    };
    let is_whole = !text.ends_with('…') && !model.types.has_unknown(ty);
    (is_whole && model.types.within([ty]).iter().all(is_visible)).then_some(text)
}

/// The type that the uses of the unannotated parameter at `offset` ask for.
pub(crate) fn likely_parameter_type(program: &Program, offset: TextSize) -> Option<String> {
    let (item, ident) = program.ident_at(offset)?;
    let def = item.meaning(ident)?;
    let at = program.def(def).origin?.place.expr;
    let number = program.dialect().spelling().number;
    let or_number = |ty| spelling(item, ty, at).unwrap_or_else(|| number.into());
    item.uses_of(def).take(64).find_map(|expr| {
        match item.parent(expr).map(|call| (call, item.expr(call))) {
            Some((call, Expr::Call { callee, arguments, .. })) if *callee == expr => {
                let parameters: Vec<String> =
                    arguments.iter().map(|&it| or_number(item.ty(it))).collect();
                let arrow = program.dialect().spelling().arrow;
                let result = or_number(item.facts(call).expected);
                let is_bare = arguments.len() == 1
                    && program.model.types.parts(item.ty(arguments[0])).is_empty();
                let [open, close] = if is_bare { ["", ""] } else { ["(", ")"] };
                Some(format!("{open}{}{close} {arrow} {result}", parameters.join(", ")))
            }
            _ => spelling(item, item.facts(expr).expected, at),
        }
    })
}
