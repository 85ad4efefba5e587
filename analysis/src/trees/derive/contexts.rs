//! The checker's scopes, as contexts.

use crate::base::text::HOVER;
use crate::program::model::predefined::ROOT;
use crate::program::model::{DefId, DefKind, Model, Printer, Scope};
use crate::terms::{Context, Entry, Shared, Variants};
use rustc_hash::FxHashMap;
use tfae_syntax::Convention;

/// How many of the definitions around a root its context shows.
const REACH: usize = 200;

pub(super) struct Contexts<'a> {
    model: &'a Model,
    known: FxHashMap<Scope, Context>,
}

impl<'a> Contexts<'a> {
    /// `base` is the scope that counts as empty.
    pub(super) fn new(model: &'a Model, base: Scope) -> Self {
        Contexts { model, known: FxHashMap::from_iter([(base, Context::default())]) }
    }

    pub(super) fn assume(&mut self, scope: Scope, context: &Context) {
        self.known.insert(scope, context.clone());
    }

    pub(super) fn of(&mut self, scope: Scope, printer: &mut Printer) -> Context {
        let model = self.model;
        let is_new = |def: &DefId| !self.known.contains_key(def) && !model.is_predefined(*def);
        let reach = if self.known.len() == 1 { REACH } else { usize::MAX };
        let new: Vec<DefId> = model.chain(scope).take_while(is_new).take(reach).collect();
        let outer = new.last().map_or(scope, |&def| model.defs[def].previous.unwrap_or(ROOT));
        let mut context = match self.known.get(&outer) {
            Some(known) => known.clone(),
            None if model.is_predefined(outer) => Context::default(),
            None => Context::default().with(Entry::Elided),
        };
        self.known.insert(outer, context.clone());
        for &def in new.iter().rev() {
            context = context.with(self.entry(def, printer));
            self.known.insert(def, context.clone());
        }
        context
    }

    fn entry(&self, id: DefId, printer: &mut Printer) -> Entry {
        let def = &self.model.defs[id];
        let name = def.name.clone();
        match def.kind {
            DefKind::TypeVariable => Entry::TypeName(name),
            DefKind::Data { .. } if self.model.dialect.follows(Convention::GenerativeTypes) => {
                Entry::TypeName(name)
            }
            DefKind::Data { .. } => Entry::Enum(name, self.variants(id, printer)),
            DefKind::Alias { .. } => Entry::Alias(name, printer.export(def.ty, HOVER)),
            DefKind::Value
            | DefKind::Function { .. }
            | DefKind::Parameter
            | DefKind::PatternVariable
            | DefKind::Constructor { .. }
            | DefKind::Builtin(_)
            | DefKind::Field => Entry::Typed(name, printer.export(def.ty, HOVER)),
        }
    }

    pub(super) fn variants(&self, data: DefId, printer: &mut Printer) -> Shared<Variants> {
        let variant = |&variant: &DefId| {
            let fields = self.model.fields_of(variant).iter().map(|&ty| printer.export(ty, HOVER));
            (self.model.defs[variant].name.clone(), fields.collect())
        };
        Variants::from_iter(self.model.variants_of(data).iter().map(variant)).into()
    }
}
