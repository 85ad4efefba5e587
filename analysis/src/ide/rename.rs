//! Rename. It is tried on a copy first, and refused if any name would then mean something else.

use super::{Edit, edited};
use crate::base::report::Code;
use crate::base::text::quoted;
use crate::ide::error_count;
use crate::ide::references::references;
use crate::program::diagnostics::all_diagnostics;
use crate::program::model::{DefId, DefKind};
use crate::program::{ItemView, Program};
use tfae_syntax::{Convention, Kind, Lexer, TextRange, TextSize};

pub(crate) fn prepare_rename(program: &Program, offset: TextSize) -> Result<TextRange, String> {
    renamable(program, offset).map(|(range, _)| range)
}

pub(crate) fn rename(
    program: &Program,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<Edit>, String> {
    let (_, def) = renamable(program, offset)?;
    let old_name = program.def(def).name.as_str();
    require_well_formed(program, old_name, new_name)?;
    let edits: Vec<Edit> =
        references(program, offset).iter().map(|it| Edit::new(it.range, new_name)).collect();
    if program.bodies.iter().any(|body| body.skipped.iter().any(|name| name == old_name)) {
        return Err(format!(
            "{} also stands in text with a syntax error, where it may be a use",
            quoted(old_name)
        ));
    }
    if program.def(def).kind == DefKind::Field && !program.is_correct() {
        let is_namesake = |item: ItemView, ident| {
            item.name(ident) == old_name
                && item.meaning(ident).is_none_or(|it| program.def(it).kind == DefKind::Field)
        };
        let namesakes: usize = program
            .items()
            .map(|item| item.idents().filter(|&it| is_namesake(item, it)).count())
            .sum();
        if namesakes > edits.len() {
            return Err(format!(
                "the program has errors, so not every use of the field {} can be accounted for",
                quoted(old_name)
            ));
        }
    }
    require_same_meaning(program, &edited(program, &edits), def, new_name)?;
    Ok(edits)
}

fn renamable(program: &Program, offset: TextSize) -> Result<(TextRange, DefId), String> {
    let (item, ident) = program.ident_at(offset).ok_or("there is no name here")?;
    let name = quoted(item.name(ident));
    match item.meaning(ident) {
        None => Err(format!("{name} has no known definition, so its uses cannot be accounted for")),
        Some(def) if program.def(def).origin.is_none() => Err(format!("{name} is predefined")),
        Some(def) => Ok((item.ident_range(ident), def)),
    }
}

fn require_well_formed(program: &Program, old_name: &str, new_name: &str) -> Result<(), String> {
    let dialect = program.dialect();
    let shown = quoted(new_name);
    let has_capitals = dialect.follows(Convention::Capitals);
    let only_token = Lexer::new(new_name, dialect)
        .next()
        .filter(|it| usize::from(it.range.len()) == new_name.len());
    let is_upper = has_capitals && old_name.starts_with(char::is_uppercase);
    let is_predefined = || {
        program
            .model
            .defs
            .0
            .iter()
            .take_while(|def| def.origin.is_none())
            .any(|def| def.name == new_name && def.previous.is_some())
    };
    match only_token
        .filter(|it| new_name.is_ascii() || it.is_well_formed_name())
        .map(|token| token.kind)
    {
        Some(kind) if kind.is_keyword() => {
            Err(format!("{shown} is a keyword of {}", dialect.title()))
        }
        Some(Kind::Name | Kind::Wildcard) if is_upper => Err(format!(
            "{shown} is not a name for a type or constructor: those start with a capital"
        )),
        Some(Kind::UpperName) if !is_upper => Err(format!(
            "{shown} is not a name for a value or type variable: those start in lower case"
        )),
        Some(Kind::Name | Kind::UpperName) if is_predefined() && new_name != old_name => {
            Err(format!("{shown} is a predefined name"))
        }
        Some(Kind::Name | Kind::UpperName) if !(has_capitals && new_name.starts_with('_')) => {
            Ok(())
        }
        _ => {
            Err(format!("{shown} is not a name: a name is a letter, then letters, digits and `_`"))
        }
    }
}

fn require_same_meaning(
    program: &Program,
    renamed: &Program,
    def: DefId,
    new_name: &str,
) -> Result<(), String> {
    let shown = quoted(new_name);
    if renamed.model.idents.len() != program.model.idents.len() {
        return Err(format!("{shown} would be read as a keyword in one of its places"));
    }
    let clash = all_diagnostics(renamed).iter().find(|it| {
        matches!(it.code, Code::Repeated | Code::TypeInScope)
            && &renamed.text()[it.range] == new_name
    });
    let has_new_error = error_count(renamed) > error_count(program);
    if let Some(clash) = clash.filter(|_| has_new_error) {
        return Err(format!("the name {shown} is taken: {}", clash.headline));
    }
    let before = program.items().flat_map(|item| item.idents().map(move |ident| (item, ident)));
    let mut changed = before.zip(&renamed.model.idents).filter(|((item, ident), after)| {
        identity(program, item.meaning(*ident)) != identity(renamed, after.def)
    });
    if let Some(((item, ident), _)) = changed.next() {
        let (line, _) = program.position(item.ident_range(ident).start());
        return Err(if item.meaning(ident) == Some(def) {
            format!("the use on line {line} would be captured by another {shown}")
        } else {
            format!("it would capture the {shown} on line {line}, which means something else")
        });
    }
    if has_new_error {
        Err(format!("with {shown} the program would have a new error"))
    } else {
        Ok(())
    }
}

/// Tells a definition from the others, in two programs that differ only in names.
fn identity(
    program: &Program,
    def: Option<DefId>,
) -> Option<Result<(u32, crate::program::hir::IdentId), DefId>> {
    def.map(|def| {
        program.def(def).origin.map(|origin| (origin.place.item, origin.ident)).ok_or(def)
    })
}
