// Two tabs edit, reset, rename and delete one document at random, and neither hears of the other.
import assert from "node:assert/strict";
import { test } from "node:test";
import { buildSync } from "esbuild";
import { repository } from "../../packaging/cargo.mjs";

const [{ text: source }] = buildSync({ entryPoints: [`${repository}/editors/web/src/store.ts`], bundle: true, write: false, format: "esm" }).outputFiles;
const store = await import(`data:text/javascript,${encodeURIComponent(source)}`);
const QUESTION = { language: "worksheet", text: "???" };

class Storage {
  getItem = (key) => this[key] ?? null;
  setItem = (key, value) => (this[key] = value);
  removeItem = (key) => delete this[key];
}

/** What `Desk` asks of the store. An edit adds a word, so a text that has the word has kept it. */
const ACTIONS = [
  (work, word) => store.update(work, { language: work.language, text: `${work.text} ${word}` }),
  (work) => (store.update(work, { name: "before a reset", question: undefined }), store.update(store.create("again", QUESTION, QUESTION), {})),
  (work, word) => (store.update(store.load(work.id) ?? work, { name: word }), work),
  (work) => (store.remove(work.id), store.all()[0] ?? store.create("new", QUESTION, QUESTION)),
  (work) => (store.deleted().slice(0, 1).forEach(store.restore), work),
  (work) => store.all().at(-1) ?? work,
];

test("whatever two tabs do, each word that was typed is in some document, or among the deleted ones", () => {
  let seed = 1;
  const below = (bound) => (seed = (seed * 48_271) % 2_147_483_647) % bound;
  for (let round = 0; round < 2_000; round++) {
    Object.defineProperty(globalThis, "localStorage", { value: new Storage(), configurable: true });
    const tabs = Array(2).fill(store.update(store.create("shared", QUESTION, QUESTION), {}));
    const [typed, steps] = [[], []];
    for (let step = 0; step < 12; step++) {
      const [tab, action, word] = [below(2), Math.max(0, below(ACTIONS.length + 2) - 2), `w${step}.`];
      tabs[tab] = ACTIONS[action](tabs[tab], word);
      steps.push(`tab ${tab} does ${action}`);
      typed.push(...(action === 0 ? [word] : []));
      const kept = [...store.all(), ...store.deleted()].map((it) => it.text).join();
      assert.deepEqual(typed.filter((it) => !kept.includes(it)), [], steps.join(", "));
    }
  }
});
