//! Defining names, and looking them up.

use super::{Checker, ROOT};
use crate::program::hir::{IdentId, Role, TypeExprId};
use crate::program::model::{
    Def, DefId, DefKind, IdentFacts, Origin, RecordedCondition, Repeated, Scope, TypeErrorKind,
};
use crate::program::types::{Head, Ty};
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(super) struct Scopes<'a> {
    pub(super) current: Scope,
    /// What each value name and each type name means now.
    visible: [FxHashMap<&'a str, Option<DefId>>; 2],
    /// For each definition in the current scope, its name and what that meant before.
    hidden: Vec<(&'a str, Option<DefId>)>,
}

impl<'a> Scopes<'a> {
    /// Goes on in `scope`, where the names that matter are `visible`, innermost first.
    pub(super) fn resume(&mut self, scope: Scope, visible: Vec<(&'a str, bool, DefId)>) {
        self.current = scope;
        for (name, is_type, def) in visible {
            self.visible[usize::from(is_type)].entry(name).or_insert(Some(def));
        }
    }

    pub(super) fn with_capacity(values: usize) -> Self {
        let values = FxHashMap::with_capacity_and_hasher(values, FxBuildHasher);
        Scopes { current: ROOT, visible: [values, FxHashMap::default()], hidden: Vec::new() }
    }

    pub(super) fn lookup(&self, name: &str, is_type: bool) -> Option<DefId> {
        *self.visible[usize::from(is_type)].get(name)?
    }
}

impl<'a> Checker<'a> {
    pub(super) fn text(&self, ident: IdentId) -> &'a str {
        &self.body.idents[ident].text
    }

    /// The definition that will be made next.
    pub(super) fn next_def(&self) -> DefId {
        self.model.defs.next_id()
    }

    pub(super) fn resolve_to(&mut self, ident: IdentId, def: Option<DefId>) {
        self.model.idents[self.base.of_ident(ident)] =
            IdentFacts { def, scope: self.scopes.current };
    }

    /// Makes a definition, without bringing it into scope.
    pub(super) fn define(
        &mut self,
        ident: IdentId,
        kind: DefKind,
        ty: Ty,
        annotation: Option<TypeExprId>,
    ) -> DefId {
        let name = self.body.idents[ident].text.clone();
        let origin = Some(Origin { place: self.step.at, ident, annotation });
        let def = self.model.defs.alloc(Def { name, kind, ty, origin, previous: None, uses: 0 });
        self.resolve_to(ident, Some(def));
        def
    }

    /// Brings what `ident` defines into scope.
    pub(super) fn enter(&mut self, ident: IdentId) {
        if let Some(def) = self.model.idents[self.base.of_ident(ident)].def
            && self.body.idents[ident].is_name
        {
            self.enter_as(self.text(ident), def);
        }
    }

    pub(super) fn enter_as(&mut self, name: &'a str, def: DefId) {
        let space = usize::from(self.model.defs[def].kind.is_type());
        let hidden = self.scopes.visible[space].insert(name, Some(def)).flatten();
        self.scopes.hidden.push((name, hidden));
        self.model.defs[def].previous = Some(std::mem::replace(&mut self.scopes.current, def));
    }

    pub(super) fn bind(
        &mut self,
        ident: IdentId,
        kind: DefKind,
        ty: Ty,
        annotation: Option<TypeExprId>,
    ) -> DefId {
        let def = self.define(ident, kind, ty, annotation);
        self.enter(ident);
        def
    }

    pub(super) fn bind_type_variable(&mut self, ident: IdentId) -> DefId {
        let ty = self.model.types.intern(Head::Named(self.next_def()), &[]);
        self.bind(ident, DefKind::TypeVariable, ty, None)
    }

    /// Runs `check`, then takes what it bound out of scope again.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scopes.current;
        let result = check(self);
        while self.scopes.current != outer {
            let def = &self.model.defs[self.scopes.current];
            if let Some((name, hidden)) = self.scopes.hidden.pop() {
                self.scopes.visible[usize::from(def.kind.is_type())].insert(name, hidden);
            }
            self.scopes.current = def.previous.unwrap_or(outer);
        }
        result
    }

    /// What the use `ident` names. Reports it if that is nothing.
    pub(super) fn resolve(&mut self, ident: IdentId) -> Option<DefId> {
        let name = &self.body.idents[ident];
        let def = self.scopes.lookup(&name.text, name.role == Role::Type);
        self.resolve_to(ident, def);
        match def {
            Some(def) => self.model.defs[def].uses += 1,
            None => self.report(name.range, TypeErrorKind::UnknownName(ident)),
        }
        def
    }

    /// x ∈ Domain(Γ). Returns Γ(x).
    pub(super) fn look_up(&mut self, name: IdentId) -> Ty {
        let def = self.resolve(name);
        self.claim(RecordedCondition::InDomain(name), def.is_some());
        def.map_or(Ty::UNKNOWN, |def| self.model.defs[def].ty)
    }

    /// Reports each of `names` that repeats an earlier one.
    pub(super) fn require_distinct(
        &mut self,
        names: impl IntoIterator<Item = IdentId>,
        what: Repeated,
    ) {
        let mut names = names.into_iter().peekable();
        let Some(first) = names.next().filter(|_| names.peek().is_some()) else { return };
        let mut seen = FxHashMap::from_iter([(self.text(first), first)]);
        for name in names {
            let text = self.text(name);
            let first = *seen.entry(text).or_insert(name);
            if first != name && self.body.idents[name].is_name {
                self.report(self.body.idents[name].range, TypeErrorKind::Repeated { what, first });
            }
        }
    }

    /// An `enum` or `forall` may not reuse the name of a type in scope. Returns whether `name` is new.
    pub(super) fn require_new_type(&mut self, name: IdentId) -> bool {
        let earlier = self.scopes.lookup(self.text(name), true);
        if let Some(earlier) = earlier {
            self.report(self.body.idents[name].range, TypeErrorKind::TypeInScope(earlier));
            self.step.has_unknown_result = true;
        }
        self.claim(RecordedCondition::NotInDomain(name), earlier.is_none());
        earlier.is_none()
    }
}
