//! Habits from other languages, and how each is written here. `pattern` explains the notation.
//!
//! A row is used only if its rewrite lets the parser go on, so it need not say when it applies.

use super::Repair;
use super::pattern::{ANNOTATION, Matcher};
use crate::input::Input;
use crate::{Convention, Form};

/// How many tokens before an error a habit may start.
const REACH: usize = 40;

/// What to say, and each pattern with its template.
type Habit = (&'static str, &'static [(&'static str, &'static str)]);

const SIGNATURES: &str =
    "a function's types stand in its definition, and not on a line of their own";
const CATCH_ALL: &str = "there is no catch-all case: each variant needs its own";
const CASES: &str = "each case of a `match` starts with `case`, and no comma ends it";

#[rustfmt::skip]
const EVERYWHERE: &[Habit] = &[
    ("a comment starts with `//`", &[("# $line", "//"), ("^ - - $line", "//")]),
    ("a comment is written `/* … */`", &[("( * $list * )", ""), ("{ - $list - }", "")]),
    ("there is no `return`: a body's last expression is its result", &[("return $part ; }", "$1 }"), ("return", "")]),
    ("the logical operators are `&&` and `||`", &[("and,&", "&&"), ("or,|", "||")]),
    ("equality is written `==`", &[("== =", "=="), ("is", "=="), ("if ( $part = $part )", "if ($1 == $2)")]),
    ("\"at most\" is written `<=`", &[("= <", "<=")]),
    ("there is no power operator: multiply, or recurse", &[("^,** $atom", "* ?")]),
    ("there are no characters", &[("' $atom '", "?")]),
    ("a type variable has no `'`", &[("' $name", "$1")]),
    ("a block stands in braces", &[("begin $list end", "{ $1 }")]),
    ("a definition has no modifiers", &[("lazy,final,public,private,static,pub,export", "")]),
    ("a program is one file, and imports nothing", &[("^ import,package $name $line", ""), ("^ import,open $Upper $line", ""), ("^ from $name import $line", "")]),
    ("there are no loops: repeat by recursion", &[("while,for $block", "?"), ("while,for $block", "~"), ("while,for $rest ;", "~")]),
    ("a program needs no `main`: it is its definitions, and then an expression", &[("^ object $name {", "{"), ("^ fn,int,void main ( ) {", "{")]),
    ("division is written `/`", &[("div", "/"), ("` div `", "/")]),
    ("the remainder is written `%`", &[("mod", "%"), ("` mod `", "%")]),
    ("no `;` stands before `else`", &[("; else", " else")]),
    ("a program's result is its last expression, and is printed", &[("print $atom", "$1"), ("console . log ( $list )", "$1"), ("System . out . println ( $list )", "$1")]),
    ("a further condition is written `else if`", &[("elif ( $list ) :", "else if ($1)"), ("elif $part :", "else if ($1)"), ("elif,elsif", "else if")]),
];

#[rustfmt::skip]
const FAMILY: &[Habit] = &[
    ("a conditional is written `if (c) a else b`", &[
        ("if ( $list ) then,:", "if ($1)"), ("if $part then,:", "if ($1)"), ("if $part {", "if ($1) {"), ("else :", "else"),
        ("$part ? $part :", "if ($1) $2 else"), ("else $part end,fi", "else $1"), ("$part if $part else", "if ($2) $1 else"),
    ]),
    ("there is no early `return`: the rest goes after `else`", &[
        ("if ( $list ) { return $part ; }", "if ($1) $2 else"), ("if ( $list ) return $part ;", "if ($1) $2 else"),
        ("if ( $list ) return $line", "if ($1) $2 else"), ("if $part : return $line", "if ($1) $2 else"),
    ]),
    ("negation is written `!`", &[("not $atom", "!$1")]),
    ("inequality is written `!=`", &[("!= =", "!="), ("< >", "!="), ("/ =", "!=")]),
    ("a function is written with `=>` after its parameters", &[
        ("lambda,fun,fn,function,\\ $names :,->,=>,.", "($1: Number) =>"), ("$name ->", "($1: Number) =>"), ("| $names |", "($1: Number) =>"),
        ("lambda :", "() =>"), ("fun,\\ $name $name ->", "($1: Number) => ($2: Number) =>"),
        ("lambda,fun,fn,function,\\ ( $names ) :,->,=>", "($1: Number) =>"), ("function,fn,fun ( $names )", "($1: Number) =>"),
        ("lambda,fun,fn,function,\\ ( $list ) :,->,=>", "($1) =>"), ("function,fn,fun ( $list )", "($1) =>"),
        ("| $list |", "($1) =>"), ("| $list | -> $part {", "($1) => {"), ("val $name ( $list ) =", "val $1 = ($2) =>"), ("( $names ) ->", "($1: Number) =>"), ("( int,Integer,Number $name ) ->", "($1: Number) =>"),
    ]),
    ("a function without a name states no result type", &[(") : $part =>", ") =>")]),
    ("a polymorphic function is written `val f = forall[T] (x: T) => …`", &[
        ("def $name [,< $name ],> ( $list ) : $part =", "val $1 = forall[$2] ($3) =>"), ("fn,function $name < $name > ( $list ) ->,: $part {", "val $1 = forall[$2] ($3) => {"),
    ]),
    ("a name keeps its value: define it again with `val`", &[
        ("^ $name + = $rest", "val $1 = $1 + $2"), ("^ $name - = $atom", "val $1 = $1 - $2"),
        ("^ $name * = $atom", "val $1 = $1 * $2"), ("^ $name + + ;", "val $1 = $1 + 1;"),
    ]),
    ("there is no `++`: add 1", &[("$name + +", "$1 + 1")]),
    (SIGNATURES, &[("^ $name :: $line", "~")]),
    ("a `def` has one list of parameters: for more, give a function as its result", &[(") ( $list ) : $part =", "): ? = ($1) =>"), (") ( $name ) =", ") = ($1: Number) =>")]),
    ("arguments are passed in order, without names", &[("( $name = $part , $name = $part )", "($2, $4)")]),
    ("there are no classes or structs", &[("^ class,struct,interface $name $block", "~")]),
    ("there are no exceptions", &[("throw,raise $rest", "?")]),
    ("a type cannot be given a name: write it out where it is used", &[("^ type $name = $rest ;", "~")]),
    ("there are no tuples", &[("val,let,const ( $names ) = $rest", "val ? = ?"), ("( $part , $list )", "?")]),
    ("there are no built-in lists", &[("[ $list ]", "?")]),
    ("definitions come first, and there is no `where`", &[("^ $part where $name = $rest", "val $2 = $3; $1")]),
    ("a parameter with a type stands in parentheses", &[("$name : $part =>", "($1: $2) =>"), ("$name : $list =>", "($1: $2) =>")]),
    ("a named function is written with `def`, and `=` before its body", &[
        ("let rec $name $name =", "def $1($2: Number): Number ="), ("let $name $name =", "def $1($2: Number): Number ="),
        ("let rec", "def"), ("val rec $name = ( $list ) =>", "def $1($2): Number ="), ("fun,fn,func,function $name ( $names ) {", "def $1($2: Number): Number = {"),
        ("fun,fn,func,function,let $name (", "def $1("), ("def $name ( $names ) : return", "def $1($2: Number): Number ="),
        ("int,Int,Number $name (", "def $1("), ("boolean,Boolean $name ( int $name ) {", "def $1($2: Number): Boolean = {"),
        (") -> $part {", "): $1 = {"), (") -> $part :,=", "): $1 ="), (") : $part {", "): $1 = {"), ("def $name ( $names ) :", "def $1($2: Number): Number ="),
        ("^ $name $name =", "def $1($2: Number): Number ="),
        ("let $name $name $name =", "def $1($2: Number, $3: Number): Number ="), ("let $name $name $name =", "def $1($2: Number): Number => Number = ($3: Number) =>"),
        ("^ $name $name $name =", "def $1($2: Number, $3: Number): Number ="), ("^ $name $name $name =", "def $1($2: Number): Number => Number = ($3: Number) =>"),
    ]),
    ("a `def` states its result type, and has `=` before its body", &[(") =", "): Number ="), (") {", "): Number = {"), (") :", "): Number =")]),
    ("a definition is written `val x = …;`", &[
        ("let $name = $list in", "val $1 = $2;"), ("let mut", "val"), ("let,var,const,auto,int,Int,Number,boolean,Boolean $name =", "val $1 ="),
        ("let,var,const $name :", "val $1:"), ("let,var,const $name : $part =", "val $1 ="),
        ("let,var,const $name = ( $names ) =>", "val $1 = ($2: Number) =>"), ("^ $name =", "val $1 ="), ("^ $name : =", "val $1 ="), ("def $name =", "val $1 ="), ("in", ";"),
    ]),
    ("a parameter's type comes after its name", &[("int,Int,Number $name", "$1: Number"), ("boolean,bool,Boolean $name", "$1: Boolean")]),
    ("`match` comes after the value, and its cases stand in braces", &[
        ("match,switch $part {", "$1 match {"), ("match $block", "match { $1 }"), ("match $part : $block", "$1 match { $2 }"),
        ("match $part with $block", "?"), ("case $part of $block", "?"),
    ]),
    (CASES, &[
        ("{ $name ( $list ) =>", "{ case $1($2) =>"), ("| $name ( $list ) =>,->", "case $1($2) =>"), (", $name ( $list ) =>", "; case $1($2) =>"), (", case", "; case"),
    ]),
    (CATCH_ALL, &[("case _ =>", "case ?() =>"), ("_,default,else =>,:", "case ?() =>")]),
    ("a variant is written with parentheses, even if it holds nothing", &[("case $name =>", "case $1() =>"), ("case $name , $name", "case $1(); case $2()"), ("case $name", "case $1()")]),
    ("an enum is written `enum A { case X(…); case Y(…) }`", &[
        ("enum $name : $block", "enum $1 { $2 }"), ("enum $name { $name (", "enum $1 { case $2("), ("enum $name { $name", "enum $1 { case $2()"),
        (", $name (", "; case $1("), (", $name", "; case $1()"), (", }", " }"),
        ("data,type,enum $name = $block", "enum $1 { case $2 }"), ("| $Upper", "; case $1"), ("$Upper | $Upper", "$1(); case $2"),
        ("$Upper of $type * $type", "$1($2, $3)"), ("$Upper of $type", "$1($2)"), ("$Upper $type $type", "$1($2, $3)"), ("$Upper $type", "$1($2)"), ("$Upper", "$1()"),
        ("data,type $name = $block", "enum $1 { case ?() }"),
    ]),
    ("type arguments stand in square brackets", &[("$name < $list > (", "$1[$2]("), ("$name :: < $list >", "$1[$2]"), ("$name < $list >", "$1[$2]")]),
    ("a polymorphic value is written `forall[T] …`", &[
        ("[ $name ] =>", "forall[$1]"), ("< $name > (", "forall[$1] ("), ("forall $name .,=>", "forall[$1]"), ("forall [ $name ] .,=>", "forall[$1]"),
        ("forall <,( $name >,)", "forall[$1]"), ("val $name [ $name ] =", "val $1 = forall[$2]"),
    ]),
    ("a polymorphic type is written `[T] …`, without `forall`", &[("forall [ $name ]", "[$1]"), ("forall $name .", "[$1]"), ("[ $name ] =>", "[$1]")]),
    ("a call has its arguments in parentheses", &[
        ("$name $atom", "$1($2)"), ("$name $atom $atom", "$1($2, $3)"), ("$name $atom $atom", "$1($2)($3)"),
        ("$name $ $rest", "$1($2)"), ("$part | > $name", "$2($1)"),
    ]),
];

/// More for the family, where it has the form that the advice is about.
#[rustfmt::skip]
const WITH_FORM: &[(Form, &[Habit])] = &[
    (Form::Annotations, &[
        ("the fields of a variant have no names, nor have the parameters of a function type", &[
            ("( $name : $part )", "($2)"), ("( $name : $part , $name : $part )", "($2, $4)"), ("( $name :", "("), (", $name :", ", "),
        ]),
    ]),
    (Form::Enums, &[
        ("variants are listed in an enum: `enum A { case X(…); case Y(…) }`", &[
            ("sealed,abstract trait,class $name", "enum $1 {"), ("sealed abstract class $name", "enum $1 {"),
            ("case class", "case"), ("case object $name", "case $1()"), ("extends $name", ""), ("extends $name", " }"),
        ]),
        (CASES, &[("=> $part , }", "=> $1 }")]),
        ("a variant is made by its name alone", &[("new $name (", "$1("), ("$Upper .,:: $Upper", "$2")]),
        ("a case is written `case X(…) => …`", &[("case $name ( $list ) :,->", "case $1($2) =>"), ("case $name : $Upper =>", "case ?() =>")]),
        ("a pattern has no types", &[("( $name : $part ) =>", "($1) =>"), ("( $name : $part , $name : $part ) =>", "($1, $3) =>")]),
        (CATCH_ALL, &[("case $name =>", "case ?() =>")]),
        ("a pattern names its variant, as in `case Cons(h, t)`", &[("case $name :: $name", "case ?($1, $2)")]),
        ("a case has no guard: test with `if` after its `=>`", &[(") if $part =>", "~) =>")]),
        ("each variant has a case of its own", &[(") | $name ( $list ) =>", ") => ?; case $1($2) =>")]),
    ]),
    (Form::Records, &[
        ("a field is read as `r.x`", &[("[ $constant ]", ".?")]),
    ]),
    (Form::Polymorphism, &[
        ("types are taken and passed one at a time", &[("forall [ $name , $name ]", "forall[$1] forall[$2]"), ("[ $part , $part ]", "[$1][$2]")]),
    ]),
];

#[rustfmt::skip]
const FLANG: &[Habit] = &[
    ("a conditional is written `if c then a else b`", &[
        ("if $part :", "if $1 then"), ("else :", "else"), ("if $part {", "if $1 then {"), ("if ( $list )", "if ($1) then"),
        ("$part ? $part :", "if $1 then $2 else"),
    ]),
    ("a definition ends in `;`, not `in`", &[("in", ";")]),
    ("a name keeps its value, and is defined by `let x = …;`", &[("let mut", "let")]),
    ("inside an expression, definitions stand in braces and end in `;`", &[
        ("let $name = $list in $part end", "{ let $1 = $2; $3 }"), ("let val $name = $list in $part end", "{ let $1 = $2; $3 }"),
        ("let $name = $list in $rest", "{ let $1 = $2; $3 }"), ("let $name : $list = $list in $rest", "{ let $1 : $2 = $3; $4 }"),
        ("then let $name = $list ; $part else", "then { let $1 = $2; $3 } else"),
    ]),
    ("a function is written `fun f (x : T) -> U = …;`", &[
        ("let,fun rec", "fun"), ("def $name ( $name ) :", "fun $1 ($2 : Integer) -> Integer ="), ("^ $name $name =", "fun $1 ($2 : Integer) -> Integer ="),
        ("def,fn,function,let $name (", "fun $1 ("), (") -> $part {", ") -> $1 = {"), (") -> $part :", ") -> $1 ="),
        ("let,fun $name $name =", "fun $1 ($2 : Integer) -> Integer ="),
    ]),
    ("a function states its result type, after `->`", &[(") =", ") -> Integer ="), (") : $part =", ") -> $1 =")]),
    (SIGNATURES, &[("^ $name :: $part -> $line", "~")]),
    ("a `let` binds one name: take a tuple apart with `case p of { (a, b) => … }`", &[("let ( $names ) =", "let ? =")]),
    ("each parameter has its own parentheses", &[(", $name :", ") ($1 :")]),
    ("Flang has no anonymous functions: define one with `fun`, and use its name", &[
        ("fn,lambda,\\ $part ->,=>,: $rest", "?"), ("fun $atom ->,=> $rest", "?"), ("fun $name $name -> $rest", "?"), ("( $list ) => $rest", "?"),
    ]),
    ("a definition is written `let x = …;`", &[("val,var,const $name", "let $1"), ("^ $name =", "let $1 =")]),
    ("a data type is written `data T with con A of … con B`", &[
        ("data,type,datatype $Upper = |", "data $1 with con"), ("data,type,datatype $Upper =", "data $1 with con"), ("] = $Upper", "] with con $1"),
        ("data $Upper $name =", "data $1[$2] with con"), ("| $Upper", "con $1"), ("$Upper $type", "$1 of $2"), ("| $Upper $type", "con $1 of $2"),
        ("datatype $name =", "data ? with con"), ("enum $Upper { $Upper , $Upper }", "data $1 with con $2 con $3;"), ("enum $Upper $block", "data $1 with con ?;"),
    ]),
    ("a match is written `case e of { pattern => … } { … }`", &[
        ("match $part with", "case $1 of"), ("| $part ->,=> $rest", "{ $1 => $2 }"), ("^ $part -> $block", "{ $1 => $2 }"),
        ("of $part ->,=> $rest", "of { $1 => $2 }"), ("|,; $part =>", " } { $1 =>"), (", $part =>", " } { $1 =>"),
        ("match $part $atom", "?"), ("$part match { $rest }", "?"),
    ]),
    ("type arguments stand in square brackets", &[("< $list >", "[$1]"), (": $Upper $Upper", ": $1[$2]")]),
    ("a list's type is written `List[T]`", &[(": $Upper list", ": ?")]),
    ("a list is built from `::` and `Nil [T]`, as in `1 :: 2 :: Nil [Integer]`", &[("[ $list ]", "?")]),
    ("inequality is written `not (a == b)`", &[("$name < > $atom", "not ($1 == $2)"), ("$name / = $atom", "not ($1 == $2)")]),
    ("definitions come first, and there is no `where`", &[("^ $part where $name = $rest", "let $2 = $3; $1")]),
    ("strings are joined with `@`", &[("+ +", "@"), ("^,++", "@")]),
    ("the empty value is written `Unit`", &[("( )", " Unit")]),
];

#[derive(Default)]
pub(super) struct Habits {
    pub(super) likely: Vec<Repair>,
    /// Those that throw a phrase away, with no word of another language as evidence.
    pub(super) last_resort: Vec<Repair>,
}

/// The rewrite of each habit that starts from `floor` on, and near the token `error`.
pub(super) fn near(input: &mut Input, floor: usize, error: usize, work: &mut u32) -> Habits {
    let dialect = input.dialect;
    let is_ml = dialect.follows(Convention::Juxtaposition);
    let of_forms = WITH_FORM.iter().filter(|it| !is_ml && dialect.has(it.0)).flat_map(|it| it.1);
    let rows = EVERYWHERE.iter().chain(if is_ml { FLANG } else { FAMILY }).chain(of_forms);
    let starts = error.saturating_sub(REACH).max(floor)..=error;
    let (mut matcher, mut habits) =
        (Matcher { input, start: 0, captures: Vec::new(), work: 0 }, Habits::default());
    for &(advice, rewrites) in rows {
        for (&(pattern, template), start) in
            rewrites.iter().flat_map(|it| starts.clone().map(move |start| (it, start)))
        {
            (matcher.start, matcher.work) = (start, matcher.work + u32::from(start % 4 == 0));
            matcher.captures.clear();
            if let Some(end) = matcher.matches(pattern, start) {
                let bare = (!dialect.has(Form::Annotations))
                    .then(|| template.replace(" => Number", "").replace(ANNOTATION, ""));
                let repair = matcher.rewrite(end, bare.as_deref().unwrap_or(template), advice);
                let has_evidence =
                    pattern.trim_start_matches("^ ").starts_with(char::is_alphabetic)
                        && matcher.input.kind(start).is_name();
                match repair.lacks_rewrite() && !has_evidence {
                    _ if repair.splices.is_empty() => {}
                    true => habits.last_resort.push(repair),
                    false => habits.likely.push(repair),
                }
            }
        }
    }
    *work = work.saturating_add(matcher.work);
    habits
}
