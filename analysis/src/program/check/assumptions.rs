//! Checking under a context that is given, as in `[x: num] ⊢ x + 1`.

use super::Checker;
use crate::base::with_stack;
use crate::program::model::{Def, DefId, DefKind};
use crate::program::types::{Head, Parts, Ty};
use crate::terms::{Entry, Name, Type, TypeKind};

#[derive(Default)]
pub(crate) struct Assumptions {
    /// Outermost first.
    pub(crate) entries: Vec<Entry>,
    /// Where types are inferred, the instance of the result that is wanted.
    pub(crate) result: Option<Type>,
    /// A subtyping judgement to decide.
    pub(crate) subtyping: Option<(Type, Type)>,
}

impl<'a> Checker<'a> {
    /// Returns the wanted result.
    pub(super) fn assume(&mut self, assumptions: &'a Assumptions) -> Option<Ty> {
        for entry in &assumptions.entries {
            match entry {
                Entry::TypeName(name) => _ = self.assume_type(name, DefKind::TypeVariable),
                Entry::Enum(name, _) => _ = self.assume_type(name, DefKind::Data { arity: 0 }),
                _ => {}
            }
        }
        for entry in &assumptions.entries {
            match entry {
                Entry::Typed(name, ty) => {
                    let ty = self.import(ty, &mut Vec::new());
                    let def = self.assumed(name, DefKind::Value, ty);
                    self.enter_as(name, def);
                }
                Entry::Enum(name, variants) => self.assume_variants(name, variants),
                _ => {}
            }
        }
        if let Some((sub, sup)) = &assumptions.subtyping {
            let pair = (self.import(sub, &mut Vec::new()), self.import(sup, &mut Vec::new()));
            _ = self.model.types.fit(pair.0, pair.1);
            self.model.record.iter_mut().for_each(|record| record.subtyping = Some(pair));
        }
        assumptions
            .result
            .as_ref()
            .filter(|_| self.infers())
            .map(|ty| self.import(ty, &mut Vec::new()))
    }

    fn assumed(&mut self, name: &Name, kind: DefKind, ty: Ty) -> DefId {
        self.model.defs.alloc(Def {
            name: name.clone(),
            kind,
            ty,
            origin: None,
            previous: None,
            uses: 0,
        })
    }

    fn new_type(&mut self, name: &Name, kind: DefKind) -> DefId {
        let ty = self.model.types.intern(Head::Named(self.next_def()), &[]);
        self.assumed(name, kind, ty)
    }

    fn assume_type(&mut self, name: &'a Name, kind: DefKind) -> DefId {
        let def = self.new_type(name, kind);
        self.enter_as(name, def);
        def
    }

    fn assume_variants(&mut self, name: &Name, variants: &'a [(Name, Vec<Type>)]) {
        let Some(data) = self.scopes.lookup(name, true) else { return };
        let constructor = |(variant, fields): &'a (Name, Vec<Type>)| {
            let fields = fields.iter().map(|ty| self.import(ty, &mut Vec::new())).collect();
            let ty = self.model.types.function(fields, self.model.defs[data].ty);
            let def = self.assumed(variant, DefKind::Constructor { of: data }, ty);
            self.model.variant_names.insert((data, variant.clone()), def);
            def
        };
        let constructors = variants.iter().map(constructor).collect();
        self.model.variants.insert(data, constructors);
    }

    /// `bound` has what the enclosing quantifiers' variables stand for. Any other name is taken as given.
    fn import(&mut self, ty: &'a Type, bound: &mut Vec<(&'a Name, Ty)>) -> Ty {
        self.model.types.refuel();
        with_stack(|| match &**ty {
            TypeKind::Number => Ty::NUMBER,
            TypeKind::Boolean => Ty::BOOLEAN,
            TypeKind::Top => Ty::TOP,
            TypeKind::Bot => Ty::BOT,
            TypeKind::Named(name, _) => {
                bound.iter().rfind(|it| it.0 == name).map(|it| it.1).unwrap_or_else(|| {
                    let def = self
                        .scopes
                        .lookup(name, true)
                        .unwrap_or_else(|| self.assume_type(name, DefKind::TypeVariable));
                    self.model.defs[def].ty
                })
            }
            TypeKind::Function(parameters, result) => {
                let parts: Parts =
                    parameters.iter().chain([result]).map(|it| self.import(it, bound)).collect();
                self.model.types.intern(Head::Function, &parts)
            }
            TypeKind::Record(fields) => {
                let parts: Parts =
                    fields.iter().map(|field| self.import(&field.1, bound)).collect();
                let labels = fields
                    .iter()
                    .map(|(name, _)| {
                        (name.clone(), self.assumed(name, DefKind::Field, Ty::UNKNOWN))
                    })
                    .collect();
                let labels = self.model.types.add_labels(labels);
                self.model.types.intern(Head::Record(labels), &parts)
            }
            TypeKind::Forall(names, body) => self.import_quantified(names, body, bound),
            TypeKind::Unknown | TypeKind::Elided | TypeKind::Tuple(_) => Ty::UNKNOWN,
        })
    }

    fn import_quantified(
        &mut self,
        names: &'a [Name],
        body: &'a Type,
        bound: &mut Vec<(&'a Name, Ty)>,
    ) -> Ty {
        let outer = bound.len();
        let infers = self.infers();
        let variables: Vec<DefId> =
            names.iter().map(|name| self.new_type(name, DefKind::TypeVariable)).collect();
        for (name, &def) in names.iter().zip(&variables) {
            bound.push((
                name,
                if infers { self.model.types.fresh(1) } else { self.model.defs[def].ty },
            ));
        }
        let body = self.import(body, bound);
        bound.truncate(outer);
        if infers {
            self.model.types.generalize(self.model.types.body_of_scheme(body), 1)
        } else {
            self.quantify(&variables, body)
        }
    }
}
