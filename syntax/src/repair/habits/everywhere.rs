//! Habits that every language here writes alike.

use super::Habit;

#[rustfmt::skip]
pub(super) const EVERYWHERE: &[Habit] = &[
    ("a comment starts with `//`", &[("# $line", "//$1"), ("^ -- $line", "//$1")]),
    ("a comment is written `/* … */`", &[("(* $text *)", "/*$1*/"), ("{- $text -}", "/*$1*/")]),
    ("there is no `return`: a body's last expression is its result", &[
        ("return $part ; }", "$1 }"),
        ("return", ""),
    ]),
    ("the logical operators are `&&` and `||`", &[("and,&", "&&"), ("or,|", "||")]),
    ("equality is written `==`", &[
        ("===", "=="),
        ("is", "=="),
        ("if ( $part = $part )", "if ($1 == $2)"),
    ]),
    ("\"at most\" is written `<=`", &[("=<", "<=")]),
    ("there is no power operator: multiply, or recurse", &[("^,** $atom", "* ?")]),
    ("there are no characters", &[("' $atom '", "?")]),
    ("a type variable has no `'`", &[("' $name", "$1")]),
    ("a block stands in braces", &[("begin $list end", "{ $1 }")]),
    ("a definition has no modifiers", &[("lazy,final,public,private,static,pub,export", "")]),
    ("a program is one file, and imports nothing", &[
        ("^ import,package $name $line", ""),
        ("^ import,open $Upper $line", ""),
        ("^ from $name import $line", ""),
    ]),
    ("there are no loops: repeat by recursion", &[
        ("while,for $block", "?"),
        ("while,for $block", "~"),
        ("while,for $rest ;", "~"),
    ]),
    ("a program needs no `main`: it is its definitions, and then an expression", &[
        ("^ object $name {", "{"),
        ("^ fn,int,void main ( ) {", "{"),
    ]),
    ("division is written `/`", &[("div", "/"), ("` div `", "/")]),
    ("the remainder is written `%`", &[("mod", "%"), ("` mod `", "%")]),
    ("no `;` stands before `else`", &[("; else", " else")]),
    ("a program's result is its last expression, and is printed", &[
        ("print $atom", "$1"),
        ("console . log ( $list )", "‹$1›"),
        ("System . out . println ( $list )", "‹$1›"),
    ]),
    ("a further condition is written `else if`", &[
        ("elif ( $list ) :", "else if ($1)"),
        ("elif $part :", "else if ($1)"),
        ("elif,elsif", "else if"),
    ]),
];
