//! The predefined names.

use super::Checker;
use crate::model::{Def, DefId, DefKind};
use crate::types::{Head, Parts, Ty};
use la_arena::RawIdx;
use tfae_syntax::{Kind, Language};

const fn predefined(index: u32) -> DefId {
    DefId::from_raw(RawIdx::from_u32(index))
}

// `declare_prelude` defines these first, in this order.
/// The empty scope. It has no name.
pub(crate) const ROOT: DefId = predefined(0);
const BOOLEAN: DefId = predefined(2);
const UNIT_TYPE: DefId = predefined(6);
pub(crate) const LIST: DefId = predefined(7);
pub(crate) const FALSE: DefId = predefined(9);
pub(crate) const TRUE: DefId = predefined(10);
pub(crate) const UNIT: DefId = predefined(11);
const NIL: DefId = predefined(12);
pub(crate) const CONS: DefId = predefined(13);

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Builtin {
    Argc,
    Arg,
    Fail,
    Ignore,
    Neg,
    Not,
    Print,
    Size,
    Sub,
}

/// A line on what a predefined name is.
pub(crate) fn documentation(def: &Def) -> Option<&'static str> {
    def.origin.is_none().then_some(())?;
    Some(match def.name.as_str() {
        "Number" => "Integers of any size.",
        "Integer" => "Integers from −2^62 to 2^62 − 1.",
        "Boolean" | "Bool" => "The two truth values.",
        "Top" => "Every type is a subtype of Top.",
        "Bot" => "The type of exit: it has no values, and is a subtype of every type.",
        "String" => "Text, in UTF-8.",
        "Unit" if def.kind.is_type() => {
            "The type with one value, for what is run only for its effect."
        }
        "Unit" => "The only value of type Unit.",
        "List" => "A list is Nil, or an element joined to a list by ::.",
        "True" => "The truth value that takes the then-branch.",
        "False" => "The truth value that takes the else-branch.",
        "Nil" => "The empty list. It needs its type argument, as in Nil [Integer].",
        "argc" => "The number of program arguments.",
        "arg" => "One program argument, counting from 0.",
        "fail" => "Ends the run with this message. No try catches it.",
        "ignore" => "Discards a value.",
        "neg" => "The negation of an integer.",
        "not" => "The opposite truth value.",
        "print" => "Writes the text, with no line break added.",
        "size" => "The length of a string in UTF-8 bytes.",
        "sub" => "One byte of a string, counting from 0.",
        _ => return None,
    })
}

impl Checker<'_> {
    fn predefine(&mut self, name: &'static str, kind: DefKind, ty: Ty, visible: bool) -> DefId {
        let def = Def { name: name.into(), kind, ty, origin: None, previous: None, used: true };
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
        let language = self.model.language;
        let flang = language == Language::Flang;
        self.predefine("", DefKind::Value, Ty::UNKNOWN, false);
        let [number, boolean] = if flang { ["Integer", "Bool"] } else { ["Number", "Boolean"] };
        for name in [number, boolean, "Top", "Bot", "String", "Unit"] {
            let visible = Kind::keyword(name).map_or(flang, |it| language.keywords().contains(&it));
            self.predefine(name, DefKind::Data { arity: 0 }, Ty::UNKNOWN, visible);
        }
        self.predefine("List", DefKind::Data { arity: 1 }, Ty::UNKNOWN, flang);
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
            checker.predefine(name, kind, ty, flang && name != "::");
        };
        let [no, yes] = if flang { ["False", "True"] } else { ["false", "true"] };
        let constructor = |of| DefKind::Constructor { of };
        declare(self, no, constructor(BOOLEAN), &[], Ty::BOOLEAN);
        declare(self, yes, constructor(BOOLEAN), &[], Ty::BOOLEAN);
        declare(self, "Unit", constructor(UNIT_TYPE), &[], Ty::UNIT);
        declare(self, "Nil", constructor(LIST), &[], list);
        declare(self, "::", constructor(LIST), &[a, list], list);
        if !flang {
            return;
        }
        let variants =
            [(BOOLEAN, vec![TRUE, FALSE]), (UNIT_TYPE, vec![UNIT]), (LIST, vec![NIL, CONS])];
        self.model.variants.extend(variants);
        for &builtin in <Builtin as strum::VariantArray>::VARIANTS {
            let (parameter, result) = match builtin {
                Builtin::Argc => (Ty::UNIT, Ty::NUMBER),
                Builtin::Arg => (Ty::NUMBER, Ty::STRING),
                Builtin::Fail => (Ty::STRING, a),
                Builtin::Ignore => (a, Ty::UNIT),
                Builtin::Neg => (Ty::NUMBER, Ty::NUMBER),
                Builtin::Not => (Ty::BOOLEAN, Ty::BOOLEAN),
                Builtin::Print => (Ty::STRING, Ty::UNIT),
                Builtin::Size => (Ty::STRING, Ty::NUMBER),
                Builtin::Sub => {
                    (self.model.types.intern(Head::Tuple, &[Ty::STRING, Ty::NUMBER]), Ty::NUMBER)
                }
            };
            declare(self, builtin.into(), DefKind::Builtin(builtin), &[parameter], result);
        }
    }
}
