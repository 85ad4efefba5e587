// The built page in Chromium, from a folder of a plain host. Screenshots go to target/screenshots.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { repository } from "../../packaging/cargo.mjs";

const TYPES = { html: "text/html", js: "text/javascript", css: "text/css", svg: "image/svg+xml" };
const host = createServer((request, response) => {
  const name = request.url.replace("/some/folder/", "") || "index.html";
  try {
    const body = readFileSync(`${repository}/editors/web/dist/${name}`);
    response.writeHead(200, { "content-type": TYPES[name.split(".").pop()] ?? "application/octet-stream" }).end(body);
  } catch {
    response.writeHead(404).end();
  }
});

let browser, home, page, faults;
before(async () => {
  await once(host.listen(0, "127.0.0.1"), "listening");
  home = `http://127.0.0.1:${host.address().port}/some/folder/`;
  const args = ["--disable-gpu", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, chromiumSandbox: process.getuid() !== 0, args });
});
after(() => Promise.all([browser?.close(), host.close()]));
beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1280, height: 640 }, permissions: ["clipboard-read", "clipboard-write"] });
  page.setDefaultTimeout(20_000);
  faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("response", (it) => (it.ok() && it.url().startsWith(home)) || faults.push(it.url()));
  page.on("requestfailed", (it) => it.url().startsWith(home) || faults.push(it.url()));
});
afterEach(async () => {
  await page.close();
  assert.deepEqual(faults, []);
});

const link = (language, text) => `${home}#v=1&lang=${language}&code=${deflateSync(text).toString("base64url")}`;
const seen = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const press = (key) => page.keyboard.press(key);
const click = (name) => page.getByRole("button", { name }).first().click();
const clipboard = () => page.evaluate("navigator.clipboard.readText()");
const screenshot = (name) => page.screenshot({ path: `${repository}/target/screenshots/playground-${name}.png`, fullPage: true });

async function type(text) {
  await page.locator(".cm-content").click();
  await press("Control+A");
  await page.keyboard.type(text);
}

test("a slip is marked, explained and fixed by keyboard", async () => {
  await page.goto(home);
  await seen(".hint", "⇒ 42");
  await type("/* 한글😀 */ vla a = 1;\na + a");
  await seen(".cm-lintRange-error", /^vla$/);
  await click(/^E1/);
  await seen("dialog h2", "E1");
  await press("Escape");
  await click("line 1");
  await seen("#actions button", "val");
  await press("Control+.");
  await press("Enter");
  await seen("#problems", "No problems");
  await seen(".Keyword", "val");
  await press("Control+Enter");
  await seen("#output", "2: Number");
});

test("hover, definition, completion and formatting", async () => {
  await page.goto(link("trfae", "val total=1;"));
  await page.locator(".cm-content").click();
  await page.keyboard.type(" tot");
  await seen(".cm-tooltip-autocomplete", "total");
  // CodeMirror ignores keys in the moment that its list opens.
  await page.waitForTimeout(200);
  await press("Tab");
  await click("Format");
  await seen(".cm-line", /^total/);
  await press("Control+i");
  await seen(".hover", "total: Number");
  await press("F12");
  await page.waitForFunction("getSelection().toString() === 'total'");
  await page.keyboard.type("sum");
  await seen("#problems", "unknown name total");
});

test("the derivation follows the cursor, lights its source, and is copied", async () => {
  await page.setViewportSize({ width: 1720, height: 480 });
  await page.goto(link("tfae", "/* PTFAE + paper */\nval id = ∀α.λx:α.x;\nid[num](1 + 2)"));
  await seen("summary", "∅ ⊢");
  await screenshot("light");
  await page.locator(".Operator", { hasText: "+" }).last().click();
  await page.locator(".rule", { hasText: "τ-Val" }).waitFor({ state: "hidden" });
  await page.locator("summary", { hasText: "1 + 2 : num" }).hover();
  await seen(".pointed", "1");
  await page.selectOption("#kind", "evaluation");
  await seen("summary", "1 + 2 ⇒ 3");
  await click("Copy LaTeX");
  await seen("#notice", "Copied");
  assert.match(await clipboard(), /begin\{prooftree\}/);
});

test("every example opens, and a worksheet is marked", async () => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(home);
  await seen(".hint", "⇒");
  for (const name of (await page.locator("#examples option").allTextContents()).slice(1)) {
    await page.selectOption("#examples", name);
    await seen(".cm-line", readFileSync(`${repository}/examples/${name}`, "utf8").split("\n")[0]);
    await click("Run");
    await seen("#output", name.endsWith("derivation") ? "marked, not run" : /^(?!Not run|error)[^]*: \S/);
  }
  await seen("#problems", "still open");
  await screenshot("dark");
  await page.setViewportSize({ width: 375, height: 700 });
  await screenshot("phone");
  assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
});

test("a counterexample is found for a changed rule, and is marked right", async () => {
  await page.goto(home);
  await page.selectOption("#language", "worksheet");
  await type("Γ ⊢ e₁ : num\n--- τ-Add\nΓ ⊢ e₁ + e₂ : num\n\ncounterexample: ???");
  await seen("#problems", "still open");
  await click("Find a counterexample");
  await seen("#output", "its run is stuck");
  await seen(".cm-line", "counterexample: 1 + true");
  await seen("#problems", "No problems");
});

test("a reload loses nothing, and a link leaves the draft alone", async () => {
  await page.goto(home);
  await type("1 + 100");
  await click("Share");
  await seen("#notice", "Copied");
  const shared = await clipboard();
  await type("1 + 200");
  await page.goto(shared);
  await seen(".hint", "⇒ 101");
  await type("1 + 300");
  await page.reload();
  await seen(".hint", "⇒ 301");
  await page.getByText("Back to my draft").click();
  await seen(".hint", "⇒ 201");
});

test("a link of the first format still opens", async () => {
  await page.goto(`${home}#v=1&lang=tifae&code=eJwzU9BSMAcAAogA2A`);
  await seen(".hint", "⇒ 42");
});

test("a damaged or huge link gets a message, and text stays text", async () => {
  for (const [address, message] of [
    [link("tfae", "1 + 2").slice(0, -3), "damaged"],
    [link("tfae", " ".repeat(50 << 20)), "too large"],
    [link("cobol", "1"), "damaged"],
    [`${home}#v=2`, "newer"],
  ]) {
    await page.goto(address);
    await seen("#notice", message);
  }
  await page.goto(link("flang", 'print "</main><img id=made src=x>"; 1'));
  await click("Run");
  await seen("#output", "<img id=made");
  await seen("summary", "<img id=made");
  assert.equal(await page.locator("#made").count(), 0);
});

test("an endless run is stopped, and typing does not wait for it", async () => {
  await page.goto(link("tifae", "def f(x) = f(x); f(1)"));
  await seen("#problems", "No problems");
  await click("Run");
  await type("6 * 7");
  await seen(".hint", "⇒ 42");
  await click("Stop");
  await seen("#output", "Stopped");
});

test("past a limit there is a message, and the page goes on", async () => {
  const nested = (depth) => "(".repeat(depth) + "1" + ")".repeat(depth);
  await page.goto(link("tfae", nested(500)));
  await seen("#problems", "No problems");
  await page.goto(link("tfae", nested(5_000)));
  await seen("#problems, #notice", /2,?000|too deep/);
  await page.goto(link("trfae", "def f(n: Number): Number = 1 + f(n + 1); f(true)"));
  await type("def f(n: Number): Number = 1 + f(n + 1); if (true) f(1) else false");
  await click("Run");
  await seen("#output", /deep/);
  await type("6 * 7");
  await seen(".hint", "⇒ 42");
});
