// The viewer of derivations.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { Key } from "selenium-webdriver";
import { repository } from "../../packaging/cargo.mjs";
import { assertAccessible, choose, click, driver, example, gone, inPage, link, open, press, seen, shownText, test, type } from "./page.mjs";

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

test("every example has both kinds of tree in both views, which follow the cursor and can be copied", async () => {
  await open();
  for (const name of readdirSync(`${repository}/examples`).filter((it) => !it.endsWith("derivation"))) {
    await choose("Examples", name);
    await seen(".cm-line", example(name).split("\n")[0]);
    for (const [kind, relation] of [["Evaluation", "⇒"], ["Typing", " : "]]) {
      await choose("Kind of derivation", kind);
      for (const [view, root] of [["Outline", ".outline > li"], ["Tree", ".bars > .step > .conclusion"]]) {
        await click(new RegExp(`^${view}$`));
        await seen(`#tree[aria-busy=false] ${root}`, relation);
      }
      await inPage("document.querySelector('#notice').replaceChildren()");
      await click("Copy LaTeX");
      await seen("#notice", /./);
      assert.match(await inPage("return document.querySelector('#notice textarea')?.value ?? document.querySelector('#notice').textContent"), /begin\{prooftree\}/, name);
    }
  }
  await choose("Examples", "shapes.stfae");
  await seen(".cm-line", "box.width");
  await choose("Kind of derivation", "Evaluation");
  for (const number of await inPage("return [...new Set([...document.querySelectorAll('.Number')].map((it) => it.textContent))]")) {
    await click(new RegExp(`^${number}$`), ".Number");
    await seen(".marked, .errors", new RegExp(`⊢ ${number} ⇒|never evaluated`));
  }
});

test("an evaluation says what it never evaluates, that it does not end, and where it fails", async () => {
  await open(link("trfae", "if (true) 1 else 22"));
  await choose("Kind of derivation", "Evaluation");
  await click(/^22$/, ".Number");
  await seen(".errors", "never evaluated");
  await type("def f(n: Number): Number = f(n + 1); f(0)");
  await seen(".errors", "the run did not end");
  await gone(".trail button");
  await type("def f(n: Number): Number = if (n < 100) f(n + 1) else 1 / 0; f(0)");
  await seen(".errors", "division by zero");
});

test("a name keeps its meaning in the whole tree", async () => {
  await open(link("tfae", example("compose.tfae")));
  const meanings = new Map();
  const compare = async () => {
    await seen("#tree[aria-busy=false] .name");
    for (const line of await inPage("return [...document.querySelectorAll('.legend .definition')].map((it) => it.textContent)")) {
      const [name] = line.split(" = ");
      assert.equal(line, meanings.get(name) ?? line);
      meanings.set(name, line);
    }
  };
  await compare();
  for (const place of [/^6$/, /^1$/]) {
    await click(place, ".Number");
    await seen(".marked", new RegExp(`⊢ ${place.source.slice(1, -1)} :`));
    await compare();
  }
  assert.ok(meanings.size > 3);
});
