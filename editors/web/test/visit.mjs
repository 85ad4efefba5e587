// Runs a test as one visit to the page. If the browser dies, the visit is made once more in a new one.
import assert, { AssertionError } from "node:assert/strict";
import { BROWSER, DESKTOP, launch, serve, within } from "./browser.mjs";

const LONGEST_VISIT_MS = 240_000;
let user;

async function attempt(name, body) {
  user ??= await launch();
  const host = await serve();
  try {
    await user.resize(DESKTOP);
    await body(user, host);
    await user.screenshot(`${BROWSER}-${name.replace(/\W+/g, "-")}`);
    await user.driver.get("about:blank");
  } finally {
    await host.close();
  }
  assert.deepEqual(host.faults, []);
}

export async function visit(name, body, log = console.log) {
  for (const isLast of [false, true]) {
    try {
      return await within(LONGEST_VISIT_MS, attempt(name, body));
    } catch (error) {
      const hasDied = !(await user?.isAlive());
      if (!hasDied) {
        await within(10_000, user.screenshot(`${BROWSER}-failed-${name.replace(/\W+/g, "-")}`)).catch(() => {});
      }
      // The next visit gets a new browser, since this one may be in any state.
      await leave();
      if (isLast || !hasDied || error instanceof AssertionError) {
        throw error;
      }
      log(`RETRY: ${BROWSER} died in "${name}" (${error.message}). See target/logs/${BROWSER}.log.`);
    }
  }
}

export async function leave() {
  await user?.quit();
  user = undefined;
}
