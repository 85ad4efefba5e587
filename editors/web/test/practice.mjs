// Practice, and a class from its handout to its report.
import assert from "node:assert/strict";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { Key } from "selenium-webdriver";
import { repository } from "../../packaging/cargo.mjs";
import { BROWSER, DESKTOP, PHONE } from "./browser.mjs";
import { assertAccessible, choose, click, downloaded, driver, drop, host, inPage, link, open, press, seen, test, tfae, user } from "./page.mjs";

/** The sheet of the question on the screen, by the seed in its title. */
async function sheetOf(topic, ...more) {
  const [, level, seed] = /level (\d), seed (\d+)/.exec(await inPage("return JSON.parse(localStorage['tfae.work.' + sessionStorage['tfae.open']]).text"));
  return tfae("", "practice", topic, "--level", level, "--seed", seed, "--key", ...more);
}

const answerIn = (sheet) => /«([^»]*)»/.exec(sheet)[1];

async function answerSubtyping(isRight) {
  await seen(".cm-line", "???");
  const right = answerIn(await sheetOf("subtyping", "--count", "1"));
  await click(new RegExp(`^${isRight ? right : ["X", "<:"].find((it) => it !== right)}$`), "#choices button");
  await click(/^Check$/);
  await seen("#verdict", isRight ? "✓ 5 of 5" : "✗ 0 of 5");
}

for (const [device, size] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  test(`a newcomer practises a topic, goes up a level and takes an exam, on a ${device}`, async () => {
    await user.resize(size);
    await open();
    await click(/^subtyping$/, "#topics button");
    for (const done of [1, 2, 3]) {
      await answerSubtyping(true);
      await seen("#verdict", `${done} of ${done} right at the first try`);
      await click(done < 3 ? "Next" : "Go up to level 2");
    }
    await seen("#name", "subtyping, level 2");
    await click("question 1", ".cm-line");
    await press(Key.END, Key.BACK_SPACE);
    await seen("#notice", /./);
    await seen(".cm-line", /^question 1.*\.$/);
    // It is the first that has no mistake to aim at, so its seed alone says what it is.
    await answerSubtyping(false);
    await click("Show the solution");
    await seen(".solution");
    await assertAccessible();
    await user.screenshot(`${BROWSER}-practice-${device}`);

    await open();
    await click(/^Practise$/);
    await seen("#topic-list li", /subtyping.*Level 2: 0 of 1 right/);
    await click("exam, level 1");
    await seen("#name", "exam, level 1");
    await seen("#status", "still open");
    await click("Help", "#problems button");
    await press("nonsense");
    await click("Finish");
    await seen("#verdict", "You have 0 of 60 points");
    await seen("#verdict .wrong", "Question 1: 0 of 10");
    await seen("#verdict .untouched", "Question 2: not answered");
  });
}

test("a link names a topic and a level, and our exam has a score", async () => {
  await open(`${host.home}#practice=join&level=3`);
  await seen("#name", "join, level 3");
  await press(answerIn(await sheetOf("join", "--count", "1")).replaceAll("→", "->").replaceAll("⊤", "Top").replaceAll("⊥", "Bot"));
  await user.control(Key.ENTER);
  await seen("#verdict", "✓ 5 of 5");
  await choose("Examples", "Practice exam");
  await click("Finish");
  await seen("#verdict", /You have 0 of 3\d points/);
});

const QUIZ = "/* STFAE */\nmarking: quiet\nquestion 1 (2 points): Which is the subtype?\nanswer: {a: num} → {a: num, b: num} «X» {} → {a: num}\n";

test("a student hands in, and the teacher drops the files on the sheet", async () => {
  await open(link("worksheet", tfae(QUIZ, "sheet", "-")));
  await click("Help");
  await press("X");
  await click("Hand in");
  await press("0101");
  const handedIn = await downloaded("Download my answers", "0101 An exercise from a link.derivation");
  assert.match(handedIn, /^\/\/ student: 0101\n/);

  await open(link("worksheet", QUIZ));
  await seen("#status", "can be handed out");
  await drop({ "a.derivation": handedIn, "b.derivation": QUIZ.replace("«X»", "<:"), "c.pdf": "%PDF" });
  await seen("#verdict", /0101, a.derivation: 2 points.*b.derivation: 0 points.*c.pdf was not opened/);
  assert.match(await downloaded("Download the class report", "report.html"), /1 student answered as if parameters/);
});

test("a group gets other points in the report of 300 students, whose text stays text", async () => {
  const folder = `${repository}/target/class`;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/in`, { recursive: true });
  writeFileSync(`${folder}/quiz.derivation`, QUIZ);
  for (let student = 0; student < 300; student++) {
    const answer = student === 7 ? "<img id=made src=x></pre><script>" : ["X", "<:", "X"][student % 3];
    writeFileSync(`${folder}/in/s${student}.derivation`, QUIZ.replace("«X»", answer));
  }
  const mark = (...more) => tfae("", "mark", `${folder}/quiz.derivation`, `${folder}/in`, ...more);
  mark("--report", `${folder}/report.html`);
  await driver.get(`file://${folder}/report.html`);
  await seen("p", "300 submissions marked");
  assert.ok(await inPage("return document.documentElement.scrollWidth <= innerWidth && document.body.scrollHeight < 2 * innerHeight && !document.querySelector('#made')"));
  await click("99 students", "summary");
  await click("Points", "details[open] > p input");
  await press("0.5", Key.TAB, 'Close, but see "Arrow"', Key.TAB);
  await seen("#count", "1 change");
  writeFileSync(`${folder}/changes.csv`, await downloaded("Download changes.csv", "changes.csv"));
  const rows = mark("--changes", `${folder}/changes.csv`).split("\n");
  assert.equal(rows.filter((it) => it.includes(",0.5,0.5,") && it.includes('see ""Arrow""')).length, 99);
});
