// Nothing that a visitor has written is lost.
import assert from "node:assert/strict";
import { Key } from "selenium-webdriver";
import { assertAccessible, choose, click, downloaded, driver, drop, editorText, gone, host, inPage, open, press, seen, shownText, test, type, user } from "./page.mjs";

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
  await seen(".hint", "⇒ 401");
  // A tab that is frozen hears of no change, as this one hears of none that it makes itself.
  await inPage(`const key = "tfae.work." + sessionStorage["tfae.open"]; localStorage[key] = localStorage[key].replace("1 + 400", "1 + 410");`);
  await type("1 + 500");
  await seen("#notice", "Both versions are kept");
  await open(shared);
  await seen("#notice button", /^Open A program from a link/);

  await click("My work");
  await click("Rename Welcome");
  await press("Mine", Key.ENTER);
  await click("Rename Mine");
  await press("Not this", Key.ESCAPE);
  await click("Delete Mine");
  await click(/^Delete A program from a link$/);
  await click("Close");
  await click("My work");
  await click("Restore Mine");
  await click("Restore A program");
  await assertAccessible();
  await click("Close");
  for (const [name, result] of [["Mine", 201], ["A program from a link", 411], ["A program from a link (from another tab)", 501]]) {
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
  assert.equal(await downloaded("Download this text", "Welcome.trfae"), "6 * 7");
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

test("the work that the second format stored opens whole", async () => {
  const question = { language: "worksheet", text: "∅ ⊢ 1 : ???" };
  const work = { id: "a1", name: "Tutorial 3", language: "worksheet", text: "// 내 답\n∅ ⊢ 1 : num", question, saved: 1_790_000_000_000 };
  await open();
  await inPage(`localStorage.clear(); sessionStorage.clear(); localStorage["tfae.work.a1"] = arguments[0]`, JSON.stringify(work));
  await open();
  await seen("#summary", /Finished.*Tutorial 3/);
  assert.equal(await editorText(), work.text);
  await click("Reset");
  await seen(".cm-line", question.text);
});

test("each dropped file is opened or named, and all work can be downloaded and brought back", async () => {
  await open();
  await drop({ "a.tfae": "1 + 1", "b.pdf": "%PDF-1.7", "c.tfae": "1 + 2", "d.tfae.txt": "1 + 3" });
  await seen("#notice", "b.pdf was not opened");
  await click("My work");
  const everything = await downloaded("Download everything", "tfae-work.json");
  await inPage("localStorage.clear()");
  await open();
  await drop({ "tfae-work.json": everything });
  await seen("#notice", "The 3 documents");
  await click("My work");
  await click(/^c\.tfae$/);
  await seen(".hint", "⇒ 3");
});
