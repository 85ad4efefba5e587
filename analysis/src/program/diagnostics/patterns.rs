//! The wording of problems with patterns and with sets of cases.

use super::{Code, Diagnostic, Wording, quoted};
use crate::base::text::{counted, listed};
use crate::program::coverage::{blank_pattern, pattern_for};
use crate::program::model::{DefId, DefKind};
use crate::program::types::Ty;
use tfae_syntax::{Convention, TextRange};

impl Wording<'_> {
    pub(super) fn pattern_mismatch(
        &mut self,
        subject: Ty,
        constructor: Option<DefId>,
        parts: usize,
    ) -> Diagnostic {
        let found = self.ty(subject);
        let Some(DefKind::Constructor { of }) = constructor.map(|it| self.program.def(it).kind)
        else {
            return self.say(
                Code::PatternMismatch,
                format!("this pattern is for a tuple of {parts}, but the value is {found}"),
            );
        };
        let headline = format!("this pattern is for {}, but the value is {found}", self.name(of));
        let diagnostic = self.say(Code::PatternMismatch, headline);
        match self
            .namesakes(subject, self.program.model.types.unquantified(self.program.def(of).ty))
        {
            Some(namesakes) => self.telling_apart(diagnostic, namesakes),
            None => constructor
                .into_iter()
                .fold(diagnostic, |diagnostic, it| self.with_def(diagnostic, it)),
        }
    }

    pub(super) fn pattern_arity(&mut self, constructor: DefId, found: usize) -> Diagnostic {
        let name = self.name(constructor);
        let fields = self.program.model.fields_of(constructor).len();
        let headline = format!(
            "{name} holds {}, but this pattern has {}",
            counted(fields, "value"),
            counted(found, "variable")
        );
        let variable =
            |index, count| if count == 1 { "x".into() } else { format!("x{}", index + 1) };
        let diagnostic = self.with_def(self.say(Code::PatternArity, headline), constructor);
        if fields > 16 {
            return diagnostic;
        }
        diagnostic
            .help(format!("write {}", quoted(&pattern_for(self.program, constructor, variable))))
    }

    pub(super) fn missing_cases(
        &mut self,
        data: DefId,
        some: &[DefId],
        count: usize,
    ) -> Diagnostic {
        let pattern = |&it: &DefId| match self.program.model.fields_of(it).len() {
            ..=16 => quoted(&blank_pattern(self.program, it)),
            _ => self.name(it),
        };
        let missing = listed(some.iter().map(pattern), count);
        let (headline, help) = if self.program.dialect().follows(Convention::GeneralPatterns) {
            (
                format!("this `case` has no rule for {missing}"),
                "add what is missing, or a last rule `{ _ => … }`".into(),
            )
        } else {
            (
                format!("this `match` has no case for {missing}"),
                format!("every variant of {} needs a case", self.name(data)),
            )
        };
        let declared = |diagnostic: Diagnostic, &it: &DefId| {
            diagnostic.related(self.program.name_range(it), "not covered")
        };
        some.iter().fold(self.say(Code::MissingCases, headline).help(help), declared)
    }

    pub(super) fn unreachable(&mut self, covered_by: &[TextRange]) -> Diagnostic {
        let pattern = quoted(&self.program.excerpt(self.range, 30));
        let (headline, label) = if self.program.dialect().follows(Convention::GeneralPatterns) {
            (
                format!("no value can reach the rule for {pattern}: earlier rules cover them all"),
                "this rule comes first",
            )
        } else {
            (
                format!("the case {pattern} is repeated: each variant has exactly one"),
                "the first is here",
            )
        };
        let earlier = |diagnostic: Diagnostic, &range: &TextRange| {
            diagnostic.related(range + self.item.start, label)
        };
        covered_by.iter().fold(self.say(Code::Unreachable, headline), earlier)
    }
}
