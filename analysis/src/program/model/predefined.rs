//! The predefined names, which every file defines first.

use super::{Def, DefId};

const fn predefined(index: u32) -> DefId {
    DefId(index)
}

// `declare_prelude` defines these first, in this order.
/// The empty scope. It has no name.
pub(crate) const ROOT: DefId = predefined(0);
pub(crate) const BOOLEAN: DefId = predefined(2);
pub(crate) const UNIT_TYPE: DefId = predefined(6);
pub(crate) const LIST: DefId = predefined(7);
pub(crate) const FALSE: DefId = predefined(9);
pub(crate) const TRUE: DefId = predefined(10);
pub(crate) const UNIT: DefId = predefined(11);
pub(crate) const NIL: DefId = predefined(12);
pub(crate) const CONS: DefId = predefined(13);

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr, strum::EnumString, strum::VariantArray,
)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum PreludeFunction {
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
    if def.origin.is_some() {
        return None;
    }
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
