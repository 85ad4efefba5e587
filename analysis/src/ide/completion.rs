//! Completion. A made-up name is typed at the cursor, and the Model says what it would be.

use super::{Category, Edit};
use crate::base::text::HINT;
use crate::ide::{category, edited, symbol_input};
use crate::program::coverage::{pattern_for, uncovered_variants};
use crate::program::hir::{Arm, ArmPattern, Expr, ExprId, IdentId, Role};
use crate::program::model::predefined::CONS;
use crate::program::model::{DefId, Printer, Scope};
use crate::program::types::{Head, Ty};
use crate::program::{ItemView, Program};
use rustc_hash::FxHashSet;
use tfae_syntax::{Convention, Dialect, Form, Kind, Lexer, TextRange, TextSize, size};

const PLACEHOLDER: &str = "zqx";
/// How many names are offered. Past it, the list depends on what has been typed.
const OFFERED: usize = 500;

#[derive(Debug, Default, PartialEq)]
pub struct Completions {
    /// The part of the word before the cursor, which an item replaces.
    pub range: TextRange,
    /// The best first.
    pub items: Vec<Completion>,
    pub is_incomplete: bool,
}

#[derive(Debug, PartialEq)]
pub struct Completion {
    pub label: String,
    pub category: Category,
    pub detail: Option<String>,
    /// What to insert where snippets are understood. Names in it need no escaping.
    pub snippet: Option<String>,
    /// Whether it has the type that the place asks for.
    pub fits: bool,
}

impl Completion {
    pub(crate) fn word(label: impl Into<String>, category: Category) -> Completion {
        Completion { label: label.into(), category, detail: None, snippet: None, fits: false }
    }
}

pub(crate) fn completions(program: &Program, offset: TextSize) -> Completions {
    if let Some(symbols) = symbol_input::completions(program.text(), offset)
        .filter(|_| program.dialect().on_paper().is_ok())
    {
        return symbols;
    }
    let before = &program.text()[..offset.into()];
    let start = before.trim_end_matches(is_in_name).len();
    let range = TextRange::new(size(start), offset);
    let prefix = &before[start..];
    // A name that is being typed into sound code says all that a made-up one would.
    let is_sound = |item: ItemView| program.parse.items()[item.index as usize].errors().is_empty();
    let is_typed = !prefix.is_empty()
        && program.ident_at(offset).is_some_and(|(item, ident)| {
            is_sound(item) && item.ident_range(ident).start() == range.start()
        });
    let probed =
        (!is_typed).then(|| edited(program, &[Edit::new(TextRange::empty(offset), PLACEHOLDER)]));
    let (probe, inside) =
        probed.as_ref().map_or((program, offset), |probe| (probe, offset + TextSize::new(1)));
    let parsed = &probe.parse.items()[probe.parse.item_at(inside)];
    // The lexer is asked, as a repair may have made the word into any token.
    let mut lexemes = Lexer::new(&probe.text()[parsed.range()], probe.dialect());
    let is_word = is_typed
        || lexemes
            .any(|it| it.kind.is_name() && (it.range + parsed.range().start()).contains(inside));
    let list = Completions { range, ..Completions::default() };
    if !is_word || prefix.starts_with(|first: char| first.is_ascii_digit()) {
        return list;
    }
    let item = probe.item(probe.parse.item_at(inside) as u32);
    let mut offers = Offers { item, printer: item.printer(), prefix, list };
    match probe.ident_at(inside) {
        Some((_, ident)) => offers.for_name(ident),
        None => offers.for_skipped_word(inside),
    }
    if !parsed.errors().is_empty() && !prefix.is_empty() {
        offers.put_keywords_first();
    }
    offers.list
}

/// Whether `character` can be part of a name, on paper too.
pub(crate) fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || character == '_'
        || character != 'λ' && ('α'..='ω').contains(&character)
        || ('₀'..='₉').contains(&character)
}

struct Offers<'a> {
    item: ItemView<'a>,
    printer: Printer<'a>,
    prefix: &'a str,
    list: Completions,
}

impl Offers<'_> {
    fn for_name(&mut self, ident: IdentId) {
        let item = self.item;
        let types = &self.item.program.model.types;
        let starts_pattern = |arm: &Arm| match arm.pattern {
            ArmPattern::Variant(head) | ArmPattern::Broken(Some(head)) => head == ident,
            pattern => pattern == ArmPattern::Any && arm.binders[0] == ident,
        };
        let matching = item.exprs().find(|&it| match item.expr(it) {
            Expr::Match { arms, .. } => arms.iter().any(starts_pattern),
            _ => false,
        });
        match (item.body.idents[ident].role, item.expr_of(ident), matching) {
            (.., Some(matching)) => self.variants(matching, item.ident_range(ident), ""),
            (Role::Type, ..) => self.names(item.ident_facts(ident).scope, true, Ty::UNKNOWN),
            (Role::Field, Some(access), _) => {
                let fields = types.fields(item.ty(item.expr(access).children()[0]));
                self.rank(
                    fields.iter().map(|field| field.1).collect(),
                    item.facts(access).expected,
                );
            }
            (Role::Value, Some(expr), _) => {
                self.values(item.facts(expr).scope, item.facts(expr).expected)
            }
            _ => {}
        }
    }

    /// Where the word is part of a syntax error, a keyword that starts with it may be what must come.
    fn put_keywords_first(&mut self) {
        let starts_so = |keyword: &Kind| {
            keyword.spelling().starts_with(self.prefix) && !keyword.is_type_keyword()
        };
        for keyword in Vec::from_iter(
            self.item.program.dialect().keywords().filter(starts_so).map(Kind::spelling),
        ) {
            self.list.items.retain(|it| it.label != keyword);
            self.list.items.insert(
                0,
                Completion { fits: true, ..Completion::word(keyword, Category::Keyword) },
            );
        }
    }

    /// A word where none may stand is likely the start of a keyword, or of a new case.
    fn for_skipped_word(&mut self, inside: TextSize) {
        let program = self.item.program;
        let at = TextRange::empty(inside);
        match program.expr_around(at) {
            Some((item, expr))
                if matches!(item.expr(expr), Expr::Match { .. })
                    && !program.dialect().follows(Convention::GeneralPatterns) =>
            {
                self.variants(expr, at, "case ");
                self.list.items.push(Completion::word("case", Category::Keyword));
            }
            Some((item, expr)) => self.values(item.facts(expr).scope, Ty::UNKNOWN),
            None => self.keywords(),
        }
    }

    fn values(&mut self, scope: Scope, expected: Ty) {
        self.names(scope, false, expected);
        self.keywords();
        let is_truth = |item: &Completion| {
            item.category == Category::Keyword && matches!(&*item.label, "true" | "false")
        };
        self.list
            .items
            .iter_mut()
            .filter(|item| is_truth(item))
            .for_each(|item| item.fits = expected == Ty::BOOLEAN);
        self.list.items.sort_by_key(|item| !item.fits);
    }

    fn names(&mut self, scope: Scope, of_types: bool, expected: Ty) {
        let model = &self.item.program.model;
        let mut seen = FxHashSet::default();
        let is_visible = |&def: &DefId| {
            let def = &model.defs[def];
            def.kind.is_type() == of_types && !def.name.is_empty() && seen.insert(def.name.as_str())
        };
        self.rank(model.chain(scope).filter(is_visible).collect(), expected);
    }

    /// Offers `defs`: those that fit first, then functions that give what fits, each in the order given.
    fn rank(&mut self, mut defs: Vec<DefId>, expected: Ty) {
        let program = self.item.program;
        let types = &self.item.program.model.types;
        if defs.len() > OFFERED {
            self.list.is_incomplete = true;
            defs.retain(|&def| {
                program
                    .def(def)
                    .name
                    .get(..self.prefix.len())
                    .is_some_and(|it| it.eq_ignore_ascii_case(self.prefix))
            });
        }
        let says_something = !matches!(types.head(expected), Head::Unknown | Head::Variable(_));
        let calls_to_fit = |def: DefId| {
            let results = std::iter::successors(Some(program.def(def).ty), |&ty| {
                Some(types.signature(types.unquantified(ty))?.1)
            });
            results
                .take(8)
                .position(|ty| says_something && types.seems_to_fit(ty, expected))
                .map_or(2, |calls| calls.min(1))
        };
        defs.sort_by_cached_key(|&def| calls_to_fit(def));
        for &id in defs.iter().take(OFFERED) {
            let def = program.def(id);
            let detail = (!def.kind.is_type()).then(|| self.printer.print(def.ty, HINT));
            self.list.items.push(Completion {
                detail,
                fits: calls_to_fit(id) == 0,
                ..Completion::word(def.name.as_str(), category(program, id))
            });
        }
    }

    /// The variants that `matching` lacks, for the pattern that starts with `word`.
    fn variants(&mut self, matching: ExprId, word: TextRange, keyword: &str) {
        let program = self.item.program;
        let rest = program.text()[word.end().into()..].trim_start_matches([' ', '\t']);
        for variant in uncovered_variants(self.item, matching).into_iter().take(OFFERED) {
            let name = program.def(variant).name.as_str();
            let variable = |index: usize, count| {
                if count == 1 { "${1:x}".into() } else { format!("${{{0}:x{0}}}", index + 1) }
            };
            let arrow = if rest.starts_with("=>") { "" } else { " => $0" };
            let snippet = format!("{keyword}{}{arrow}", pattern_for(program, variant, variable));
            self.list.items.push(Completion {
                detail: (variant != CONS)
                    .then(|| self.printer.print(program.def(variant).ty, HINT)),
                snippet: (!rest.starts_with('(')).then_some(snippet),
                fits: true,
                ..Completion::word(
                    format!("{keyword}{}", if name == "::" { "x :: xs" } else { name }),
                    Category::Constructor,
                )
            });
        }
    }

    fn keywords(&mut self) {
        let dialect = self.item.program.dialect();
        let keywords = dialect.keywords().filter(|keyword| !keyword.is_type_keyword());
        self.list.items.extend(
            keywords.clone().map(|keyword| Completion::word(keyword.spelling(), Category::Keyword)),
        );
        let lambda = if dialect.follows(Convention::Juxtaposition) {
            None
        } else if dialect.follows(Convention::Paper) && dialect.has(Form::Annotations) {
            Some(("λx:T.…", "λ${1:x}:${2:num}.$0"))
        } else if dialect.follows(Convention::Inference) {
            Some(("x => …", "${1:x} => $0"))
        } else {
            Some(("(x: T) => …", "(${1:x}: ${2:Number}) => $0"))
        };
        for (label, snippet) in
            keywords.filter_map(|keyword| snippet(keyword, dialect)).chain(lambda)
        {
            self.list.items.push(Completion {
                snippet: Some(snippet.into()),
                ..Completion::word(label, Category::Snippet)
            });
        }
    }
}

fn snippet(keyword: Kind, dialect: Dialect) -> Option<(&'static str, &'static str)> {
    let is_ml = dialect.follows(Convention::Juxtaposition);
    Some(match keyword {
        Kind::ValKw => ("val x = …;", "val ${1:x} = $2;$0"),
        Kind::DefKw if dialect.has(Form::Annotations) => {
            ("def f(x: T): T = …;", "def ${1:f}(${2:x}: ${3:Number}): ${4:Number} = $5;$0")
        }
        Kind::DefKw => ("def f(x) = …;", "def ${1:f}(${2:x}) = $3;$0"),
        Kind::IfKw if is_ml => ("if … then … else …", "if $1 then $2 else $0"),
        Kind::IfKw => ("if (…) … else …", "if ($1) $2 else $0"),
        Kind::EnumKw => ("enum A { … }", "enum ${1:A} {\n\tcase ${2:X}($3)\n};$0"),
        Kind::MatchKw => ("match { … }", "match {\n\tcase $0\n}"),
        Kind::ForallKw => ("forall[T] …", "forall[${1:T}] $0"),
        Kind::LetKw => ("let x = …;", "let ${1:x} = $2;$0"),
        Kind::FunKw => (
            "fun f (x : T) -> T = …;",
            "fun ${1:f} (${2:x} : ${3:Integer}) -> ${4:Integer} = $5;$0",
        ),
        Kind::DataKw => ("data T with con …;", "data ${1:T} with con ${2:C};$0"),
        Kind::TypeKw => ("type T = …;", "type ${1:T} = $2;$0"),
        Kind::CaseKw if is_ml => ("case … of { … }", "case $1 of\n\t{ $2 => $0 }"),
        Kind::TryKw => ("try … catch { … }", "try $1 catch { ${2:message} => $0 }"),
        Kind::ThrowKw => ("throw [T] …", "throw [${1:Integer}] \"$2\"$0"),
        _ => return None,
    })
}
