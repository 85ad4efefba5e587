//! Contexts: a typing context Γ, or an environment σ. Each extends another by one entry.

use super::{Function, Name, Shared, Type, Value, ValueKind};

#[derive(Clone, Default)]
pub(crate) struct Context(Option<Shared<Link>>);

struct Link {
    outer: Context,
    binding: Binding,
}

enum Binding {
    Entry(Entry),
    /// Functions whose closures hold the very context that holds them: the σ′ of the rule Rec.
    Recursive(Shared<Vec<Function>>),
}

/// The variants of an enum, each with the types of its fields.
pub(crate) type Variants = Vec<(Name, Vec<Type>)>;

#[derive(Clone)]
pub(crate) enum Entry {
    /// `x: τ`
    Typed(Name, Type),
    /// `α`, or a Flang data type.
    TypeName(Name),
    /// `A = X(τ) + Y()`
    Enum(Name, Shared<Variants>),
    /// `T = τ`
    Alias(Name, Type),
    /// `x ↦ v`
    Value(Name, Value),
    /// What is too far out to show, or is left open.
    Elided,
    /// All of the context that a worksheet gives this name. Only the first entry can be one.
    Named(Name),
}

impl Entry {
    /// Its name, and whether that is a type's. A later entry with the same key hides it.
    pub(crate) fn key(&self) -> (&str, bool) {
        match self {
            Entry::Typed(name, _) | Entry::Value(name, _) => (name, false),
            Entry::TypeName(name) | Entry::Enum(name, _) | Entry::Alias(name, _) => (name, true),
            Entry::Elided | Entry::Named(_) => ("", false),
        }
    }
}

/// What each of a worksheet's names for contexts stands for.
pub(crate) type Definitions = rustc_hash::FxHashMap<Name, Context>;

impl Context {
    /// `???`
    pub(crate) fn open() -> Context {
        Context::default().with(Entry::Elided)
    }

    fn extended(&self, binding: Binding) -> Context {
        Context(Some(Link { outer: self.clone(), binding }.into()))
    }

    pub(crate) fn with(&self, entry: Entry) -> Context {
        self.extended(Binding::Entry(entry))
    }

    pub(crate) fn with_all(&self, entries: impl IntoIterator<Item = Entry>) -> Context {
        entries.into_iter().fold(self.clone(), |context, entry| context.with(entry))
    }

    /// σ′ = σ[f ↦ ⟨λx.e, σ′⟩]
    pub(crate) fn with_recursive(&self, functions: &Shared<Vec<Function>>) -> Context {
        self.extended(Binding::Recursive(functions.clone()))
    }

    /// The functions that its last extension made recursive, if it did.
    pub(crate) fn recursive_functions(&self) -> Option<&[Function]> {
        match &self.0.as_ref()?.binding {
            Binding::Recursive(functions) => Some(functions),
            Binding::Entry(_) => None,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn address(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::address)
    }

    /// The context that it extends.
    pub(crate) fn outer(&self) -> Option<&Context> {
        Some(&self.0.as_ref()?.outer)
    }

    /// Itself and the contexts that it extends, but for the empty one.
    pub(crate) fn links(&self) -> impl Iterator<Item = &Context> {
        std::iter::successors(Some(self), |it| it.outer()).take_while(|it| !it.is_empty())
    }

    /// The name that it is nothing but.
    pub(crate) fn name(&self) -> Option<&Name> {
        match &self.0.as_ref()?.binding {
            Binding::Entry(Entry::Named(name)) => Some(name),
            Binding::Entry(_) | Binding::Recursive(_) => None,
        }
    }

    /// Like `links`, going on through names. No definition may extend itself.
    pub(crate) fn links_through<'a>(
        &'a self,
        definitions: &'a Definitions,
    ) -> impl Iterator<Item = &'a Context> {
        let next =
            |link: &&'a Context| link.name().map_or(link.outer(), |name| definitions.get(name));
        std::iter::successors(Some(self), next).take_while(|it| !it.is_empty())
    }

    /// Itself, or what it stands for if it is only a name.
    pub(crate) fn unnamed(&self, definitions: &Definitions) -> Context {
        self.links_through(definitions)
            .find(|link| link.name().is_none())
            .cloned()
            .unwrap_or_default()
    }

    fn closure(&self, function: &Function) -> Entry {
        let closure = ValueKind::Closure(function.value.clone(), self.clone());
        Entry::Value(function.name.clone(), closure.into())
    }

    /// What its last extension added.
    pub(crate) fn own_entries(&self) -> Vec<Entry> {
        match self.0.as_ref().map(|link| &link.binding) {
            Some(Binding::Entry(entry)) => vec![entry.clone()],
            Some(Binding::Recursive(group)) => group.iter().map(|it| self.closure(it)).collect(),
            None => Vec::new(),
        }
    }

    /// The entry with this key that its last extension added.
    pub(crate) fn own_entry(&self, key: (&str, bool)) -> Option<Entry> {
        match &self.0.as_ref()?.binding {
            Binding::Entry(entry) => (entry.key() == key).then(|| entry.clone()),
            Binding::Recursive(group) => {
                Some(self.closure(group.iter().find(|it| (it.name.as_str(), false) == key)?))
            }
        }
    }
}
