//! Where a function's parameters were written: for the place that caused an expectation, and for
//! the names in signature help.

use crate::program::ItemView;
use crate::program::hir::{Expr, ExprId, FunctionDef, Param, Params, TypeExpr, TypeExprId};
use crate::program::model::{DefId, DefKind};
use tfae_syntax::TextRange;

/// How many definitions and calls are followed before giving up.
const PATIENCE: u32 = 64;

/// The text that a type comes from.
#[derive(Clone, Copy)]
pub(crate) struct TypeSource<'a> {
    item: ItemView<'a>,
    shape: SourceForm<'a>,
}

#[derive(Clone, Copy)]
enum SourceForm<'a> {
    Lambda(&'a [Param], ExprId),
    Forall(ExprId),
    /// A function's header, from this part on.
    Header(&'a FunctionDef, usize),
    TypeExpr(TypeExprId),
    Constructor(&'a [TypeExprId]),
}

pub(crate) struct DeclaredParameter<'a> {
    pub(crate) name: Option<&'a str>,
    /// Its annotation, or failing that its name.
    pub(crate) range: TextRange,
}

impl<'a> TypeSource<'a> {
    pub(crate) fn of(item: ItemView<'a>, expr: ExprId) -> Option<TypeSource<'a>> {
        TypeSource::of_expr(item, expr, &mut { PATIENCE })
    }

    fn of_expr(item: ItemView<'a>, expr: ExprId, patience: &mut u32) -> Option<TypeSource<'a>> {
        *patience = patience.checked_sub(1)?;
        let shape = match item.expr(item.body.result_of(expr)) {
            Expr::Lambda(parameters, body) => SourceForm::Lambda(parameters, *body),
            Expr::Forall(_, body) => SourceForm::Forall(*body),
            Expr::Name(name) | Expr::Access(_, name) => {
                return TypeSource::of_def(item, item.meaning(*name)?, patience);
            }
            Expr::Call { callee, .. } | Expr::TypeApp(callee, _) => {
                let callee = TypeSource::of_expr(item, *callee, patience)?;
                let keeps_fields = matches!(callee.shape, SourceForm::Constructor(_));
                return if keeps_fields { Some(callee) } else { callee.result(patience) };
            }
            _ => return None,
        };
        Some(TypeSource { item, shape })
    }

    fn of_def(from: ItemView<'a>, def: DefId, patience: &mut u32) -> Option<TypeSource<'a>> {
        let (item, origin) = from.program.origin(def)?;
        let shape =
            match (from.program.def(def).kind, origin.annotation, item.expr(origin.place.expr)) {
                (_, Some(annotation), _) => SourceForm::TypeExpr(annotation),
                (DefKind::Value, _, Expr::Val { value, .. }) => {
                    return TypeSource::of_expr(item, *value, patience);
                }
                (DefKind::Field, _, Expr::Record(fields)) => {
                    let at = fields.binary_search_by_key(&origin.ident, |field| field.0).ok()?;
                    return TypeSource::of_expr(item, fields[at].1, patience);
                }
                (DefKind::Function { .. }, ..) => {
                    return TypeSource::header(item, item.function(origin)?, 0, patience);
                }
                (DefKind::Constructor { .. }, _, Expr::Data(group)) => {
                    let variants = &group[..group.partition_point(|data| data.name < origin.ident)]
                        .last()?
                        .variants;
                    SourceForm::Constructor(
                        &variants
                            [variants.binary_search_by_key(&origin.ident, |it| it.name).ok()?]
                        .fields,
                    )
                }
                _ => return None,
            };
        Some(TypeSource { item, shape })
    }

    fn header(
        item: ItemView<'a>,
        function: &'a FunctionDef,
        part: usize,
        patience: &mut u32,
    ) -> Option<TypeSource<'a>> {
        let shape = match function.result {
            _ if part < function.header.len() => SourceForm::Header(function, part),
            Some(result) => SourceForm::TypeExpr(result),
            None => return TypeSource::of_expr(item, function.body, patience),
        };
        Some(TypeSource { item, shape })
    }

    /// What is left after one application, to values or to types.
    pub(crate) fn applied(self) -> Option<TypeSource<'a>> {
        self.result(&mut { PATIENCE })
    }

    fn result(self, patience: &mut u32) -> Option<TypeSource<'a>> {
        match self.shape {
            SourceForm::Lambda(_, body) | SourceForm::Forall(body) => {
                TypeSource::of_expr(self.item, body, patience)
            }
            SourceForm::Header(function, part) => {
                TypeSource::header(self.item, function, part + 1, patience)
            }
            SourceForm::TypeExpr(written) => match self.item.body.type_exprs[written].type_expr {
                TypeExpr::Function(_, rest) | TypeExpr::Forall(_, rest) => {
                    Some(TypeSource { shape: SourceForm::TypeExpr(rest), ..self })
                }
                _ => None,
            },
            SourceForm::Constructor(_) => None,
        }
    }

    /// The parameter at `index` of the next application to values.
    pub(crate) fn parameter(self, index: usize) -> Option<DeclaredParameter<'a>> {
        let item = self.item;
        let named = |parameters: &[Param]| {
            let Param { name, annotation } = *parameters.get(index)?;
            let range = annotation.map_or(item.ident_range(name), |it| item.type_expr_range(it));
            Some(DeclaredParameter { name: Some(item.name(name)), range })
        };
        let nameless = |types: &[TypeExprId]| {
            Some(DeclaredParameter { name: None, range: item.type_expr_range(*types.get(index)?) })
        };
        match self.shape {
            SourceForm::Lambda(parameters, _) => named(parameters),
            SourceForm::Header(function, part) => match &function.header[part] {
                Params::Values(parameters) => named(parameters),
                Params::Types(_) => None,
            },
            SourceForm::TypeExpr(written) => match &item.body.type_exprs[written].type_expr {
                TypeExpr::Function(parameters, _) => nameless(parameters),
                _ => None,
            },
            SourceForm::Constructor(fields) => nameless(fields),
            SourceForm::Forall(_) => None,
        }
    }
}
