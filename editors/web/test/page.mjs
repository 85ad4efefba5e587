// What every test of the playground starts from: a visitor, and the steps that they all take.
import axe from "axe-core";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { after, test as nodeTest } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import { repository } from "../../packaging/cargo.mjs";
import { BROWSER, DOWNLOADS, eventually } from "./browser.mjs";
import { leave, visit } from "./visit.mjs";

export let user, host, driver, seen, gone, click, press, choose, type;
after(leave);

export function test(name, ...rest) {
  const body = rest.pop();
  const start = (...given) => {
    [user, host] = given;
    ({ driver, seen, gone, click, press, choose, type } = user);
    return body();
  };
  nodeTest(name, ...rest, () => visit(name, start));
}

export const link = (language, text) => `${host.home}#v=1&lang=${language}&code=${deflateSync(text).toString("base64url")}`;
export const textOf = (address) => inflateSync(Buffer.from(address.replace(/.*code=/, ""), "base64url")).toString();
export const example = (name) => readFileSync(`${repository}/examples/${name}`, "utf8");
export const tfae = (input, ...args) => execFileSync(`${repository}/target/debug/tfae`, args, { input, encoding: "utf8" });
export const shownText = async () => (await seen("#notice textarea")).getProperty("value");
export const inPage = (script, ...args) => driver.executeScript(script, ...args);

export async function open(address = host.home) {
  await driver.get("about:blank");
  await driver.get(address);
  await seen("#status", /./);
}

/** On a phone the results and the derivation take turns. */
export async function lookAt(pane) {
  if (await user.find("#panes")) {
    await click(pane, "#panes button");
  }
}

export async function assertReadable(what) {
  const isReadable = () => {
    const stage = document.querySelector(".stage");
    const [room, conclusion] = [stage, stage.querySelector(".judgement")].map((it) => it.getBoundingClientRect());
    const fits = stage.scrollWidth <= stage.clientWidth + 1 && document.documentElement.scrollWidth <= innerWidth;
    return fits && conclusion.top >= room.top && conclusion.bottom <= Math.min(room.bottom, innerHeight) + 1 && parseFloat(getComputedStyle(stage).fontSize) >= 14;
  };
  await eventually(`a readable tree of ${what}`, () => inPage(isReadable));
}

export async function assertAccessible() {
  await inPage(`if (!window.axe) { ${axe.source} }`);
  const violations = await driver.executeAsyncScript("axe.run().then((it) => arguments[0](it.violations.flatMap((rule) => rule.nodes.map((node) => `${rule.id}: ${node.html}`))))");
  assert.deepEqual(violations, []);
}

/** The text of the file that a click on `label` gives. WebKit's test browser saves no files, so there the link is read. */
export async function downloaded(label, name) {
  rmSync(`${DOWNLOADS}/${name}`, { force: true });
  if (BROWSER === "webkit") {
    await inPage(`const create = URL.createObjectURL;
      URL.createObjectURL = (blob) => create(window.blob = blob);
      HTMLAnchorElement.prototype.click = async function () { window.saved = { [this.download]: await blob.text() }; };`);
  }
  await click(label);
  return eventually(`the file ${name}`, async () => (BROWSER === "webkit" ? inPage("return window.saved?.[arguments[0]]", name) : readFileSync(`${DOWNLOADS}/${name}`, "utf8")));
}

/** `files` has the text of each, by its name. */
export function drop(files) {
  const dropInPage = (all) => {
    const dataTransfer = new DataTransfer();
    all.forEach(([name, text]) => dataTransfer.items.add(new File([text], name)));
    document.querySelector(".cm-content").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  };
  return inPage(dropInPage, Object.entries(files));
}

export const editorText = () => inPage("return [...document.querySelectorAll('.cm-line')].map((it) => it.textContent).join('\\n')");
