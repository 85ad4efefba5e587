//! Quick fixes.

use super::{Action, ActionKind, Edit};
use crate::diagnostics::{TypeError, TypeErrorKind, quoted};
use crate::hir::{Expr, ExprId};
use crate::item_view::ItemView;
use crate::model::DefId;
use crate::types::{Head, Ty};
use crate::{Analysis, Code, Diagnostic};
use tfae_syntax::{Language, TextRange, line_ending, size};

impl Analysis {
    fn type_error(&self, diagnostic: &Diagnostic) -> Option<&TypeError> {
        Some(&self.model.errors[diagnostic.type_error?])
    }

    /// Where the cursor may be for the fix of `diagnostic` to be offered.
    pub(super) fn reach(&self, diagnostic: &Diagnostic) -> TextRange {
        match self.type_error(diagnostic) {
            Some(TypeError { step, kind: TypeErrorKind::MissingCases { .. }, .. }) => {
                self.item(step.item).range(step.expr)
            }
            // A missing token has no text to put the cursor on.
            _ if diagnostic.range.is_empty() => self
                .lines
                .line_range(self.lines.line_of(diagnostic.range.start()))
                .cover(diagnostic.range),
            _ => diagnostic.range,
        }
    }

    pub(super) fn fix<'a>(&'a self, diagnostic: &'a Diagnostic) -> Option<Action<'a>> {
        let (title, edits) = match (&diagnostic.fix, self.type_error(diagnostic)) {
            (Some(mend), _) => {
                let text = (diagnostic.code == Code::UntypedParameter)
                    .then(|| self.with_likely_type(mend.range, &mend.text))
                    .flatten();
                (
                    mend.title.clone(),
                    vec![Edit::new(mend.range, text.unwrap_or_else(|| mend.text.clone()))],
                )
            }
            (None, Some(type_error)) => {
                let (item, step) = (self.item(type_error.item), type_error.step.expr);
                match type_error.kind {
                    TypeErrorKind::MissingCases { .. } => item.add_missing_cases(step)?,
                    TypeErrorKind::Unreachable { arm, .. } => item.remove_arm(step, arm)?,
                    TypeErrorKind::MissingTypeArguments(expr) => {
                        item.supply_type_arguments(expr)?
                    }
                    TypeErrorKind::Unused(def) => self.remove_unused(def)?,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(Action { title, kind: ActionKind::QuickFix, edits, fixes: Some(diagnostic) })
    }

    /// `annotated`, a parameter with the default type, with the type that its first use asks for.
    fn with_likely_type(&self, parameter: TextRange, annotated: &str) -> Option<String> {
        let (item, ident) = self.ident_at(parameter.start())?;
        let expected = item
            .uses_of(item.meaning(ident)?)
            .map(|expr| item.facts(expr).expected)
            .find(|&ty| ty != Ty::UNKNOWN)?;
        let ty = item.spelling(expected, self.def(item.meaning(ident)?).origin?.place.expr)?;
        let (name, _) = annotated.split_once(": ")?;
        Some(format!("{name}: {ty}{}", if annotated.ends_with(')') { ")" } else { "" }))
    }

    fn remove_unused(&self, def: DefId) -> Option<(String, Vec<Edit>)> {
        let (item, origin) = self.origin(def)?;
        let (name, definition) = (item.name(origin.ident), origin.place.expr);
        let removal = match item.expr(definition) {
            Expr::Functions(group) if group.len() > 1 => {
                let index = group.iter().position(|function| function.name == origin.ident)?;
                let (own, [before, after]) =
                    (group[index].range, [index.max(1) - 1, index + 1].map(|it| group.get(it)));
                let range = if index == 0 {
                    TextRange::new(own.start(), after?.range.start())
                } else {
                    TextRange::new(before?.range.end(), own.end())
                };
                Some(vec![Edit::new(range + item.start, "")])
            }
            _ => item.is_total(definition).then(|| item.splice(item.removal(definition))),
        };
        if let Some(edits) = removal.filter(|edits| self.keeps_type(edits)) {
            return Some((format!("Remove the unused {}", quoted(name)), edits));
        }
        // Its value may have an effect, so only the name goes.
        let silent =
            if self.language() == Language::Flang { "_".into() } else { format!("_{name}") };
        let range = item.ident_range(origin.ident);
        let edits = if silent == "_" {
            vec![Edit::new(range, "_")]
        } else {
            self.rename(range.start(), &silent).ok()?
        };
        self.keeps_type(&edits).then(|| (format!("Rename to {}", quoted(&silent)), edits))
    }
}

impl ItemView<'_> {
    fn add_missing_cases(self, matching: ExprId) -> Option<(String, Vec<Edit>)> {
        let analysis = self.analysis;
        let Expr::Match { arms, .. } = self.expr(matching) else { return None };
        let (last, flang) =
            (arms.last()?.range + self.start, analysis.language() == Language::Flang);
        let separator = match analysis.lines.starts_line(last.start()) {
            true => format!(
                "{}{}",
                line_ending(analysis.text()),
                analysis.lines.indentation(last.start())
            ),
            false => if flang { " " } else { "; " }.into(),
        };
        let body =
            self.placeholder(self.ty(matching), matching, 3).unwrap_or_else(|| "todo".into());
        let arm = |&variant: &DefId| match analysis.blank_pattern(variant) {
            pattern if flang => format!("{separator}{{ {pattern} => {body} }}"),
            pattern => format!("{separator}case {pattern} => {body} /* TODO */"),
        };
        let text: String = self.uncovered_variants(matching).iter().map(arm).collect();
        Some(("Add the missing cases".into(), vec![Edit::new(TextRange::empty(last.end()), text)]))
    }

    /// Some expression of type `ty` that can stand at `at`, of at most this `depth`.
    fn placeholder(self, ty: Ty, at: ExprId, depth: u32) -> Option<String> {
        let model = &self.analysis.model;
        let is_visible = |def: DefId| {
            model.lookup(self.facts(at).scope, &model.defs[def].name, false) == Some(def)
        };
        let all = |types: &[Ty]| {
            types
                .iter()
                .map(|&ty| self.placeholder(ty, at, depth.checked_sub(1)?))
                .collect::<Option<Vec<_>>>()
        };
        match (ty, model.types.head(ty), model.types.signature(ty)) {
            _ if model.language == Language::Flang => {
                Some(format!("throw [{}] \"TODO\"", self.spelling(ty, at)?))
            }
            (Ty::NUMBER, ..) => Some("0".into()),
            (Ty::BOOLEAN, ..) => Some("false".into()),
            (_, _, Some((parameters, result))) => {
                let parameter = |(index, &ty): (usize, &Ty)| {
                    Some(format!("_{}: {}", index + 1, self.spelling(ty, at)?))
                };
                let parameters =
                    parameters.iter().enumerate().map(parameter).collect::<Option<Vec<_>>>()?;
                Some(format!("({}) => {}", parameters.join(", "), all(&[result])?[0]))
            }
            (_, Head::Named(data), _) => {
                let simplest = model
                    .variants_of(data)
                    .iter()
                    .copied()
                    .take(16)
                    .filter(|&it| is_visible(it))
                    .min_by_key(|&it| {
                        (model.fields_of(it).contains(&ty), model.fields_of(it).len())
                    })?;
                let fields = Some(model.fields_of(simplest)).filter(|fields| fields.len() <= 16)?;
                Some(format!("{}({})", model.defs[simplest].name, all(fields)?.join(", ")))
            }
            _ => None,
        }
    }

    fn remove_arm(self, matching: ExprId, index: usize) -> Option<(String, Vec<Edit>)> {
        let Expr::Match { arms, .. } = self.expr(matching) else { return None };
        let (range, text) = (arms[index].range + self.start, self.analysis.text());
        let flang = self.analysis.language() == Language::Flang;
        let rest = &text[range.end().into()..];
        let after = rest.trim_start().strip_prefix(';').filter(|_| !flang).unwrap_or(rest);
        let range =
            self.analysis.with_its_blanks(range.cover_offset(size(text.len() - after.len())));
        Some((
            if flang { "Remove the unreachable rule" } else { "Remove the repeated case" }.into(),
            vec![Edit::new(range, "")],
        ))
    }

    fn supply_type_arguments(self, expr: ExprId) -> Option<(String, Vec<Edit>)> {
        let arguments =
            self.deduce_type_arguments(expr).into_iter().map(|ty| self.spelling(ty?, expr));
        let arguments = arguments.collect::<Option<Vec<String>>>()?;
        let range = self.range(expr);
        let edit = Edit::new(
            range,
            self.with_type_arguments(expr, &self.analysis.text()[range], &arguments),
        );
        Some((
            format!("Supply the type arguments {}", quoted(&format!("[{}]", arguments.join(", ")))),
            vec![edit],
        ))
    }
}
