//! How Flang writes what other languages write differently.

use super::{Habit, SIGNATURES};

#[rustfmt::skip]
pub(super) const FLANG: &[Habit] = &[
    ("a conditional is written `if c then a else b`", &[
        ("if $part :", "if $1 then"),
        ("else :", "else"),
        ("if $part {", "if $1 then {"),
        ("if ( $list )", "if ($1) then"),
        ("$part ? $part :", "if $1 then $2 else"),
    ]),
    ("a definition ends in `;`, not `in`", &[("in", ";")]),
    ("a name keeps its value, and is defined by `let x = …;`", &[("let mut", "let")]),
    ("inside an expression, definitions stand in braces and end in `;`", &[
        ("let $name = $list in $part end", "{ let $1 = $2; $3 }"),
        ("let val $name = $list in $part end", "{ let $1 = $2; $3 }"),
        ("let $name = $list in $rest", "{ let $1 = $2; $3 }"),
        ("let $name : $list = $list in $rest", "{ let $1 : $2 = $3; $4 }"),
        ("then let $name = $list ; $part else", "then { let $1 = $2; $3 } else"),
    ]),
    ("a function is written `fun f (x : T) -> U = …;`", &[
        ("let,fun rec", "fun"),
        ("def $name ( $name ) :", "fun $1 ($2 : Integer) -> Integer ="),
        ("^ $name $name =", "fun $1 ($2 : Integer) -> Integer ="),
        ("def,fn,function,let $name (", "fun $1 ("),
        (") -> $part {", ") -> $1 = {"),
        (") -> $part :", ") -> $1 ="),
        ("let,fun $name $name =", "fun $1 ($2 : Integer) -> Integer ="),
    ]),
    ("a function states its result type, after `->`", &[
        (") =", ") -> Integer ="),
        (") : $part =", ") -> $1 ="),
    ]),
    (SIGNATURES, &[("^ $name :: $part -> $line", "~")]),
    ("a `let` binds one name: take a tuple apart with `case p of { (a, b) => … }`", &[
        ("let ( $names ) =", "let ? ="),
    ]),
    ("each parameter has its own parentheses", &[(", $name :", ") ($1 :")]),
    ("Flang has no anonymous functions: define one with `fun`, and use its name", &[
        ("fn,lambda,\\ $part ->,=>,: $rest", "?"),
        ("fun $atom ->,=> $rest", "?"),
        ("fun $name $name -> $rest", "?"),
        ("( $list ) => $rest", "?"),
    ]),
    ("a definition is written `let x = …;`", &[
        ("val,var,const $name", "let $1"),
        ("^ $name =", "let $1 ="),
    ]),
    ("a data type is written `data T with con A of … con B`", &[
        ("data,type,datatype $Upper = |", "data $1 with con"),
        ("data,type,datatype $Upper =", "data $1 with con"),
        ("] = $Upper", "] with con $1"),
        ("data $Upper $name =", "data $1[$2] with con"),
        ("| $Upper", "con $1"),
        ("$Upper $type", "$1 of $2"),
        ("| $Upper $type", "con $1 of $2"),
        ("datatype $name =", "data ? with con"),
        ("enum $Upper { $Upper , $Upper }", "data $1 with con $2 con $3;"),
        ("enum $Upper $block", "data $1 with con ?;"),
    ]),
    ("a match is written `case e of { pattern => … } { … }`", &[
        ("match $part with", "case $1 of"),
        ("| $part ->,=> $rest", "{ $1 => $2 }"),
        ("^ $part -> $block", "{ $1 => $2 }"),
        ("of $part ->,=> $rest", "of { $1 => $2 }"),
        ("|,; $part =>", " } { $1 =>"),
        (", $part =>", " } { $1 =>"),
        ("match $part $atom", "?"),
        ("$part match { $rest }", "?"),
    ]),
    ("type arguments stand in square brackets", &[
        ("< $list >", "[$1]"),
        (": $Upper $Upper", ": $1[$2]"),
    ]),
    ("a list's type is written `List[T]`", &[(": $Upper list", ": ?")]),
    ("a list is built from `::` and `Nil [T]`, as in `1 :: 2 :: Nil [Integer]`", &[
        ("[ $list ]", "?"),
    ]),
    ("inequality is written `not (a == b)`", &[
        ("$comparison <>,/= $comparison", "not ($1 == $2)"),
    ]),
    ("definitions come first, and there is no `where`", &[
        ("^ $part where $name = $rest", "let $2 = $3; $1"),
    ]),
    ("strings are joined with `@`", &[("+ +", "@"), ("^,++", "@")]),
    ("the empty value is written `Unit`", &[("( )", " Unit")]),
];
