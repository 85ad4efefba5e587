package kuplrg

class Spec extends SpecBase {
  val twice = "def twice(n: Number): Number = n * 2;"
  test(eval(twice + "twice(21)"), "42: Number") // a comment
  testExc(eval(s"""$twice
    |twice(true)""".stripMargin))
  check(eval("/* STFAE */ {a = 1}\n.a"))
}
