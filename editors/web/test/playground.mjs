// The playground as a visitor uses it: by what is on the screen. Screenshots go to target/screenshots.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { test as nodeTest } from "node:test";
import { Key } from "selenium-webdriver";
import { repository } from "../../packaging/cargo.mjs";
import { BROWSER, DESKTOP, eventually, PHONE } from "./browser.mjs";
import { assertAccessible, assertReadable, choose, click, driver, editorText, example, gone, host, inPage, link, lookAt, open, press, seen, shownText, test, textOf, tfae, type, user } from "./page.mjs";
import { visit } from "./visit.mjs";

nodeTest("a browser that dies costs one more try, and a failed assertion none", { skip: BROWSER !== "chromium" }, async () => {
  const log = [];
  let tries = 0;
  const dieOnce = async (visitor) => {
    if (++tries === 1) {
      visitor.kill();
    }
    await visitor.driver.get("about:blank");
  };
  await visit("dying", dieOnce, (line) => log.push(line));
  assert.equal(tries, 2);
  assert.match(log.join(), /^RETRY: chromium died in "dying"/);
  const fail = (visitor) => {
    tries++;
    visitor.kill();
    assert.fail("as planned");
  };
  await assert.rejects(visit("failing", fail), /as planned/);
  assert.equal(tries, 3);
});

for (const [device, size] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  test(`a student goes from a program to a finished exercise, on a ${device}`, async () => {
    await user.resize(size);
    await open();
    await seen(".judgement", "inc(41) : Number");
    await assertReadable("the first program");
    await type("(x: Number) => x + 1");
    await click("Practise");
    await choose("How much is given", "From nothing");
    await click("Start");
    await seen("#status", "0 errors, 2 parts still open");

    await click("Help");
    await press("num \\to bool");
    await seen(".cm-line", ": num → bool");
    await click("Help");
    await seen("#actions button", "Apply τ-Fun");
    await open();
    await seen(".cm-line", ": num → bool");
    await click("Reset");
    await seen("#status", "0 errors, 2 parts still open");
    await click("Help");
    await press("num ");
    await click("Type →");
    await press(" num");
    await seen("#status", "1 part still open");
    await click("Help");
    await click("Finish this subtree");
    await seen("#status", "Finished: every step is right");
    await lookAt("Derivation");
    await seen(".rule", "τ-Add");
    await assertReadable("the answer");
    await assertAccessible();

    await click("My work");
    await click("before a reset");
    await seen(".cm-line", ": num → bool");
  });

  test(`a teacher goes from a sheet to a student's marks, on a ${device}`, async () => {
    await user.resize(size);
    await open();
    await choose("Language", "TRFAE worksheet");
    await seen(".cm-line", "/* TRFAE */");
    await type("/* TRFAE */\nquestion 1 (2 points): Give the type.\nanswer: [] |- 1 < 2 : bool");
    await seen("#status", "Finished");
    await driver.actions().keyDown(Key.SHIFT).sendKeys(Key.ARROW_LEFT.repeat(4)).keyUp(Key.SHIFT).perform();
    await lookAt("Results");
    await click("Make this a blank");
    await seen(".String", "«bool»");
    await seen("#status", "can be handed out");
    await click("Share");
    const sheet = textOf(await shownText());
    await click("Copy a link to the handout");
    await seen("#notice", "handout");
    const handout = await shownText();
    assert.equal(textOf(handout), tfae(sheet, "sheet", "-"));

    await open(handout);
    await seen("#questions button", "Question 1: 1 part open");
    await click("Help");
    await seen(".advice", "for you to work out");
    await press("bool");
    await seen("#status", "Finished: no question");
    await assertAccessible();
    await click("Share");
    const files = { sheet, answer: textOf(await shownText()) };
    const marks = execFileSync("bash", ["-c", '"$0" mark <(echo "$sheet") <(echo "$answer")', `${repository}/target/debug/tfae`], { env: { ...process.env, ...files } });
    assert.match(`${marks}`, /,2,2,\n$/);
  });

  test(`every example's trees can be read, on a ${device}`, async () => {
    await user.resize(size);
    await open();
    for (const name of readdirSync(`${repository}/examples`).filter((it) => !/^(answers|unsound)/.test(it))) {
      await choose("Examples", name.replace("exam.derivation", "Practice exam"));
      await seen(".cm-line", example(name).split("\n")[0]);
      await lookAt("Derivation");
      for (const [kind, relation] of name.endsWith("derivation") ? [[]] : [["Evaluation", /⇒ [^?…]+$/], ["Typing", " : "]]) {
        await (kind && choose("Kind of derivation", kind));
        await seen("#tree[aria-busy=false] .bars > .step > .conclusion", relation);
        await assertReadable(name);
      }
    }
  });
}

test("a slip is marked, explained and fixed", async () => {
  await open(link("trfae", "/* 한글😀 */ vla a = 1;\na + a"));
  await seen(".cm-lintRange-error", /^vla$/);
  await click("Format");
  await seen("#notice", "syntax error on line 1");
  await click(/^E1/);
  await seen("h2", "E1");
  await assertAccessible();
  await click("Close");
  await click("val", "#problems .fix");
  await seen("#status", "No errors");
  await user.control(Key.ENTER);
  await seen("#output", "2: Number");
  await press(" ");
  await seen("#old", "has changed");
  await choose("Examples", "primes.trfae");
  await gone("#output");
});

test("hover, definition, completion and formatting", async () => {
  await open(link("trfae", "val total=1;"));
  await click("", ".cm-line");
  await press(Key.END, " tot");
  await seen(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) .cm-completionMatchedText", /^tot$/);
  // CodeMirror ignores keys in the moment that its list opens.
  await driver.sleep(500);
  await press(Key.TAB);
  await click("Format");
  await seen(".cm-line", /^total/);
  // It also drops a hover that is asked for while the colours of an edit are still on their way.
  await eventually("the hover", async () => (await user.control("i"), await driver.sleep(200), user.find(".hover", "total: Number")));
  await press(Key.F12);
  await eventually("the definition", () => inPage("return getSelection().toString() === 'total'"));
});

test("help says which blank to fill first, and a double tap acts once", async () => {
  await open(link("worksheet", "∅ ⊢ λx:num.x + 1 : num → num\n  ??? ⊢ x + 1 : ???"));
  await click("Help", "#problems li:last-child button");
  await seen(".advice", "First fill the ??? on line 2");
  await click("Go there");
  await driver.sleep(500);
  await driver.actions().doubleClick(await seen("#actions button", "Fill in")).perform();
  await seen(".cm-line", "[x: num] ⊢ x + 1 : ???");
  await seen("#actions button");
  await seen(".cm-line", "[x: num] ⊢ x + 1 : ???");
});

test("the menu shows the language in force, whose rules can be looked up", async () => {
  await open(link("tfae", "/* PTFAE + paper */\nλx:num.x"));
  const shown = async (name) => eventually(name, async () => (await (await seen("select", "Language")).getProperty("value")) === name);
  await shown("PTFAE + paper");
  await choose("Language", "STFAE");
  await seen(".cm-line", "/* STFAE + paper */");
  await shown("STFAE + paper");
  await click("Rules");
  await click("Name of a rule", "input");
  await press("arrow");
  await seen("pre", "Arrow");
  await gone("pre", "τ-Num");
  await assertAccessible();
});

test("a counterexample is found for a changed rule, and is marked right", async () => {
  await open();
  await choose("Examples", "unsound.derivation");
  await click("Help");
  await click("Find a counterexample");
  await seen("#output", "its run is stuck");
  await seen("#status", "Finished");
});

test("the link of tfae sheet opens the handout", async () => {
  await open(tfae(example("exam.derivation"), "sheet", "-", "--link", host.home).trim());
  await seen("#summary", /25 parts still open.*Practice exam/);
});

test("a damaged or huge link gets a message, and text stays text", async () => {
  for (const [address, message] of [
    [link("tfae", "1 + 2").slice(0, -3), "damaged"],
    [link("tfae", " ".repeat(20 << 20)), "too large"],
    [link("cobol", "1"), "damaged"],
    [`${host.home}#v=2`, "newer"],
  ]) {
    await open(address);
    await seen("#notice", message);
  }
  await open(link("flang", '// <img id=made src=x>\nprint "</main><img id=made src=x>"; 1'));
  await click("Run");
  await seen("#output", "<img id=made");
  await seen(".judgement", "<img id=made");
  assert.equal(await inPage("return document.querySelector('#made')"), null);
});

test("an endless run keeps what it printed, and typing does not wait for it", async () => {
  await open(link("flang", 'fun spin (n: Integer) -> Integer = spin n;\nprint "so far";\nspin 1'));
  await click("Run");
  await seen("#output", "so far");
  await type("6 * 7");
  await seen(".hint", "⇒ 42");
  await click("Stop");
  await seen("#output", /so far\s*Stopped/);
});

test("a hint is drawn, but is no text that typing could bring into the program", async () => {
  await open(link("tfae", "6 * 7"));
  await seen(".hint", "⇒ 42");
  assert.ok(await inPage("return document.querySelector('.cm-content .hint').offsetWidth > 40"));
  assert.equal(await editorText(), "6 * 7");
});

test("past a limit there is a message, and the page goes on", async () => {
  const nested = (depth) => "(".repeat(depth) + "1" + ")".repeat(depth);
  await open(link("tfae", nested(500)));
  await seen("#status", "No errors");
  await driver.get(link("tfae", nested(5_000)));
  await seen("#problems, #notice", /2,?000|too deep/);
  await open(link("trfae", "def f(n: Number): Number = 1 + f(n + 1); if (true) f(1) else false"));
  await click("Run");
  await seen("#output", /deep/);
  await type("6 * 7");
  await seen(".hint", "⇒ 42");
});

test("a program that the server would read on two threads is read to its end", async () => {
  await open(link("trfae", "val a = 1;\n" + "val a = a + 1;\n".repeat(3_000) + "a + nowhere"));
  await seen("#problems", "nowhere");
});

test("from a file, the page says how to serve it", async () => {
  await driver.get(`file://${repository}/editors/web/dist/index.html`);
  await seen("#notice", "http.server");
});

test("all can be read in the dark, the search panel too", { skip: BROWSER !== "chromium" && "only Chromium can be told to be dark" }, async () => {
  await user.devTools("Emulation.setEmulatedMedia", { features: [{ name: "prefers-color-scheme", value: "dark" }] });
  await open(link("trfae", "val a = 1; // a\na + true"));
  await seen(".failed");
  await click("", ".cm-line");
  await user.control("f");
  await seen(".cm-search");
  await assertAccessible();
});

test("a text that is cut off becomes an error after a pause", async () => {
  await open();
  await type("val f = (a: Number) => a; f(7");
  await press(Key.DELETE);
  await seen("#status", "1 error");
});

test("a worksheet is renamed in and formatted, and its counterexample is explained", async () => {
  await open(link("worksheet", "G = [x: num]\nG |- x + 1 : num\n     G |- x : num\n     G |- 1 : num"));
  await click("", ".cm-line");
  await user.control(Key.HOME);
  await seen("#rename");
  await press(Key.F2);
  await press("H", Key.ENTER);
  await seen(".cm-line", "H |- 1");
  await click("Format");
  await seen(".cm-line", /^ {2}H \|- 1 : num/);

  await open(link("worksheet", "Γ ⊢ e₁ : num\n--- τ-Add\nΓ ⊢ e₁ + e₂ : num\n\ncounterexample: 1 + true"));
  await click("counterexample", ".cm-line");
  await press(Key.END, Key.ARROW_LEFT);
  await eventually("the hover", async () => (await user.control("i"), await driver.sleep(200), user.find(".hover", "stuck")));
  await click("Rules");
  await seen("#rule-list div", /τ-Add[^]*This worksheet has changed it/);
  await press("nothing");
  await click("Name of a rule", "input");
  await press("zz");
  await seen("#no-rule");
});

test("an exercise whose question is changed is not finished", async () => {
  await open(link("worksheet", "question 1 (1 point):\nanswer: ∅ ⊢ 1 < 2 : ???"));
  await type("question 1 (1 point):\nanswer: [] |- 1 : num");
  await seen("#status", "this is not the question");
  await click("Reset");
  await seen(".cm-line", "1 < 2 : ???");
});

test("Tab indents a worksheet or ends a symbol's name, and an indented line stays in its place", async () => {
  await open(link("worksheet", "∅ ⊢ λx:num.1 + 1 : num → num\n  [x: num] ⊢ 1 + 1 : num\n    [y: num] ⊢ 1 : num\n    [x: num] ⊢ 1 : num"));
  await click("line 3");
  await press("[x: num]");
  await seen("#status", "Finished");
  const starts = () => [...document.querySelectorAll(".cm-line")].slice(2).map((line) => {
    const range = document.createRange();
    range.selectNodeContents(line);
    return Math.round(range.getClientRects()[0].left);
  });
  const [typedOver, untouched] = await inPage(starts);
  assert.equal(typedOver, untouched);

  await type("\\Gamma");
  await press(Key.TAB);
  await seen(".cm-line", /^Γ$/);
  await press(Key.HOME, Key.TAB);
  await seen(".cm-line", /^ +Γ$/);
  await press(Key.ESCAPE, Key.TAB);
  assert.equal(await inPage("return document.activeElement.closest('.cm-editor')"), null);
  await click("Undo");
  await gone(".cm-line", /^ +Γ$/);
});

test("a name is converted after a composition, and not during it", { skip: BROWSER !== "chromium" && "only Chromium can be given an IME" }, async () => {
  const compose = async (steps) => {
    for (const text of steps) {
      await user.devTools("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
    }
    await user.devTools("Input.insertText", { text: steps.at(-1) });
  };
  await open(link("worksheet", "∅ ⊢ 1 : num"));
  await type("\\lambda");
  await compose(["ㅎ", "하", "한"]);
  await compose(["ㄱ", "그", "글"]);
  await seen(".cm-line", /^λ한글$/);
  await type("\\");
  await compose(["l", "la", "lam", "lamb", "lambd", "lambda", "lambdax"]);
  await press(".");
  await seen(".cm-line", /^λx\.$/);
});

test("Back leaves a link, and a new worksheet has the cursor", async () => {
  await open();
  await driver.get(link("tfae", "6 * 7"));
  await seen(".hint", "⇒ 42");
  await driver.navigate().back();
  await seen(".cm-line", "val inc");
  await click("My work");
  await click("New worksheet");
  await press("[] |- 1 : num");
  await seen("#status", "Finished");
});
