//! The matcher: what each variable of a rule stands for in one use of it.

use super::types::is_monotype;
use super::{Engine, Need, Pattern, Premise, Repeat, Schema, Sort};
use crate::base::text::counted;
use crate::terms::Part;
use crate::terms::{Name, Thing, Type, ValueKind};
use smallvec::SmallVec;
use std::ops::Range;
use tfae_syntax::Convention;

/// The part of a step that gave a variable its meaning.
#[derive(Clone, Copy)]
pub(crate) struct Provenance {
    pub(super) premise: Option<usize>,
    pub(super) part: Part,
    /// Higher for a part that was matched later.
    time: usize,
}

#[derive(Clone, Default)]
enum BoundThing {
    #[default]
    Empty,
    One(Thing, Provenance),
    Many(Vec<BoundThing>),
}

/// A place in the repetitions: the i of a family, and the index in a plural.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    family: usize,
    plural: usize,
}

#[derive(Clone)]
pub(crate) struct Bindings<'s> {
    pub(crate) schema: &'s Schema,
    slots: SmallVec<[BoundThing; 8]>,
    /// The n of `e₁, …, eₙ`.
    count: Option<usize>,
    pub(crate) place: Place,
    origin: Provenance,
    /// If wanted: each two types that one variable has stood for.
    pub(super) compared: Option<Vec<[Type; 2]>>,
}

impl<'s> Bindings<'s> {
    pub(crate) fn new(schema: &'s Schema) -> Self {
        let origin = Provenance { premise: None, part: Part::Subject, time: 0 };
        let slots = schema.variables.iter().map(|_| BoundThing::Empty).collect();
        Bindings { schema, slots, count: None, place: Place::default(), origin, compared: None }
    }

    /// Says where the things that are matched next are written.
    pub(super) fn read_from(&mut self, premise: Option<usize>, part: Part) {
        self.origin = Provenance { premise, part, time: self.origin.time + 1 };
    }

    /// The origin of the variable in `patterns` that was bound last.
    pub(super) fn origin_of(&self, patterns: &[Pattern]) -> Provenance {
        let slots =
            patterns.iter().flat_map(Pattern::variables).filter_map(|it| self.slot(it, true));
        let origins = slots.filter_map(|slot| {
            if let BoundThing::One(_, origin) = slot { Some(*origin) } else { None }
        });
        origins.max_by_key(|it| it.time).unwrap_or(Provenance {
            premise: None,
            part: Part::Subject,
            time: 0,
        })
    }

    /// The indexes that lead to the current meaning of `variable`, or else to the whole of a plural.
    fn path(&self, variable: usize, into_plural: bool) -> impl Iterator<Item = usize> + use<> {
        let variable = &self.schema.variables[variable];
        let family = variable.is_family.then_some(self.place.family);
        family.into_iter().chain((variable.is_plural && into_plural).then_some(self.place.plural))
    }

    fn slot(&self, variable: usize, into_plural: bool) -> Option<&BoundThing> {
        let mut slot = &self.slots[variable];
        for index in self.path(variable, into_plural) {
            let BoundThing::Many(all) = slot else { return None };
            slot = all.get(index)?;
        }
        Some(slot)
    }

    fn slot_mut(&mut self, variable: usize, into_plural: bool) -> &mut BoundThing {
        let path = self.path(variable, into_plural);
        path.fold(&mut self.slots[variable], |slot, index| &mut slot.at_least(index + 1)[index])
    }

    pub(crate) fn get(&self, variable: usize) -> Option<&Thing> {
        if let BoundThing::One(thing, _) = self.slot(variable, true)? { Some(thing) } else { None }
    }

    pub(crate) fn set(&mut self, variable: usize, thing: Thing) {
        *self.slot_mut(variable, true) = BoundThing::One(thing, self.origin);
    }

    /// How many elements a repetition has, if that is known.
    pub(crate) fn length(&self, repeat: &Repeat) -> Result<Option<usize>, Need> {
        match repeat {
            Repeat::Once => Ok(Some(1)),
            Repeat::Family => Ok(self.count),
            Repeat::Plural(variables) => self.plural_length(variables),
        }
    }

    /// The length of the first plural that is bound here.
    pub(crate) fn length_of_any_plural(&self) -> Option<usize> {
        let mut plurals = (0..self.slots.len()).filter(|&it| self.schema.variables[it].is_plural);
        plurals.find_map(|it| self.plural_length(&[it]).ok()?)
    }

    /// The names in the list that the rule picks from with `…, a: τ, …`, once that is bound.
    pub(crate) fn listed_names(&self) -> Option<Vec<Name>> {
        let list = self.get(self.schema.variables.iter().position(|it| it.sort == Sort::List)?)?;
        list.items().iter().map(|row| row.items().first()?.name()).collect()
    }

    fn plural_length(&self, variables: &[usize]) -> Result<Option<usize>, Need> {
        let mut lengths = variables.iter().filter_map(|&it| {
            if let BoundThing::Many(all) = self.slot(it, false)? { Some(all.len()) } else { None }
        });
        let first = lengths.next();
        match first.zip(lengths.find(|&it| Some(it) != first)) {
            Some((names, fields)) => Err(Need::Reason(format!(
                "a case has {}, but its variant has {}",
                counted(names, "name"),
                counted(fields, "field")
            ))),
            None => Ok(first),
        }
    }

    pub(crate) fn set_length(&mut self, repeat: &Repeat, length: usize) {
        match repeat {
            Repeat::Once => {}
            Repeat::Family => self.count = Some(length),
            Repeat::Plural(variables) => {
                variables.iter().for_each(|&it| _ = self.slot_mut(it, false).at_least(length))
            }
        }
    }

    /// Calls `visit` for each of `indexes`, with the place in `repeat` set to it.
    pub(crate) fn repeating<E>(
        &mut self,
        repeat: &Repeat,
        indexes: Range<usize>,
        mut visit: impl FnMut(&mut Self, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let outer = self.place;
        let outcome = indexes.into_iter().try_for_each(|index| {
            match repeat {
                Repeat::Once => {}
                Repeat::Family => self.place.family = index,
                Repeat::Plural(_) => self.place.plural = index,
            }
            visit(self, index)
        });
        self.place = outer;
        outcome
    }

    /// One place for each premise that `premise` stands for. `None` if their number is still open.
    pub(crate) fn places(&mut self, premise: &Premise) -> Option<SmallVec<[Place; 2]>> {
        let mut places = SmallVec::new();
        for family in 0..if premise.is_for_each { self.count? } else { 1 } {
            self.place.family = family;
            let length = if premise.plurals.is_empty() {
                1
            } else {
                self.plural_length(&premise.plurals).ok()??
            };
            places.extend((0..length).map(|plural| Place { family, plural }));
        }
        Some(places)
    }

    /// Whether `thing` fits `pattern`. That binds its variables; one that is bound must meet an equal thing.
    pub(crate) fn matches(
        &mut self,
        engine: &mut Engine,
        pattern: &Pattern,
        thing: &Thing,
    ) -> bool {
        match pattern {
            Pattern::Any => true,
            _ if thing.is_open() => true,
            Pattern::Variable(variable) => self.bind(engine, *variable, thing),
            Pattern::Node(shape, patterns) => thing.take_apart().is_some_and(|(own, parts)| {
                own == *shape && self.matches_all(engine, patterns, &parts)
            }),
            Pattern::List(elements) => self.matches_list(engine, elements, thing.items()),
        }
    }

    pub(crate) fn matches_all(
        &mut self,
        engine: &mut Engine,
        patterns: &[Pattern],
        parts: &[Thing],
    ) -> bool {
        let is_typing = self.schema.relation() == Some(crate::terms::Relation::Typing);
        patterns.iter().zip(parts).all(|pair| match pair {
            // A typing rule that reads an annotation does not apply without one.
            (Pattern::Variable(_), Thing::Open) => !is_typing,
            (pattern, part) => self.matches(engine, pattern, part),
        })
    }

    fn matches_list(
        &mut self,
        engine: &mut Engine,
        elements: &[(Pattern, Repeat)],
        mut items: &[Thing],
    ) -> bool {
        for (index, (pattern, repeat)) in elements.iter().enumerate() {
            let known = |repeat| self.length(repeat).ok().flatten();
            let later: usize = elements[index + 1..].iter().filter_map(|it| known(&it.1)).sum();
            let length = known(repeat).unwrap_or(items.len().saturating_sub(later));
            let Some((own, rest)) = items.split_at_checked(length) else { return false };
            self.set_length(repeat, length);
            let fits = |bindings: &mut Self, at: usize| {
                if bindings.matches(engine, pattern, &own[at]) { Ok(()) } else { Err(()) }
            };
            if self.repeating(repeat, 0..length, fits).is_err() {
                return false;
            }
            items = rest;
        }
        items.is_empty()
    }

    fn bind(&mut self, engine: &mut Engine, variable: usize, thing: &Thing) -> bool {
        let thing = match (self.schema.variables[variable].sort, thing) {
            (Sort::Type, Thing::Name(_)) => Thing::Type(thing.ty()),
            (Sort::Type, Thing::Type(ty))
                if engine.dialect.follows(Convention::Inference) && !is_monotype(ty) =>
            {
                return false;
            }
            (Sort::Number, Thing::Value(value)) if !matches!(**value, ValueKind::Number(_)) => {
                return false;
            }
            (Sort::Truth, Thing::Value(value)) if !matches!(**value, ValueKind::Boolean(_)) => {
                return false;
            }
            (Sort::Type | Sort::Scheme, Thing::Value(_)) | (Sort::Value, Thing::Type(_)) => {
                return false;
            }
            _ => thing.clone(),
        };
        let Some(known) = self.get(variable).cloned() else {
            self.set(variable, thing);
            return true;
        };
        if !engine.same(&known, &thing) {
            return false;
        }
        if let (Thing::Type(known), Thing::Type(found)) = (&known, &thing) {
            self.compared.iter_mut().for_each(|all| all.push([known.clone(), found.clone()]));
            if known.is_open() {
                self.set(variable, thing);
            }
        }
        true
    }

    /// The thing that `pattern` stands for. A variable that is not bound is left open.
    pub(crate) fn fill(&mut self, pattern: &Pattern) -> Result<Thing, Need> {
        match pattern {
            Pattern::Any => Ok(Thing::Open),
            Pattern::Variable(variable) => Ok(self.get(*variable).cloned().unwrap_or(Thing::Open)),
            Pattern::Node(shape, patterns) => {
                let parts = self.fill_all(patterns)?;
                match shape.with(&parts) {
                    Thing::Open if !parts.iter().any(has_open_part) => {
                        Err(Need::Reason("a type stands where only a name can".into()))
                    }
                    whole @ Thing::Open
                    | whole @ Thing::Name(_)
                    | whole @ Thing::Digits(_)
                    | whole @ Thing::Term(_)
                    | whole @ Thing::Type(_)
                    | whole @ Thing::Value(_)
                    | whole @ Thing::Context(_)
                    | whole @ Thing::Entry(_)
                    | whole @ Thing::Row(_)
                    | whole @ Thing::List(_) => Ok(whole),
                }
            }
            Pattern::List(elements) => {
                let mut items = Vec::new();
                for (pattern, repeat) in elements {
                    let Some(length) = self.length(repeat)? else { return Ok(Thing::Open) };
                    self.repeating(repeat, 0..length, |bindings, _| {
                        bindings.fill(pattern).map(|it| items.push(it))
                    })?;
                }
                Ok(Thing::List(items.into()))
            }
        }
    }

    pub(crate) fn fill_all(&mut self, patterns: &[Pattern]) -> Result<SmallVec<[Thing; 3]>, Need> {
        patterns.iter().map(|it| self.fill(it)).collect()
    }
}

fn has_open_part(thing: &Thing) -> bool {
    thing.is_open() || thing.items().iter().any(has_open_part)
}

impl BoundThing {
    fn at_least(&mut self, length: usize) -> &mut Vec<BoundThing> {
        if !matches!(self, BoundThing::Many(_)) {
            *self = BoundThing::Many(Vec::new());
        }
        let BoundThing::Many(all) = self else { unreachable!("it was just made a list") };
        all.resize(all.len().max(length), BoundThing::Empty);
        all
    }
}
