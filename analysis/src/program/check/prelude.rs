//! Declares the predefined names.

use super::Checker;
use crate::program::model::predefined::{
    BOOLEAN, CONS, FALSE, LIST, NIL, PreludeFunction, TRUE, UNIT, UNIT_TYPE,
};
use crate::program::model::{Def, DefId, DefKind};
use crate::program::types::{Head, Parts, Ty};
use tfae_syntax::{Convention, Kind, Spelling};

impl Checker<'_> {
    fn predefine(&mut self, name: &'static str, kind: DefKind, ty: Ty, visible: bool) -> DefId {
        let def = Def { name: name.into(), kind, ty, origin: None, previous: None, uses: 0 };
        let def = self.model.defs.alloc(def);
        if kind.is_type() {
            self.model.defs[def].ty = self.model.types.intern(Head::Named(def), &[]);
        }
        if visible {
            self.enter_as(name, def);
        }
        def
    }

    pub(super) fn declare_prelude(&mut self) {
        let dialect = self.model.dialect;
        let has_prelude = dialect.follows(Convention::Prelude);
        self.predefine("", DefKind::Value, Ty::UNKNOWN, false);
        let Spelling { number, boolean, truths: [no, yes], .. } = *dialect.language().spelling();
        for name in [number, boolean, "Top", "Bot", "String", "Unit"] {
            let visible = Kind::keyword(name).map_or(has_prelude, |it| dialect.has_keyword(it));
            self.predefine(name, DefKind::Data { arity: 0 }, Ty::UNKNOWN, visible);
        }
        self.predefine("List", DefKind::Data { arity: 1 }, Ty::UNKNOWN, has_prelude);
        let variable = self.predefine("a", DefKind::TypeVariable, Ty::UNKNOWN, false);
        let a = self.model.defs[variable].ty;
        let list = self.model.types.intern(Head::Named(LIST), &[a]);
        self.model.defs[LIST].ty = self.quantify(&[variable], list);

        let declare = |checker: &mut Self, name, kind, parameters: &[Ty], result| {
            let mut ty = result;
            if !parameters.is_empty() {
                ty = checker.model.types.function(Parts::from_slice(parameters), result);
            }
            if checker.model.types.newest_name(ty) == Some(variable) {
                ty = checker.quantify(&[variable], ty);
            }
            checker.predefine(name, kind, ty, has_prelude && name != "::");
        };

        let constructor = |of| DefKind::Constructor { of };
        declare(self, no, constructor(BOOLEAN), &[], Ty::BOOLEAN);
        declare(self, yes, constructor(BOOLEAN), &[], Ty::BOOLEAN);
        declare(self, "Unit", constructor(UNIT_TYPE), &[], Ty::UNIT);
        declare(self, "Nil", constructor(LIST), &[], list);
        declare(self, "::", constructor(LIST), &[a, list], list);
        if !has_prelude {
            return;
        }
        let variants =
            [(BOOLEAN, vec![TRUE, FALSE]), (UNIT_TYPE, vec![UNIT]), (LIST, vec![NIL, CONS])];
        self.model.variants.extend(variants);
        for &builtin in <PreludeFunction as strum::VariantArray>::VARIANTS {
            let (parameter, result) = match builtin {
                PreludeFunction::Argc => (Ty::UNIT, Ty::NUMBER),
                PreludeFunction::Arg => (Ty::NUMBER, Ty::STRING),
                PreludeFunction::Fail => (Ty::STRING, a),
                PreludeFunction::Ignore => (a, Ty::UNIT),
                PreludeFunction::Neg => (Ty::NUMBER, Ty::NUMBER),
                PreludeFunction::Not => (Ty::BOOLEAN, Ty::BOOLEAN),
                PreludeFunction::Print => (Ty::STRING, Ty::UNIT),
                PreludeFunction::Size => (Ty::STRING, Ty::NUMBER),
                PreludeFunction::Sub => {
                    (self.model.types.intern(Head::Tuple, &[Ty::STRING, Ty::NUMBER]), Ty::NUMBER)
                }
            };
            declare(self, builtin.into(), DefKind::Builtin(builtin), &[parameter], result);
        }
    }
}
