//! The names of expressions in a program. A variable that the program or the context binds hides one.

use super::{Glossary, NameSort, NameUse, Read, Reader};
use crate::program::hir::{Body, Expr, ExprId, IdentId, Params, Role};
use crate::terms::{Context, NamedTerms, TermKind};
use rustc_hash::FxHashMap;
use tfae_syntax::TextSize;
use tfae_syntax::worksheet::is_name_of_expression;

/// Whether a free variable with this name is meant as the name of something.
fn is_meant_as_name(glossary: &Glossary, variable: &str) -> bool {
    let is_defined = glossary.spelled(variable).is_some_and(|it| it.sort != NameSort::Tree);
    is_defined || variable != "e" && is_name_of_expression(variable)
}

impl Reader<'_> {
    /// What each name in `body` stands for. One that is unknown, or of another sort, is left open.
    pub(super) fn named_expressions(
        &mut self,
        body: &Body,
        start: TextSize,
        context: &Context,
    ) -> Read<NamedTerms> {
        let mut named = NamedTerms::default();
        let Some(glossary) = self.glossary else { return Ok(named) };
        if !body
            .idents
            .values()
            .any(|it| it.role == Role::Value && is_meant_as_name(glossary, &it.text))
        {
            return Ok(named);
        }
        let mut variables = FreeVariables { body, bound: FxHashMap::default(), free: Vec::new() };
        variables.visit(body.root);
        for ident in variables.free.into_iter().map(|it| &body.idents[it]) {
            let range = ident.range + start;
            if !is_meant_as_name(glossary, &ident.text) {
                continue;
            }
            match glossary.binds(context, &ident.text) {
                Some(true) => continue,
                Some(false) => {}
                None => {
                    return self
                        .error(range, "the contexts are too large to see what this name means");
                }
            }
            let meaning = glossary.meaning(&ident.text).cloned();
            let term = meaning.as_ref().and_then(|it| glossary.expressions.get(&it.name)).cloned();
            named.insert(range, term.unwrap_or_else(|| TermKind::Missing.at(range)));
            self.found.uses.push(NameUse { range, sort: NameSort::Expression, meaning });
        }
        Ok(named)
    }
}

struct FreeVariables<'b> {
    body: &'b Body,
    /// How many binders of each name are around the place that is visited.
    bound: FxHashMap<&'b str, usize>,
    free: Vec<IdentId>,
}

impl FreeVariables<'_> {
    fn visit(&mut self, id: ExprId) {
        let expr = &self.body.exprs[id].expr;
        if let Expr::Name(name) = *expr {
            if self.bound.get(self.body.idents[name].text.as_str()).is_none_or(|&count| count == 0)
            {
                self.free.push(name);
            }
        } else if let Expr::Lambda(parameters, body) = expr {
            self.visit_under(&Vec::from_iter(parameters.iter().map(|it| it.name)), *body);
        } else if let Expr::Match { subject, arms, .. } = expr {
            self.visit(*subject);
            arms.iter().for_each(|arm| self.visit_under(&arm.binders, arm.body));
        } else if let Expr::Functions(group) = expr {
            for function in group {
                let mut names = vec![function.name];
                for part in &function.header {
                    if let Params::Values(parameters) = part {
                        names.extend(parameters.iter().map(|it| it.name));
                    }
                }
                self.visit_under(&names, function.body);
            }
        } else {
            // In a sequence, each definition binds its names for the parts after it.
            let mut defined = Vec::new();
            for part in expr.children() {
                self.visit(part);
                let names = defined_by(&self.body.exprs[part].expr);
                self.bind(&names);
                defined.extend(names);
            }
            self.unbind(&defined);
        }
    }

    fn visit_under(&mut self, names: &[IdentId], id: ExprId) {
        self.bind(names);
        self.visit(id);
        self.unbind(names);
    }

    fn bind(&mut self, names: &[IdentId]) {
        for &name in names {
            *self.bound.entry(&self.body.idents[name].text).or_default() += 1;
        }
    }

    fn unbind(&mut self, names: &[IdentId]) {
        for &name in names {
            *self.bound.entry(&self.body.idents[name].text).or_default() -= 1;
        }
    }
}

fn defined_by(definition: &Expr) -> Vec<IdentId> {
    if let Expr::Val { name, .. } = definition {
        vec![*name]
    } else if let Expr::Functions(group) = definition {
        group.iter().map(|it| it.name).collect()
    } else if let Expr::Data(group) = definition {
        group.iter().flat_map(|it| &it.variants).map(|it| it.name).collect()
    } else {
        Vec::new()
    }
}
