//! Gives each section of a worksheet its language and its rules.

use super::Purpose;
use crate::base::report::{Code, Diagnostic};
use crate::rules::notation::Read;
use crate::rules::{Block, RuleBook};
use crate::terms::Rule;
use crate::worksheet::{Heading, Marking, Section, Source};
use tfae_syntax::worksheet::Kind;
use tfae_syntax::{Dialect, Language, TextRange};

/// Without a `dialect`, the leading comment names it. `marking` adds to the file's own modes.
pub(crate) fn by_own_rules(
    source: &Source,
    dialect: Option<Dialect>,
    marking: Marking,
    purpose: Purpose,
) -> Vec<Section> {
    let marking = source.marking.plus(marking);
    let dialect = dialect_of(source, dialect);
    let fallback = Dialect::from(Language::Tfae).on_paper().unwrap_or(Language::Tfae.into());
    let mut sections = Vec::<Section>::new();
    for (index, node) in source.sections().enumerate() {
        let heading = index.checked_sub(1).map(|it| &source.headings[it]);
        let own = heading
            .and_then(|it| it.dialect)
            .or(dialect.as_ref().ok().copied())
            .unwrap_or(fallback);
        let mut section =
            Section::unread(source, node, RuleBook::new(own, marking.is_strict), marking);
        let shared = sections.first();
        if heading.is_some_and(|it| it.is_faulty) || shared.is_some_and(|it| it.is_refused) {
            section.is_refused = true;
        } else if let Err(error) =
            dialect.clone().and_then(|_| section.change_rules(source, heading.zip(shared)))
        {
            section.refuse(*error);
        }
        sections.push(section.resolved(source, node, shared, purpose));
    }
    sections
}

fn dialect_of(source: &Source, given: Option<Dialect>) -> Read<Dialect> {
    let unnamed = (TextRange::default(), Ok(Language::Tfae.into()));
    let (comment, named) = Dialect::leading_comment(source.text()).unwrap_or(unnamed);
    let on_paper = given
        .map_or(named, Ok)
        .and_then(|it| it.on_paper().or(Err("worksheets are for the six course languages")));
    on_paper.map_err(|reason| Diagnostic::new(Code::NoSuchSum, comment, reason).into())
}

impl Section {
    /// A question has its heading, and what stands before the first.
    fn change_rules(
        &mut self,
        source: &Source,
        question: Option<(&Heading, &Section)>,
    ) -> Read<()> {
        let text = source.text();
        for block in &self.rules {
            let signs = source.signs_in(block.range).iter();
            self.holes.extend(signs.filter(|it| it.kind == Kind::Open).map(|it| it.range));
            if block.is_open() {
                self.has_open_rule = true;
            } else {
                self.book.change(text, block)?;
            }
        }
        let Some((heading, shared)) = question else { return Ok(()) };
        let rule = |block: &Block| Rule::named(&text[block.name]);
        for block in
            shared.rules.iter().filter(|it| !self.rules.iter().any(|own| rule(own) == rule(it)))
        {
            if block.is_open() {
                self.has_open_rule = true;
            } else if let Err(error) = self.book.change(text, block) {
                let problem = format!(
                    "a rule that is changed before the first question does not suit this one: {}",
                    error.headline
                );
                return Err(Diagnostic::new(error.code, heading.range, problem).into());
            }
        }
        Ok(())
    }
}
