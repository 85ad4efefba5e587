//! How TFAE and its relatives write what other languages write differently.

use super::{Habit, SIGNATURES};
use crate::Form;

const CATCH_ALL: &str = "there is no catch-all case: each variant needs its own";
const ONE_RESULT: &str = "a program or block has one result, its last expression: give this one a name with `val`, or remove it";
const LATEX: &str = "this is the name that LaTeX has for a symbol";
const CASES: &str = "each case of a `match` starts with `case`, and no comma ends it";

#[rustfmt::skip]
pub(super) const FAMILY: &[Habit] = &[
    ("a conditional is written `if (c) a else b`", &[
        ("if ( $list ) then,:", "if ($1)"),
        ("if $part then,:", "if ($1)"),
        ("if $part {", "if ($1) {"),
        ("else :", "else"),
        ("$part ? $part :", "if ($1) $2 else"),
        ("else $part end,fi", "else $1"),
        ("$part if $part else", "if ($2) $1 else"),
    ]),
    ("there is no early `return`: the rest goes after `else`", &[
        ("if ( $list ) { return $part ; }", "if ($1) $2 else"),
        ("if ( $list ) return $part ;", "if ($1) $2 else"),
        ("if ( $list ) return $line", "if ($1) $2 else"),
        ("if $part : return $line", "if ($1) $2 else"),
    ]),
    ("negation is written `!`", &[("not $comparison", "!‹$1›")]),
    ("inequality is written `!=`", &[("!==,<>,~=", "!=")]),
    (LATEX, &[
        ("\\lambda", "λ"), ("\\forall,\\Lambda", "∀"), ("\\to,\\rightarrow", "→"), ("\\times", "×"),
        ("\\top", "⊤"), ("\\bot", "⊥"), ("\\alpha", "α"), ("\\beta", "β"), ("\\gamma", "γ"),
    ]),
    ("a function is written with `=>` after its parameters", &[
        ("lambda,fun,fn,function,\\ $names :,->,=>,.", "($1: Number) =>"),
        ("$name ->", "($1: Number) =>"),
        ("| $names |", "($1: Number) =>"),
        ("lambda :", "() =>"),
        ("fun,\\ $name $name ->", "($1: Number) => ($2: Number) =>"),
        ("lambda,fun,fn,function,\\ ( $names ) :,->,=>", "($1: Number) =>"),
        ("function,fn,fun ( $names )", "($1: Number) =>"),
        ("lambda,fun,fn,function,\\ ( $list ) :,->,=>", "($1) =>"),
        ("function,fn,fun ( $list )", "($1) =>"),
        ("| $list |", "($1) =>"),
        ("| $list | -> $part {", "($1) => {"),
        ("val $name ( $list ) =", "val $1 = ($2) =>"),
        ("( $names ) ->", "($1: Number) =>"),
        ("( int,Integer,Number $name ) ->", "($1: Number) =>"),
    ]),
    ("a function without a name states no result type", &[(") : $part =>", ") =>")]),
    ("a polymorphic function is written `val f = forall[T] (x: T) => …`", &[
        ("def $name [,< $name ],> ( $list ) : $part =", "val $1 = forall[$2] ($3) =>"),
        ("fn,function $name < $name > ( $list ) ->,: $part {", "val $1 = forall[$2] ($3) => {"),
    ]),
    ("a name keeps its value: define it again with `val`", &[
        ("^ $name += $statement", "val $1 = $1 + ‹$2›"),
        ("^ $name -= $statement", "val $1 = $1 - ‹$2›"),
        ("^ $name *= $statement", "val $1 = $1 * ‹$2›"),
        ("^ $name /= $statement ;", "val $1 = $1 / ‹$2›;"),
        ("^ $name %= $statement", "val $1 = $1 % ‹$2›"),
        ("^ $name ++ ;", "val $1 = $1 + 1;"),
        ("^ $name -- ;", "val $1 = $1 - 1;"),
    ]),
    ("inequality is written `!=`", &[("/=", "!=")]),
    ("there is no `++`: add 1", &[("$name ++", "~$1")]),
    (SIGNATURES, &[("^ $name :: $line", "~")]),
    ("a `def` has one list of parameters: for more, give a function as its result", &[
        (") ( $list ) : $part =", "): ? = ($1) =>"),
        (") ( $name ) =", ") = ($1: Number) =>"),
    ]),
    ("arguments are passed in order, without names", &[
        ("( $name = $part , $name = $part )", "~($2, $4)"),
    ]),
    ("there are no classes or structs", &[("^ class,struct,interface $name $block", "~")]),
    ("there are no exceptions", &[("throw,raise $rest", "?")]),
    ("a type cannot be given a name: write it out where it is used", &[
        ("^ type $name = $rest ;", "~"),
    ]),
    ("there are no tuples", &[
        ("val,let,const ( $names ) = $rest", "val ? = ?"),
        ("( $part , $list )", "?"),
    ]),
    ("there are no built-in lists", &[("[ $list ]", "?")]),
    ("definitions come first, and there is no `where`", &[
        ("^ $part where $name = $rest", "val $2 = $3; $1"),
    ]),
    ("a parameter with a type stands in parentheses", &[
        ("$name : $part =>", "($1: $2) =>"),
        ("$name : $list =>", "($1: $2) =>"),
    ]),
    ("a named function is written with `def`, and `=` before its body", &[
        ("let rec $name $name =", "def $1($2: Number): Number ="),
        ("let $name $name =", "def $1($2: Number): Number ="),
        ("let rec", "def"),
        ("val rec $name = ( $list ) =>", "def $1($2): Number ="),
        ("fun,fn,func,function $name ( $names ) {", "def $1($2: Number): Number = {"),
        ("fun,fn,func,function,let $name (", "def $1("),
        ("def $name ( $names ) : return", "def $1($2: Number): Number ="),
        ("int,Int,Number $name (", "def $1("),
        ("boolean,Boolean $name ( int $name ) {", "def $1($2: Number): Boolean = {"),
        (") -> $part {", "): $1 = {"),
        (") -> $part :,=", "): $1 ="),
        (") : $part {", "): $1 = {"),
        ("def $name ( $names ) :", "def $1($2: Number): Number ="),
        ("^ $name $name =", "def $1($2: Number): Number ="),
        ("let $name $name $name =", "def $1($2: Number, $3: Number): Number ="),
        ("let $name $name $name =", "def $1($2: Number): Number => Number = ($3: Number) =>"),
        ("^ $name $name $name =", "def $1($2: Number, $3: Number): Number ="),
        ("^ $name $name $name =", "def $1($2: Number): Number => Number = ($3: Number) =>"),
    ]),
    ("a `def` states its result type, and has `=` before its body", &[
        (") =", "): Number ="),
        (") {", "): Number = {"),
        (") :", "): Number ="),
    ]),
    ("a definition is written `val x = …;`", &[
        ("let $name = $list in", "val $1 = $2;"),
        ("let mut", "val"),
        ("let,var,const,auto,int,Int,Number,boolean,Boolean $name =", "val $1 ="),
        ("let,var,const $name :", "val $1:"),
        ("let,var,const $name : $part =", "val $1 ="),
        ("let,var,const $name = ( $names ) =>", "val $1 = ($2: Number) =>"),
        ("^ $name =", "val $1 ="),
        ("^ $name : =", "val $1 ="),
        ("def $name =", "val $1 ="),
        ("in", ";"),
    ]),
    ("a parameter's type comes after its name", &[
        ("int,Int,Number $name", "$1: Number"),
        ("boolean,bool,Boolean $name", "$1: Boolean"),
    ]),
    ("`match` comes after the value, and its cases stand in braces", &[
        ("match,switch ( $name ) {", "$1 match {"),
        ("match,switch $part {", "$1 match {"),
        ("match $block", "match { $1 }"),
        ("match $part : $block", "$1 match { $2 }"),
        ("match $part with $block", "?"),
        ("case $part of $block", "?"),
    ]),
    (CASES, &[
        ("{ $name ( $list ) =>", "{ case $1($2) =>"),
        ("| $name ( $list ) =>,->", "case $1($2) =>"),
        (", $name ( $list ) =>", "; case $1($2) =>"),
        (", case", "; case"),
    ]),
    (CATCH_ALL, &[("case _ =>", "case ?() =>"), ("_,default,else =>,:", "case ?() =>")]),
    ("a variant is written with parentheses, even if it holds nothing", &[
        ("case $name =>", "case $1() =>"),
        ("case $name , $name", "case $1(); case $2()"),
        ("case $name", "case $1()"),
    ]),
    ("an enum is written `enum A { case X(…); case Y(…) }`", &[
        ("enum $name : $block", "enum $1 { $2 }"),
        ("enum $name { $name (", "enum $1 { case $2("),
        ("enum $name { $name", "enum $1 { case $2()"),
        (", $name (", "; case $1("),
        (", $name", "; case $1()"),
        (", }", " }"),
        ("data,type,enum $name = $block", "enum $1 { case $2 }"),
        ("| $Upper", "; case $1"),
        ("$Upper | $Upper", "$1(); case $2"),
        ("$Upper of $type * $type", "$1($2, $3)"),
        ("$Upper of $type", "$1($2)"),
        ("$Upper $type $type", "$1($2, $3)"),
        ("$Upper $type", "$1($2)"),
        ("$Upper", "$1()"),
        ("data,type $name = $block", "enum $1 { case ?() }"),
    ]),
    ("type arguments stand in square brackets", &[
        ("$name < $list > (", "$1[$2]("),
        ("$name :: < $list >", "$1[$2]"),
        ("$name < $list >", "$1[$2]"),
    ]),
    ("a polymorphic value is written `forall[T] …`", &[
        ("[ $name ] =>", "forall[$1]"),
        ("< $name > (", "forall[$1] ("),
        ("forall $name .,=>", "forall[$1]"),
        ("forall [ $name ] .,=>", "forall[$1]"),
        ("forall <,( $name >,)", "forall[$1]"),
        ("val $name [ $name ] =", "val $1 = forall[$2]"),
    ]),
    ("a polymorphic type is written `[T] …`, without `forall`", &[
        ("forall [ $name ]", "[$1]"),
        ("forall $name .", "[$1]"),
        ("[ $name ] =>", "[$1]"),
    ]),
    ("a call has its arguments in parentheses", &[
        ("$name $atom", "$1($2)"),
        ("$name $atom $atom", "$1($2, $3)"),
        ("$name $atom $atom", "$1($2)($3)"),
        ("$name $ $rest", "$1($2)"),
        ("$part |> $name", "$2($1)"),
        (") $atom", ")($1)"),
    ]),
    (ONE_RESULT, &[("^ $statement ; ¶", "~val ? = $1;"), ("^ $statement ;", "~val ? = $1;")]),
];

/// More, for a language that has the form that the advice is about.
#[rustfmt::skip]
pub(super) const WITH_FORM: &[(Form, &[Habit])] = &[
    (Form::Annotations, &[
        ("the fields of a variant have no names, nor have the parameters of a function type", &[
            ("( $name : $part )", "($2)"),
            ("( $name : $part , $name : $part )", "($2, $4)"),
            ("( $name :", "("),
            (", $name :", ", "),
        ]),
    ]),
    (Form::Enums, &[
        ("variants are listed in an enum: `enum A { case X(…); case Y(…) }`", &[
            ("sealed,abstract trait,class $name", "enum $1 {"),
            ("sealed abstract class $name", "enum $1 {"),
            ("case class", "case"),
            ("case object $name", "case $1()"),
            ("extends $name", ""),
            ("extends $name", " }"),
        ]),
        (CASES, &[("=> $part , }", "=> $1 }")]),
        ("a variant is made by its name alone", &[
            ("new $name (", "$1("),
            ("$Upper .,:: $Upper", "$2"),
        ]),
        ("a case is written `case X(…) => …`", &[
            ("case $name ( $list ) :,->", "case $1($2) =>"),
            ("case $name : $Upper =>", "case ?() =>"),
        ]),
        ("a pattern has no types", &[
            ("( $name : $part ) =>", "($1) =>"),
            ("( $name : $part , $name : $part ) =>", "($1, $3) =>"),
        ]),
        (CATCH_ALL, &[("case $name =>", "case ?() =>")]),
        ("a pattern names its variant, as in `case Cons(h, t)`", &[
            ("case $name :: $name", "case ?($1, $2)"),
        ]),
        ("a case has no guard: test with `if` after its `=>`", &[(") if $part =>", "~) =>")]),
        ("each variant has a case of its own", &[
            (") | $name ( $list ) =>", ") => ?; case $1($2) =>"),
        ]),
    ]),
    (Form::Records, &[
        ("a field is read as `r.x`", &[("[ $constant ]", ".?")]),
    ]),
    (Form::Polymorphism, &[
        ("types are taken and passed one at a time", &[
            ("forall [ $name , $name ]", "forall[$1] forall[$2]"),
            ("[ $part , $part ]", "[$1][$2]"),
        ]),
    ]),
];
