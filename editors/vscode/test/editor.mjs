// What a student sees. tests/run starts this; screenshots go to target/screenshots.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, afterEach, before, test } from "node:test";
import { launch, repository, SETTINGS } from "./code-server.mjs";

const FILES = {
  "twice.tfae": `// Applies f two times.
val twice =
  (f: Number => Number) => (x: Number) => f(f(x));

val inc = (n: Number) => n + 1;

twice(inc)(inc)
`,
  "edit.trfae": "val total = 1;\nval big = total > 0;\nif (big) totl else 0\n",
  "run.flang": 'print "hello";\nsize "<b>abc</b>"\n',
  "anyway.trfae": "if (true) 6 * 7 else false\n",
  "unfinished.trfae": "",
  "exercise.derivation": "// Show that this is a function on numbers.\n∅ ⊢ λx:num.x + 1 : ???\n",
  "changed.derivation": "Γ ⊢ e₁ : num\n--- τ-Add\nΓ ⊢ e₁ + e₂ : num\n\ncounterexample: ???\n",
  "untidy.derivation": "G = [x: num]\nG |- x + 1 : num\n     G |- x : num\n     G |- 1 : num\n",
  "notes.md": "# Notes\n\n```trfae\nval flag = true;\nflag + 1\n```\n",
  "hw/src/main/scala/kuplrg/TRFAE.scala": "package kuplrg\n",
  "hw/src/test/scala/kuplrg/Spec.scala": `class Spec extends SpecBase {
  val twice = "def twice(n: Number): Number = n * 2;"
  test(eval(twice + "twice(21)"), "41: Number")
  testExc(eval(twice + "twice(true)"))
}
`,
  "sheet.derivation": "question 1 (1 point):\nanswer: ∅ ⊢ 1 : num\nquestion 2 (1 point):\nanswer: ∅ ⊢ 2 : ???\n",
  "fails.sh": "#!/bin/sh\necho 'version GLIBC_9.9 not found' >&2; exit 1\n",
  ...Object.fromEntries(readdirSync(`${repository}/examples`).map((name) => [`typed-${name}`, ""])),
  // The folder is untrusted, so this must be ignored.
  ".vscode/settings.json": '{ "tfae.server.path": "/nowhere/from-workspace" }',
};

let editor, page;
before(async () => ({ page } = editor = await launch(FILES)));
after(() => editor?.close());
afterEach(({ name }) => screenshot(name.replace(/\W+/g, "-")));

const screenshot = (name) => page.screenshot({ path: `${repository}/target/screenshots/${name}.png`, animations: "disabled" });
const seen = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const gone = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor({ state: "hidden" });
const press = (key) => page.keyboard.press(key);
const webview = () => page.frameLocator("iframe.webview.ready:visible").frameLocator("#active-frame");

async function choose(typed, row = typed) {
  await page.locator(".quick-input-widget input:visible").first().fill(typed);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: row }).first().click();
  // Where the list was, the pointer would now rest on a tab or on code.
  await page.mouse.move(0, 0);
}

async function pick(typed, row) {
  await press("Control+P");
  await choose(typed, row);
}

const command = (title) => pick(`>${title}`, title);
const goTo = (line, column) => pick(`:${line}:${column}`, `line ${line}`);

// The keyboard reaches these whatever covers them on the screen.
const focusCode = () => command("View: Focus First Editor Group");

async function closeSide(title) {
  await seen(".tab", title);
  await command("View: Focus Last Editor Group");
  await seen(".editor-group-container.active .tab.active", title);
  await command("View: Close All Editors in Group");
  await gone(".tab", title);
}

/** The server's path is a setting of the machine, which here is a remote one. */
async function configure(more, scope = "User") {
  await command(`Preferences: Open ${scope} Settings (JSON)`);
  await seen(".view-line", "chat.disableAIFeatures");
  await command("View: Focus Active Editor Group");
  await seen(".monaco-editor.focused .view-line", "chat.disableAIFeatures");
  await press("Control+A");
  await page.evaluate((text) => navigator.clipboard.writeText(text), JSON.stringify({ ...SETTINGS, ...more }));
  await press("Control+V");
  await seen(".tab.active.dirty", "settings.json");
  await press("Control+S");
  await gone(".tab.dirty", "settings.json");
  await pick(">View: Close Editor", /^View: Close Editor(Ctrl|recently|$)/);
  await gone(".tab", "settings.json");
}

async function open(name) {
  await pick(name, name.replace(/.*\//, ""));
  await seen(".tab.active", name.replace(/.*\//, ""));
  await seen(".view-line", FILES[name].split("\n")[0].slice(0, 9));
}

test("a squiggle and a hover, from the bundled server", async () => {
  await open("twice.tfae");
  await press("Control+B");
  await seen(".squiggly-error");
  await goTo(7, 2);
  await command("Show or Focus Hover");
  await seen(".monaco-hover:visible", "twice: (Number => Number) => Number => Number");
  await seen(".monaco-hover:visible", "Applies f two times.");
  await press("Escape");
});

test("a jump", async () => {
  await goTo(7, 8);
  await press("F12");
  await seen(".statusbar-item", "Ln 5, Col 5");
});

test("a lens opens the derivation, which highlights the source of a step", async () => {
  await page.locator(".codelens-decoration a", { hasText: "Typing derivation" }).click();
  await webview().locator(".failed > .rule", { hasText: "τ-App" }).waitFor();
  await focusCode();
  await goTo(7, 1);
  await press("Shift+End");
  await command("TFAE: Show Typing Derivation");
  await webview().locator(".rule", { hasText: "τ-Val" }).first().waitFor({ state: "hidden" });
  await focusCode();
  await goTo(7, 1);
  await command("Show or Focus Hover");
  await seen(".monaco-hover:visible", "Applies f two times.");
  await screenshot("vscode");
  await press("Escape");
  await webview().locator(".failed .judgement").first().hover();
  await seen(".view-overlays [class*=TextEditorDecorationType]");
});

test("the derivation follows edits, turns to evaluation, and is copied as LaTeX", async () => {
  await goTo(7, 12);
  await press("Control+Shift+ArrowRight");
  await page.keyboard.type("5");
  await gone(".squiggly-error");
  await seen(".view-line", /⇒\s7:\sNumber/);
  await webview().locator(".judgement", { hasText: "twice(inc)(5) : Number" }).waitFor();
  await webview().locator("#evaluation").click();
  await webview().locator(".judgement", { hasText: "twice(inc)(5) ⇒ 7" }).waitFor();
  await webview().locator("#copy").click();
  await seen(".statusbar-item", "Copied");
  assert.match(await page.evaluate("navigator.clipboard.readText()"), /begin\{prooftree\}/);
  const policy = await webview().locator("meta[http-equiv]").getAttribute("content");
  assert.ok(policy.startsWith("default-src 'none'") && !policy.includes("unsafe"), policy);
});

test("the derivation is stepped into, follows the cursor, and has two views", async () => {
  await webview().locator("#typing").click();
  await webview().locator(".judgement", { hasText: "twice(inc)(5) : Number" }).waitFor();
  await webview().getByTitle("Fold the premises").first().click();
  await webview().getByRole("button", { name: /^Step into/ }).first().click();
  await webview().getByRole("button", { name: "The whole tree" }).click();
  await webview().locator(".trail button").waitFor({ state: "hidden" });
  await focusCode();
  await goTo(7, 12);
  await press("ArrowRight");
  await webview().locator(".marked", { hasText: /⊢ 5 :\sNumber/ }).waitFor();
  await webview().getByRole("button", { name: "Outline" }).click();
  await webview().locator(".outline").waitFor();
  await webview().getByRole("button", { name: "Tree", exact: true }).click();
});

test("the derivation takes the editor's theme", async () => {
  await focusCode();
  await command("Preferences: Color Theme");
  await choose("Monokai");
  await webview().locator("body.vscode-dark").waitFor();
  const background = await webview().locator("body").evaluate((body) => body.ownerDocument.defaultView.getComputedStyle(body).backgroundColor);
  assert.equal(background, "rgb(39, 40, 34)");
});

test("an error is explained", async () => {
  await closeSide("Derivation");
  await open("edit.trfae");
  await seen(".squiggly-error");
  await command("TFAE: Explain Error");
  await webview().locator("h1", { hasText: "E201" }).waitFor();
  await closeSide("E201");
});

test("a quick fix", async () => {
  await goTo(3, 11);
  await press("Control+.");
  await seen(".action-widget .monaco-list-row.focused", "Change to");
  await press("Enter");
  await gone(".squiggly-error");
});

test("a rename", async () => {
  await goTo(1, 6);
  await press("F2");
  await page.locator("input.rename-input:visible").fill("amount");
  await press("Enter");
  await seen(".view-line", /\(big\)\samount\selse/);
});

test("a completion", async () => {
  await goTo(3, 99);
  await page.keyboard.type(" + ");
  await press("Control+Space");
  await seen(".suggest-widget.visible .monaco-list-row.focused", /amount.*Number/);
  await press("Tab");
});

test("the type of a selection", async () => {
  await goTo(2, 11);
  await press("Shift+End");
  await press("Shift+ArrowLeft");
  await command("TFAE: Show Type of Selection");
  await seen(".notification-list-item-message", "Type: Boolean");
});

test("a run, after a restart", async () => {
  await open("run.flang");
  await command("TFAE: Restart Server");
  await command("TFAE: Run");
  await seen(".output-view .view-line", "hello");
  await seen(".output-view .view-line", /10:\sInteger/);
});

test("an ill-typed program is offered to run anyway", async () => {
  await open("anyway.trfae");
  await seen(".squiggly-error");
  await command("TFAE: Run");
  await page.locator(".notification-list-item .monaco-button", { hasText: "Run Anyway" }).click();
  await seen(".output-view .view-line", /42:\sno\stype/);
  await command("View: Toggle Panel Visibility");
});

async function act(title) {
  const row = page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
  // VS Code drops the request if new diagnostics arrive meanwhile.
  for (let tries = 0; tries < 10 && !(await row.isVisible()); tries++) {
    await press("Control+.");
    await row.waitFor({ timeout: 4_000 }).catch(() => undefined);
  }
  const wanted = await row.getAttribute("data-index");
  const focused = page.locator(".action-widget .monaco-list-row.focused");
  for (let at; (at = await focused.getAttribute("data-index")) !== wanted; ) {
    await press("ArrowDown");
    await page.locator(`.action-widget .monaco-list-row.focused:not([data-index="${at}"])`).waitFor();
  }
  await press("Enter");
}

test("a worksheet is solved, with a slip on the way", async () => {
  await command("Preferences: Color Theme");
  await choose("Light Modern");
  await open("exercise.derivation");
  await goTo(2, 99);
  await press("Control+Backspace");
  await page.keyboard.type("num \\to");
  await seen(".suggest-widget.visible .monaco-list-row.focused", "→");
  await press("Tab");
  await page.keyboard.type(" num\n  [x: bool] |- x + 1 : num\n  ???");
  await goTo(3, 5);
  await command("Show or Focus Hover");
  await seen(".monaco-hover:visible", "τ-Fun asks for the context");
  await press("Escape");
  await page.locator(".codelens-decoration a", { hasText: "Draw this tree" }).click();
  await webview().locator(".failed").first().waitFor();
  await focusCode();
  await goTo(3, 5);
  await command("Show or Focus Hover");
  await seen(".monaco-hover:visible", "τ-Fun asks for the context");
  await screenshot("worksheet");
  await press("Escape");
  await goTo(3, 7);
  await press("Control+Shift+ArrowRight");
  await page.keyboard.type("num ");
  await act("Finish this subtree");
  await gone(".squiggly-error");
  await webview().locator(".rule", { hasText: "τ-Num" }).waitFor();
  assert.equal(await webview().locator(".failed").count(), 0);
  await closeSide("Derivation:");
});

test("a selection is made a blank, and a question says how far it is", async () => {
  await open("sheet.derivation");
  await seen(".codelens-decoration", "1 part open");
  await goTo(2, 17);
  await press("Shift+End");
  await act("Make this a blank");
  await seen(".view-line", "«num»");
  const stringsInLightModern = "rgb(163, 21, 21)";
  await page.waitForFunction(`[...document.querySelectorAll(".view-line span span")].some((it) => it.textContent.includes("num") && getComputedStyle(it).color === "${stringsInLightModern}")`);
  await seen(".codelens-decoration", "no error, and nothing open");
});

test("an action finds a counterexample for a changed rule", async () => {
  await open("changed.derivation");
  await seen(".squiggly-error");
  await goTo(5, 18);
  await act("Find a counterexample");
  await seen(".view-line", /counterexample:\s1\s\+\strue/);
  await gone(".squiggly-error");
  await command("Notifications: Clear All Notifications");
  await goTo(5, 18);
  await command("Show or Focus Hover");
  await seen(".monaco-hover:visible", "stuck");
  await press("Escape");
});

test("a worksheet is renamed in, and formatted", async () => {
  await pick("untidy.derivation");
  await seen(".codelens-decoration", "Draw this tree");
  await seen(".view-line", /G\s=/);
  await goTo(1, 1);
  await press("F2");
  await page.locator("input.rename-input:visible").fill("Here");
  await press("Enter");
  await seen(".view-line", /Here\s\|-\s1/);
  await pick(">Format Document", /^Format Document(?! With)/);
  await seen(".view-line", /^\s\sHere\s\|-\s1/);
});

test("a topic opens new questions, which are marked", async () => {
  await command("TFAE: Practise");
  await seen(".quick-input-list", "a typing derivation");
  await choose("unify");
  await seen(".quick-input-list", "easier");
  await choose("1");
  await seen(".view-line", /Practice:\sunify,\slevel\s1/);
  await seen(".codelens-decoration", "1 part open");
  await command("View: Revert and Close Editor");
});

test("a homework's tests are checked, coloured and mended", async () => {
  await open("hw/src/test/scala/kuplrg/Spec.scala");
  await seen(".squiggly-error");
  await seen(".view-line [class*=TextEditorDecorationType]", /^def$/);
  await goTo(3, 24);
  await command("Show or Focus Hover");
  await seen(".monaco-hover:visible", "twice: Number => Number");
  await press("Escape");
  await goTo(3, 38);
  await command("Show or Focus Hover");
  await seen(".monaco-hover:visible", "but the program gives");
  await screenshot("scala");
  await press("Escape");
  await act("42");
  await gone(".squiggly-error");
  await goTo(3, 24);
  await command("TFAE: Run");
  await seen(".output-view .view-line", /42:\sNumber/);
  await command("View: Toggle Panel Visibility");
});

test("a fenced block is checked, until a setting turns that off", async () => {
  await open("notes.md");
  await seen(".squiggly-error");
  await configure({ "tfae.embedded.markdown": false });
  await seen(".view-line", "Notes");
  await gone(".squiggly-error");
});

test("typing an example key by key gives its text", async () => {
  // Each key redraws the window without a graphics card, which takes time in proportion to its size.
  const size = page.viewportSize();
  await page.setViewportSize({ width: 640, height: 300 });
  const lines = (text) => text.trim().split("\n").map((line) => line.trim());
  for (const name of readdirSync(`${repository}/examples`)) {
    const example = lines(readFileSync(`${repository}/examples/${name}`, "utf8"));
    await open(`typed-${name}`);
    for (const line of example) {
      await page.keyboard.type(line);
      // Long enough for suggestions to open, which Enter must not take.
      await page.waitForTimeout(/\w$/.test(line) ? 150 : 0);
      await press("Enter");
    }
    await press("Control+A");
    await press("Control+C");
    assert.deepEqual(lines(await page.evaluate("navigator.clipboard.readText()")), example, name);
  }
  await page.setViewportSize(size);
});

test("an unfinished program shows its values, and no red", async () => {
  await open("unfinished.trfae");
  await page.keyboard.type("val six = 2 * 3;\nif (six < ");
  await seen(".view-line", /=\s6/);
  await seen(".squiggly-hint");
  assert.equal(await page.locator(".squiggly-error, .squiggly-warning, .codelens-decoration a").count(), 0);
});

test("an untitled buffer, with comment toggling and a live setting", async () => {
  await pick(">New Untitled Text File", /^(File: )?New Untitled Text File/);
  await command("Change Language Mode");
  await choose("STFAE");
  await page.keyboard.type("{a = 6 * 7}.a ");
  await seen(".view-line", /⇒\s42/);
  await configure({ "tfae.inlayHints.values": false });
  await seen(".view-line", /6\s\*\s7/);
  await gone(".view-line", /⇒\s42/);
  await press("Control+/");
  await seen(".view-line", /\/\/\s\{a/);
});

test("a server that cannot start is named, with the setting to change", async () => {
  await open("twice.tfae");
  await goTo(7, 99);
  await page.keyboard.type("(1)");
  await seen(".squiggly-error");
  await configure({ "tfae.server.path": "/nowhere/tfae" }, "Remote");
  await seen(".notification-list-item-message", /Tried \/nowhere\/tfae \(not found\).*tfae\.server\.path/);
  await gone(".squiggly-error");
  await command("Notifications: Show Notifications");
  await seen(".notifications-center .notification-list-item-message", "Cannot start");
  assert.equal(await page.locator(".notifications-center .codicon-error").count(), 1);
  await press("Escape");
  await configure({ "tfae.server.path": `${editor.workspace}/fails.sh` }, "Remote");
  await seen(".notification-list-item-message", "GLIBC_9.9 not found");
  await configure({}, "Remote");
  await seen(".squiggly-error");
});
