//! Puts a thing together from its shape and its parts: the opposite of `Thing::take_apart`.

use super::{
    CasePattern, Context, Entry, Function, MatchCase, Name, Operator, Parameter, Shape, TermKind,
    Thing, Type, TypeKind, ValueKind, Variants,
};
use tfae_syntax::TextRange;

impl Shape {
    /// If a name or a whole list among `parts` is open, so is the result.
    pub(crate) fn with(self, parts: &[Thing]) -> Thing {
        self.assemble(parts).unwrap_or(Thing::Open)
    }

    fn assemble(self, parts: &[Thing]) -> Option<Thing> {
        let name = |at: usize| parts[at].name();
        let ty = |at: usize| parts[at].ty();
        let child = |at: usize| parts[at].term();
        let term = |kind: TermKind| Thing::Term(kind.at(TextRange::default()));
        let of_type = |kind: TypeKind| Thing::Type(kind.into());
        let value = |kind: ValueKind| Thing::Value(kind.into());
        Some(match self {
            Shape::Numeral => term(TermKind::Number(name(0)?)),
            Shape::Truth => {
                term(TermKind::Boolean(matches!(*parts[0].value(), ValueKind::Boolean(true))))
            }
            Shape::Exit => term(TermKind::Exit),
            Shape::Identifier => term(TermKind::Name(name(0)?)),
            Shape::Operation(rule) => {
                let operator = Operator::all().find(|it| it.rule == rule)?;
                term(TermKind::Operation(operator, parts.iter().map(Thing::term).collect()))
            }
            Shape::Lambda => term(TermKind::Lambda(parameters(&parts[0])?, child(1))),
            Shape::Call => term(TermKind::Call(child(0), list(&parts[1], Thing::term)?)),
            Shape::Val => term(TermKind::Val {
                name: name(0)?,
                annotation: None,
                value: child(1),
                rest: child(2),
            }),
            Shape::AnnotatedVal => term(TermKind::Val {
                name: name(0)?,
                annotation: Some(ty(1)),
                value: child(2),
                rest: child(3),
            }),
            Shape::Rec => {
                let value =
                    TermKind::Lambda(parameters(&parts[1])?, child(3)).at(TextRange::default());
                let function = Function {
                    name: name(0)?,
                    value,
                    result: annotation(&parts[2]),
                    body: child(3),
                };
                term(TermKind::Rec { functions: vec![function].into(), rest: child(4) })
            }
            Shape::If => term(TermKind::If(child(0), child(1), child(2))),
            Shape::TypeDef => term(TermKind::TypeDef {
                types: vec![(name(0)?, parts[1].variants()?)],
                rest: child(2),
            }),
            Shape::Match => term(TermKind::Match(child(0), rows(&parts[1], arm)?)),
            Shape::Record => term(TermKind::Record(fields(&parts[0], Thing::term)?)),
            Shape::Access => term(TermKind::Access(child(0), name(1)?)),
            Shape::TypeAbs => term(TermKind::Forall(vec![name(0)?], child(1))),
            Shape::TypeApp => term(TermKind::TypeApp(child(0), vec![ty(1)])),

            Shape::Number => of_type(TypeKind::Number),
            Shape::Boolean => of_type(TypeKind::Boolean),
            Shape::Top => of_type(TypeKind::Top),
            Shape::Bot => of_type(TypeKind::Bot),
            Shape::Function => of_type(TypeKind::Function(list(&parts[0], Thing::ty)?, ty(1))),
            Shape::RecordType => of_type(TypeKind::Record(fields(&parts[0], Thing::ty)?)),
            Shape::Forall => of_type(TypeKind::Forall(vec![name(0)?], ty(1))),

            Shape::True | Shape::False => value(ValueKind::Boolean(self == Shape::True)),
            Shape::Closure => value(ValueKind::Closure(child(0), parts[1].context())),
            Shape::Constructor => value(ValueKind::Constructor(name(0)?)),
            Shape::Variant => value(ValueKind::Variant(name(0)?, list(&parts[1], Thing::value)?)),
            Shape::RecordValue => value(ValueKind::Record(fields(&parts[0], Thing::value)?)),

            Shape::Empty => Thing::Context(Context::default()),
            Shape::Extension => {
                let entry = |it: &Thing| {
                    if let Thing::Entry(entry) = it { entry.clone() } else { Entry::Elided }
                };
                Thing::Context(parts[0].context().with_all(list(&parts[1], entry)?))
            }
            Shape::Typed => Thing::Entry(Entry::Typed(name(0)?, ty(1))),
            Shape::TypeName => Thing::Entry(Entry::TypeName(name(0)?)),
            Shape::Enum => Thing::Entry(Entry::Enum(name(0)?, parts[1].variants()?.into())),
            Shape::Bound => Thing::Entry(Entry::Value(name(0)?, parts[1].value())),
            Shape::Row => Thing::Row(parts.into()),
        })
    }
}

impl Thing {
    pub(crate) fn variants(&self) -> Option<Variants> {
        rows(self, |row| Some((row[0].name()?, list(&row[1], Thing::ty)?)))
    }
}

fn list<T>(thing: &Thing, item: impl Fn(&Thing) -> T) -> Option<Vec<T>> {
    (!thing.is_open()).then(|| thing.items().iter().map(item).collect())
}

fn rows<T>(thing: &Thing, row: impl Fn(&[Thing]) -> Option<T>) -> Option<Vec<T>> {
    list(thing, |it| row(it.items()))?.into_iter().collect()
}

fn fields<T>(thing: &Thing, content: impl Fn(&Thing) -> T) -> Option<Vec<(Name, T)>> {
    rows(thing, |row| Some((row[0].name()?, content(&row[1]))))
}

fn annotation(thing: &Thing) -> Option<Type> {
    (!matches!(thing, Thing::Open)).then(|| thing.ty())
}

fn parameters(thing: &Thing) -> Option<Vec<Parameter>> {
    rows(thing, |row| Some(Parameter { name: row[0].name()?, annotation: annotation(&row[1]) }))
}

fn arm(row: &[Thing]) -> Option<MatchCase> {
    let variables = list(&row[1], Thing::name)?.into_iter().collect::<Option<_>>()?;
    Some(MatchCase {
        pattern: CasePattern::Variant(row[0].name()?),
        variables,
        body: row[2].term(),
    })
}
