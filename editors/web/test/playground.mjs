// The playground as a visitor uses it: by what is on the screen. Screenshots go to target/screenshots.
import axe from "axe-core";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { after, test as nodeTest } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import { Key } from "selenium-webdriver";
import { repository } from "../../packaging/cargo.mjs";
import { BROWSER, DESKTOP, eventually, PHONE } from "./browser.mjs";
import { leave, visit } from "./visit.mjs";

let user, host, driver, seen, gone, click, press, choose, type;
after(leave);

function test(name, ...rest) {
  const body = rest.pop();
  const start = (...given) => {
    [user, host] = given;
    ({ driver, seen, gone, click, press, choose, type } = user);
    return body();
  };
  nodeTest(name, ...rest, () => visit(name, start));
}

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

const link = (language, text) => `${host.home}#v=1&lang=${language}&code=${deflateSync(text).toString("base64url")}`;
const textOf = (address) => inflateSync(Buffer.from(address.replace(/.*code=/, ""), "base64url")).toString();
const example = (name) => readFileSync(`${repository}/examples/${name}`, "utf8");
const tfae = (input, ...args) => execFileSync(`${repository}/target/debug/tfae`, args, { input, encoding: "utf8" });
const shownText = async () => (await seen("#notice textarea")).getProperty("value");
const inPage = (script, ...args) => driver.executeScript(script, ...args);

async function open(address = host.home) {
  await driver.get("about:blank");
  await driver.get(address);
  await seen("#status", /./);
}

/** On a phone the results and the derivation take turns. */
async function lookAt(pane) {
  if (await user.find("#panes")) {
    await click(pane, "#panes button");
  }
}

async function assertReadable(what) {
  const isReadable = () => {
    const stage = document.querySelector(".stage");
    const [room, conclusion] = [stage, stage.querySelector(".judgement")].map((it) => it.getBoundingClientRect());
    const fits = stage.scrollWidth <= stage.clientWidth + 1 && document.documentElement.scrollWidth <= innerWidth;
    return fits && conclusion.top >= room.top && conclusion.bottom <= Math.min(room.bottom, innerHeight) + 1 && parseFloat(getComputedStyle(stage).fontSize) >= 14;
  };
  await eventually(`a readable tree of ${what}`, () => inPage(isReadable));
}

async function assertAccessible() {
  await inPage(`if (!window.axe) { ${axe.source} }`);
  const violations = await driver.executeAsyncScript("axe.run().then((it) => arguments[0](it.violations.flatMap((rule) => rule.nodes.map((node) => `${rule.id}: ${node.html}`))))");
  assert.deepEqual(violations, []);
}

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
    await seen(".advice", "check the step that it stands on");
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

test("a tree is opened, stepped into and asked about, and follows the cursor", async () => {
  await open(link("tfae", example("compose.tfae")));
  const address = await driver.getCurrentUrl();
  await click("e₁", ".stage .name");
  await seen(".meaning", "e₁ = (f: Number => Number) =>");
  await press(Key.ESCAPE);
  await click(/^Step into .* : Number$/);
  await click("The whole tree");
  await gone(".trail button");
  assert.equal(await driver.getCurrentUrl(), address);

  await click(/^6$/, ".Number");
  await seen(".marked", "⊢ 6 : Number");
  await click(/^compose\(square\)\(increment\)$/, ".subject");
  await seen(".marked", "compose(square)(increment) :");
  await seen(".cm-selectionBackground");
  await driver.actions().move({ origin: await seen(".subject", /^6$/) }).perform();
  await seen(".pointed", /^6$/);
  await click("Outline");
  await seen(".outline");
  await click("The whole tree");
  await seen(".outline > li", /^.?Γ.* ⊢ twice\(twice\(square\)\)\(small\) : Number/);
  await assertAccessible();

  await click("Picture");
  // Whether anything is painted at its left edge, and near that edge.
  const paintedAt = (left, width) => inPage("const it = document.querySelector('canvas'); return it.getContext('2d').getImageData(arguments[0], 0, arguments[1], it.height).data.some(Boolean)", left, width);
  await eventually("a picture that is wider than its pane", () => paintedAt(0, 1));
  await click("Fit the whole tree");
  await eventually("a picture that fits", async () => !(await paintedAt(0, 1)) && paintedAt(0, 30));
  await click("Copy LaTeX");
  assert.match(await shownText(), /begin\{prooftree\}/);
});

test("a tree opens at the step that fails, and marks the part at fault", async () => {
  await open(link("trfae", "val a = 1;\n".repeat(40) + "a + true"));
  await seen(".failed > .conclusion", "a + true");
  await seen(".judgement .wrong", /^Boolean$/);
  await open(link("worksheet", "∅ ⊢ λx:num.1 : num → num\n  [y: num] ⊢ 1 : num"));
  await seen(".cm-lintRange-error", /y/);
  await seen(".judgement .wrong", /^\[y: num\]$/);
  await seen(".errors", "asks for the context");
});

test("a long or deep run has a tree with its values", async () => {
  for (const [program, result] of [
    ["def sum(n) = if (n < 1) 0 else n + sum(n - 1); sum(5000)", "sum(5000) ⇒ 12502500"],
    ["def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(20)", "fib(20) ⇒ 6765"],
  ]) {
    await open(link("tifae", program));
    await choose("Kind of derivation", "Evaluation");
    await seen(".judgement", result);
  }
  await click("Outline");
  await seen(".outline");
  await click(/^Step into \S+ ⊢ fib\(20\)/);
  await seen(".trail", "The whole tree");
  await click(/^Step into .*⊢ fib\(n - 2\) ⇒ 2584/);
  await seen(".trail", "fib(n - 1) +");
  await seen(".judgement", "fib(n - 1) ⇒ 1597");
  assert.ok((await inPage("return document.querySelectorAll('.judgement').length")) < 200);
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

test("no work is lost to a reload, a link, an example or a second tab", async () => {
  await open();
  await type("1 + 100");
  await click("Share");
  await seen("#notice", "Copied");
  const shared = await shownText();
  await type(Key.BACK_SPACE);
  await user.control("v");
  await seen(".cm-line", shared);
  await type("1 + 200");
  await open(shared);
  await seen(".hint", "⇒ 101");
  await type("1 + 300");
  await choose("Examples", "primes.trfae");
  await seen(".cm-line", "prime");

  const first = await driver.getWindowHandle();
  await open(shared);
  await seen("#notice", "work in progress");
  await seen(".hint", "⇒ 301");
  await driver.switchTo().newWindow("tab");
  await open(shared);
  await seen(".hint", "⇒ 301");
  await type("1 + 400");
  await seen(".hint", "⇒ 401");
  await driver.close();
  await driver.switchTo().window(first);
  await type("1 + 500");
  await seen("#notice", "Both versions are kept");

  await click("My work");
  await click("Rename Welcome");
  await press("Mine", Key.ENTER);
  await click("Delete Mine");
  await click("Undo");
  await assertAccessible();
  await click("Close");
  for (const [name, result] of [["Mine", 201], ["A program from a link", 401], ["A program from a link (from another tab)", 501]]) {
    await click("My work");
    await click(new RegExp(`^${name.replace(/[()]/g, ".")}$`));
    await seen(".hint", `⇒ ${result}`);
  }
});

test("a full storage is said while the text can be saved, and a file can be dropped", async () => {
  await open();
  await inPage(`for (let size = 1 << 22, key = 0; size >= 1; ) try { localStorage.setItem(key++, "x".repeat(size)); } catch { size >>= 1; }`);
  await type("6 * 7");
  await seen("#unsaved", "not saving your work");
  if (BROWSER === "chromium") {
    rmSync(`${repository}/target/downloads`, { recursive: true, force: true });
    await click("Download this text");
    await eventually("the file", async () => readFileSync(`${repository}/target/downloads/Welcome.trfae`, "utf8") === "6 * 7");
  }
  await inPage("localStorage.clear()");
  await type("6 * 8");
  await gone("#unsaved");
  await inPage(`const data = new DataTransfer();
    data.items.add(new File([new Uint16Array([..."\\ufeff∅ ⊢ 1 : num"].map((it) => it.charCodeAt(0)))], "답.derivation"));
    document.querySelector(".cm-content").dispatchEvent(new DragEvent("drop", { dataTransfer: data, bubbles: true, cancelable: true }));`);
  await seen("#summary", /Finished.*답\.derivation/);
});

test("the links and drafts of the first format still open", async () => {
  const fragment = "#v=1&lang=tifae&code=eJwzU9BSMAcAAogA2A";
  await open(host.home + fragment);
  await seen(".hint", "⇒ 42");
  await inPage(`localStorage.clear(); sessionStorage.clear();
    localStorage["tfae.draft"] = '{"language":"worksheet","text":"/* TRFAE */\\\\n∅ ⊢ true : bool"}';
    sessionStorage["tfae.link${fragment}"] = '{"language":"tifae","text":"6 * 7 + 1"}';`);
  await driver.navigate().refresh();
  await seen(".hint", "⇒ 43");
  await click("My work");
  await click(/^My draft$/);
  await seen(".cm-line", "∅ ⊢ true : bool");
  await seen("#status", "Finished");
});

test("the link of tfae sheet opens the handout", async () => {
  await open(tfae(example("exam.derivation"), "sheet", "-", "--link", host.home).trim());
  await seen("#summary", /24 parts still open.*Practice exam/);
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
