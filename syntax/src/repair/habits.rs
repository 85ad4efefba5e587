//! Habits from other languages, and how each is written here. `pattern` explains the notation.
//!
//! A row is used only if its rewrite lets the parser go on, so it need not say when it applies.

use super::Repair;
use super::pattern::Matcher;
use crate::input::Input;
use crate::{Convention, Form};

/// How many tokens before an error a habit may start.
const REACH: usize = 40;

/// What to say, and each pattern with its template.
type Habit = (&'static str, &'static [(&'static str, &'static str)]);

#[rustfmt::skip]
const EVERYWHERE: &[Habit] = &[
    ("a comment starts with `//`", &[("# $line", "//"), ("^ - - $line", "//")]),
    ("a comment is written `/* … */`", &[("( * $list * )", "")]),
    ("there is no `return`: a body's last expression is its result", &[("return $part ; }", "$1 }"), ("return", "")]),
    ("the logical operators are `&&` and `||`", &[("and,&", "&&"), ("or,|", "||")]),
    ("equality is written `==`", &[("== =", "=="), ("if ( $part = $part )", "if ($1 == $2)")]),
    ("the remainder is written `%`", &[("mod", "%")]),
    ("no `;` stands before `else`", &[("; else", " else")]),
    ("a program's result is its last expression, and is printed", &[("console . log ( $list )", "$1"), ("System . out . println ( $list )", "$1")]),
    ("a further condition is written `else if`", &[("elif ( $list ) :", "else if ($1)"), ("elif $part :", "else if ($1)"), ("elif,elsif", "else if")]),
];

#[rustfmt::skip]
const FAMILY: &[Habit] = &[
    ("a conditional is written `if (c) a else b`", &[
        ("if ( $list ) then,:", "if ($1)"), ("if $part then,:", "if ($1)"), ("if $part {", "if ($1) {"), ("else :", "else"),
        ("$part ? $part :", "if ($1) $2 else"), ("$part if $part else", "if ($2) $1 else"),
    ]),
    ("negation is written `!`", &[("not $atom", "!$1")]),
    ("inequality is written `!=`", &[("!= =", "!="), ("< >", "!="), ("/ =", "!=")]),
    ("a function is written with `=>` after its parameters", &[
        ("lambda,fun,fn,\\ $name :,->,=>,.", "($1: Number) =>"), ("$name ->", "($1: Number) =>"), ("| $name |", "($1: Number) =>"),
        ("lambda $name , $name :", "($1: Number, $2: Number) =>"), ("fun,\\ $name $name ->", "($1: Number) => ($2: Number) =>"),
        ("lambda,fun,fn,function,\\ ( $name ) :,->,=>", "($1: Number) =>"), ("function,fn,fun ( $name )", "($1: Number) =>"),
        ("lambda,fun,fn,function,\\ ( $list ) :,->,=>", "($1) =>"), ("function,fn,fun ( $list )", "($1) =>"),
        ("| $list |", "($1) =>"), ("( $name ) ->", "($1: Number) =>"),
    ]),
    ("a function without a name states no result type", &[(") : $part =>", ") =>")]),
    ("a polymorphic function is written `val f = forall[T] (x: T) => …`", &[("def $name [,< $name ],> ( $list ) : $part =", "val $1 = forall[$2] ($3) =>")]),
    ("a name keeps its value: define it again with `val`", &[("^ $name + = $rest", "val $1 = $1 + $2"), ("^ $name * = $atom", "val $1 = $1 * $2")]),
    ("definitions come first, and there is no `where`", &[("^ $part where $name = $rest", "val $2 = $3; $1")]),
    ("a parameter with a type stands in parentheses", &[("$name : $part =>", "($1: $2) =>"), ("$name : $list =>", "($1: $2) =>")]),
    ("a named function is written with `def`, and `=` before its body", &[
        ("let rec $name $name =", "def $1($2: Number): Number ="), ("let $name $name =", "def $1($2: Number): Number ="),
        ("let rec", "def"), ("fun,fn,func,function $name ( $name ) {", "def $1($2: Number): Number = {"),
        ("fun,fn,func,function,let $name (", "def $1("), ("def $name ( $name ) : return", "def $1($2: Number): Number ="),
        ("int,Int,Number,boolean,Boolean $name ( $atom $name ) {", "def $1($3: Number): Number = {"),
        (") -> $part {", "): $1 = {"), (") -> $part :,=", "): $1 ="), (") : $part {", "): $1 = {"), ("def $name ( $name ) :", "def $1($2: Number): Number ="),
        ("^ $name $name =", "def $1($2: Number): Number ="),
    ]),
    ("a `def` states its result type, and has `=` before its body", &[(") =", "): Number ="), (") {", "): Number = {"), (") :", "): Number =")]),
    ("a definition is written `val x = …;`", &[
        ("let $name = $list in", "val $1 = $2;"), ("let mut", "val"), ("let,var,const,auto,int,Int,Number,boolean,Boolean $name =", "val $1 ="),
        ("let,var,const $name :", "val $1:"), ("^ $name =", "val $1 ="), ("^ $name : =", "val $1 ="), ("def $name =", "val $1 ="), ("in", ";"),
    ]),
    ("a parameter's type comes after its name", &[("int,Int,Number $name", "$1: Number"), ("boolean,bool,Boolean $name", "$1: Boolean")]),
    ("`match` comes after the value, and its cases stand in braces", &[
        ("match,switch $part {", "$1 match {"), ("match $block", "match { $1 }"), ("match $part : $block", "$1 match { $2 }"),
        ("match $part with $block", "?"), ("case $part of $block", "?"),
    ]),
    ("each case of a `match` starts with `case`, and no comma ends it", &[
        ("{ $name ( $list ) =>", "{ case $1($2) =>"), (", $name ( $list ) =>", "; case $1($2) =>"), (", case", "; case"),
    ]),
    ("there is no catch-all case: each variant needs its own", &[("case _ =>", "case ?() =>"), ("_,default,else =>,:", "case ?() =>")]),
    ("a variant is written with parentheses, even if it holds nothing", &[("case $name =>", "case $1() =>"), ("case $name , $name", "case $1(); case $2()"), ("case $name", "case $1()")]),
    ("an enum is written `enum A { case X(…); case Y(…) }`", &[
        ("enum $name : $block", "enum $1 { $2 }"), ("enum $name { $name (", "enum $1 { case $2("), ("enum $name { $name", "enum $1 { case $2()"),
        (", $name (", "; case $1("), (", $name", "; case $1()"), ("data,type $name = $name | $name", "enum $1 { case $2(); case $3() }"),
        ("data,type $name = $block", "enum $1 { case ?() }"),
    ]),
    ("type arguments stand in square brackets", &[("$name < $list > (", "$1[$2]("), ("$name :: < $list >", "$1[$2]"), ("$name < $list >", "$1[$2]")]),
    ("a polymorphic type is written `[T] …`, without `forall`", &[("forall [ $name ]", "[$1]"), ("forall $name .", "[$1]"), ("[ $name ] =>", "[$1]")]),
    ("a polymorphic value is written `forall[T] …`", &[
        ("[ $name ] =>", "forall[$1]"), ("< $name > (", "forall[$1] ("), ("forall $name .,=>", "forall[$1]"), ("forall [ $name ] .,=>", "forall[$1]"),
    ]),
    ("a call has its arguments in parentheses", &[("$name $atom", "$1($2)"), ("$name $atom $atom", "$1($2, $3)"), ("$name $atom $atom", "$1($2)($3)")]),
];

/// Only where types are written at all.
#[rustfmt::skip]
const ANNOTATED: &[Habit] = &[
    ("the fields of a variant have no names, nor have the parameters of a function type", &[("( $name :", "("), (", $name :", ", ")]),
];

#[rustfmt::skip]
const FLANG: &[Habit] = &[
    ("a conditional is written `if c then a else b`", &[
        ("if $part :", "if $1 then"), ("else :", "else"), ("if $part {", "if $1 then {"), ("if ( $list )", "if ($1) then"),
        ("$part ? $part :", "if $1 then $2 else"),
    ]),
    ("a definition ends in `;`, not `in`", &[("in", ";")]),
    ("inside an expression, definitions stand in braces and end in `;`", &[
        ("let $name = $list in $rest", "{ let $1 = $2; $3 }"), ("let $name : $list = $list in $rest", "{ let $1 : $2 = $3; $4 }"),
        ("then let $name = $list ; $part else", "then { let $1 = $2; $3 } else"),
    ]),
    ("a function is written `fun f (x : T) -> U = …;`", &[
        ("let,fun rec", "fun"), ("def,fn,function,let $name (", "fun $1 ("), (") -> $part {", ") -> $1 = {"), (") -> $part :", ") -> $1 ="),
        ("let $name $name =", "fun $1 ($2 : Integer) -> Integer ="),
    ]),
    ("a function states its result type, after `->`", &[(") =", ") -> Integer =")]),
    ("each parameter has its own parentheses", &[(", $name :", ") ($1 :")]),
    ("Flang has no anonymous functions: define one with `fun`, and use its name", &[
        ("fn,lambda,\\ $part ->,=>,: $rest", "?"), ("fun $atom ->,=> $rest", "?"), ("fun $name $name -> $rest", "?"), ("( $list ) => $rest", "?"),
    ]),
    ("a definition is written `let x = …;`", &[("val,var,const $name", "let $1"), ("^ $name =", "let $1 =")]),
    ("a data type is written `data T with con A of … con B`", &[
        ("data,type $Upper = |", "data $1 with con"), ("data,type $Upper =", "data $1 with con"), ("] = $Upper", "] with con $1"),
        ("data $Upper $name =", "data $1[$2] with con"), ("| $Upper", "con $1"), ("$Upper $Upper", "$1 of $2"),
    ]),
    ("a match is written `case e of { pattern => … } { … }`", &[
        ("match $part with", "case $1 of"), ("| $part ->,=> $rest", "{ $1 => $2 }"), ("^ $part -> $block", "{ $1 => $2 }"),
        ("of $part -> $rest", "of { $1 => $2 }"), ("match $part $atom", "?"), ("$name match { $list case $rest }", "?"),
    ]),
    ("type arguments stand in square brackets", &[("< $list >", "[$1]")]),
    ("a list is built from `::` and `Nil [T]`, as in `1 :: 2 :: Nil [Integer]`", &[("[ $list ]", "?")]),
    ("strings are joined with `@`", &[("+ +", "@")]),
    ("the empty value is written `Unit`", &[("( )", " Unit")]),
];

/// The rewrite of each habit that starts from `floor` on, and near the token `error`.
pub(super) fn near(input: &mut Input, floor: usize, error: usize, work: &mut u32) -> Vec<Repair> {
    let dialect = input.dialect;
    let own: &[&[Habit]] = match dialect.follows(Convention::Juxtaposition) {
        true => &[FLANG],
        false if dialect.has(Form::Annotations) => &[FAMILY, ANNOTATED],
        false => &[FAMILY],
    };
    let starts = error.saturating_sub(REACH).max(floor)..=error;
    let (mut matcher, mut repairs) =
        (Matcher { input, start: 0, captures: Vec::new(), work: 0 }, Vec::new());
    for &(advice, rewrites) in EVERYWHERE.iter().chain(own.iter().copied().flatten()) {
        for (&(pattern, template), start) in
            rewrites.iter().flat_map(|it| starts.clone().map(move |start| (it, start)))
        {
            (matcher.start, matcher.work) = (start, matcher.work + u32::from(start % 4 == 0));
            matcher.captures.clear();
            if let Some(end) = matcher.matches(pattern, start) {
                let bare =
                    (!dialect.has(Form::Annotations)).then(|| template.replace(": Number", ""));
                repairs.push(matcher.rewrite(end, bare.as_deref().unwrap_or(template), advice));
            }
        }
    }
    *work = work.saturating_add(matcher.work);
    repairs.retain(|repair| !repair.splices.is_empty());
    repairs
}
