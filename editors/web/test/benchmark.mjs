// In Chromium: how long a keystroke blocks the page with the tree open and closed, and memory by the size of a run.
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import { repository } from "../../packaging/cargo.mjs";
import { DESKTOP, launch, serve } from "./browser.mjs";

const [KEYS, KEY_MS, PAUSE_MS] = [8, 120, 700];
const [user, host] = await Promise.all([launch(), serve()]);
const metric = async (name) => (await user.devTools("Performance.getMetrics", {})).value.metrics.find((it) => it.name === name).value;

/** The main thread's work for a short word and the pause after it, in which the tree is drawn. In ms for each key. */
async function keystroke(isOpen) {
  await user.driver.executeScript("document.querySelector('#derivation').hidden = arguments[0]", !isOpen);
  await sleep(PAUSE_MS);
  const start = await metric("TaskDuration");
  for (let key = 0; key < KEYS; key++) {
    await user.devTools("Input.insertText", { text: " " });
    await sleep(KEY_MS);
  }
  await sleep(PAUSE_MS);
  return (1000 * ((await metric("TaskDuration")) - start)) / KEYS;
}

try {
  await user.resize(DESKTOP);
  await user.driver.get(host.home);
  await user.devTools("Performance.enable", {});
  console.log("ms of the main thread for a key: tree closed, open, and their ratio");
  for (const name of readdirSync(`${repository}/examples`)) {
    await user.choose("Examples", name.replace("exam.derivation", "Practice exam"));
    await sleep(PAUSE_MS);
    await (name.endsWith("derivation") || user.choose("Kind of derivation", "Evaluation"));
    await user.click("", ".cm-line");
    await user.press("\uE010");
    const [closed, open] = [await keystroke(false), await keystroke(true)];
    console.log(`  ${name.padEnd(22)} ${closed.toFixed(1).padStart(5)} ${open.toFixed(1).padStart(5)} ${(open / closed).toFixed(2)}`);
  }
  console.log("the evaluation of fib(n): ms from choosing it to its tree, the page's heap, and its elements");
  for (const n of [10, 15, 20, 23]) {
    await user.driver.get("about:blank");
    await user.driver.get(`${host.home}#v=1&lang=tifae&code=${deflateSync(`def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(${n})`).toString("base64url")}`);
    await user.seen(".judgement");
    const start = Date.now();
    await user.choose("Kind of derivation", "Evaluation");
    await user.seen(".judgement", /⇒ \d/);
    const time = Date.now() - start;
    await user.devTools("HeapProfiler.collectGarbage", {});
    const elements = await user.driver.executeScript("return document.querySelectorAll('*').length");
    console.log(`  ${n}: ${time} ms, ${((await metric("JSHeapUsedSize")) / 1e6).toFixed(1)} MB, ${elements}`);
  }
} finally {
  await Promise.all([user.quit(), host.close()]);
}
