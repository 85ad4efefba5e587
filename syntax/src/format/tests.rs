use crate::Language::{self, Flang, Stfae, Tafae, Tfae, Trfae};
use crate::{Parse, format};
use expect_test::{Expect, expect};

fn formatted(language: Language, text: &str) -> Option<String> {
    format(&Parse::new(text, language), text)
}

fn check(language: Language, text: &str, expected: Expect) {
    let once = formatted(language, text).unwrap();
    expected.assert_eq(&once);
    assert_eq!(formatted(language, &once).unwrap(), once);
}

#[test]
fn spaces_are_uniform_and_one_blank_line_is_kept() {
    check(
        Trfae,
        "val a=1+2*-3;\n\n\n\ndef f( x:Number ):Boolean=!(x<=- 1);f( a )",
        expect![[r#"
        val a = 1 + 2 * -3;

        def f(x: Number): Boolean = !(x <= - 1);
        f(a)
    "#]],
    );
    check(
        Stfae,
        "val r:{a:Number,b:{}}={a=1,b={ }} r . a",
        expect![[r#"
        val r: {a: Number, b: {}} = {a = 1, b = {}}
        r.a
    "#]],
    );
    check(
        Flang,
        "type P[a,b]=a*b;let x:List[Integer]=1::Nil[Integer];try f(x,1)catch{_=>throw[T]\"a\"}",
        expect![[r#"
            type P[a, b] = a * b;
            let x : List[Integer] = 1 :: Nil [Integer];
            try f (x, 1) catch { _ => throw [T] "a" }
        "#]],
    );
}

#[test]
fn long_lines_break_at_the_outermost_place() {
    let text = "def choose(firstParameter: Number, secondParameter: Number, thirdParameter: Number): Number = \
        if (firstParameter < secondParameter) { val difference = secondParameter - firstParameter; difference } \
        else if (thirdParameter == 0) 1 else firstParameter * secondParameter + secondParameter * thirdParameter + thirdParameter * firstParameter\n1";
    check(
        Tafae,
        text,
        expect![[r#"
        def choose(
          firstParameter: Number,
          secondParameter: Number,
          thirdParameter: Number
        ): Number =
          if (firstParameter < secondParameter) {
            val difference = secondParameter - firstParameter;
            difference
          } else if (thirdParameter == 0) 1
          else
            firstParameter * secondParameter +
              secondParameter * thirdParameter +
              thirdParameter * firstParameter
        1
    "#]],
    );
}

#[test]
fn comments_stay_where_they_were() {
    let text = "// head\n\n/* a */ val a = // why\n1; // trailing\n// own line\nval b = {\n2\n// last\n}; f(/* c */ b)\n// end";
    check(
        Tfae,
        text,
        expect![[r#"
        // head

        /* a */ val a = // why
          1; // trailing
        // own line
        val b = {
          2
          // last
        };
        f(/* c */ b)
        // end
    "#]],
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_are_kept() {
    assert_eq!(formatted(Tfae, "\u{FEFF}val a=1;\r\na").unwrap(), "\u{FEFF}val a = 1;\r\na\r\n");
    assert_eq!(formatted(Tfae, "// c\rval a=1;a").unwrap(), "// c\rval a = 1;\ra\r");
}

#[test]
fn a_syntax_error_prevents_formatting() {
    assert_eq!(formatted(Tfae, "val a = ; a"), None);
}
