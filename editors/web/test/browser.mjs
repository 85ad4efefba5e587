// A real browser over WebDriver, with the built page in a folder of a plain host.
// BROWSER is chromium, firefox or webkit. The last is WebKitGTK: Safari's engine, but not Safari.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { Builder, Key } from "selenium-webdriver";
import { repository } from "../../packaging/cargo.mjs";

export const BROWSER = process.env.BROWSER ?? "chromium";
export const [DESKTOP, PHONE] = [{ width: 1280, height: 760 }, { width: 375, height: 700 }];
export const DOWNLOADS = `${repository}/target/downloads`;
const PATIENCE_MS = 30_000;
const TYPES = { html: "text/html", js: "text/javascript", css: "text/css", svg: "image/svg+xml" };

const BROWSERS = {
  chromium: {
    server: ["chromedriver"],
    capabilities: {
      browserName: "chrome",
      "goog:chromeOptions": {
        args: ["--headless", "--disable-gpu", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", ...(process.getuid() === 0 ? ["--no-sandbox"] : [])],
        prefs: { "download.default_directory": DOWNLOADS },
      },
    },
  },
  firefox: {
    server: [`${repository}/target/tools/gecko/driver/bin/geckodriver`],
    capabilities: { browserName: "firefox", "moz:firefoxOptions": { args: ["-headless"], prefs: { "browser.download.folderList": 2, "browser.download.dir": DOWNLOADS, "browser.download.alwaysOpenPanel": false } } },
  },
  webkit: {
    server: ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24", "WebKitWebDriver"],
    capabilities: { browserName: "MiniBrowser" },
  },
};

/** It tells the host of each uncaught error. */
const REPORTER = `for (const name of ["error", "unhandledrejection"]) addEventListener(name, (it) => fetch("fault?" + (it.message ?? it.reason)));`;

/** So that every run of a test gets the same practice questions. */
const seeded = (seed) => `{ let state = ${seed}; Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647; }`;

/** Each host has a port of its own, and so an empty storage. `faults` are the errors, and the files that it lacks. */
export async function serve() {
  const faults = [];
  let loads = 0;
  const host = createServer((request, response) => {
    const name = request.url.replace("/some/folder/", "") || "index.html";
    try {
      const file = name === "reporter.js" ? REPORTER + seeded(212_000 + ++loads) : readFileSync(`${repository}/editors/web/dist/${name}`);
      const body = name === "index.html" ? `${file}`.replace("<script", '<script src="reporter.js"></script><script') : file;
      response.writeHead(200, { "content-type": TYPES[name.split(".").pop()] ?? "application/octet-stream" }).end(body);
    } catch {
      faults.push(decodeURI(name));
      response.writeHead(404).end();
    }
  });
  await once(host.listen(0, "127.0.0.1"), "listening");
  const close = () => (host.closeAllConnections(), once(host.close(), "close"));
  return { faults, close, port: host.address().port, home: `http://127.0.0.1:${host.address().port}/some/folder/` };
}

/** What `attempt` gives once that is true. A page that is being redrawn may make it fail at first. */
export async function eventually(what, attempt) {
  for (let reason, end = Date.now() + PATIENCE_MS; ; await sleep(40)) {
    const found = await attempt().catch((error) => void (reason = error));
    if (found) {
      return found;
    } else if (Date.now() > end) {
      throw new Error(`Waited in vain for ${what}`, { cause: reason });
    }
  }
}

/** Runs in the page: the first element in sight whose text or label has `pattern`. A dialog hides the rest. */
function findInPage(selector, pattern) {
  const matches = (it) => [it.tagName === "TEXTAREA" ? it.value : it.textContent, it.ariaLabel ?? ""].some((text) => new RegExp(pattern).test(text.replaceAll("\u00a0", " ")));
  return [...(document.querySelector("dialog[open]") ?? document).querySelectorAll(selector)].find((it) => it.getClientRects().length > 0 && !it.closest("[inert]") && matches(it)) ?? null;
}

const sourceOf = (text = "") => text.source ?? text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** It says why a browser died. */
function driverLog() {
  mkdirSync(`${repository}/target/logs`, { recursive: true });
  return openSync(`${repository}/target/logs/${BROWSER}.log`, "a");
}

/** A driver whose browser has died may never answer. */
export function within(milliseconds, promise) {
  let timer;
  const late = new Promise((_, reject) => (timer = setTimeout(() => reject(new Error(`No answer in ${milliseconds} ms`)), milliseconds)));
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

export async function launch() {
  const { server: [command, ...args], capabilities } = BROWSERS[BROWSER];
  const { port, close } = await serve();
  await close();
  mkdirSync(DOWNLOADS, { recursive: true });
  const server = spawn(command, [...args, `--port=${port}`], { stdio: ["ignore", "ignore", driverLog()], detached: true });
  await eventually("the driver", () => fetch(`http://127.0.0.1:${port}/status`));
  const driver = await new Builder().usingServer(`http://127.0.0.1:${port}`).withCapabilities(capabilities).build();
  const devTools = (cmd, params) => driver.getSession().then((it) => fetch(`http://127.0.0.1:${port}/session/${it.getId()}/goog/cdp/execute`, { method: "POST", body: JSON.stringify({ cmd, params }) })).then((it) => it.json());
  const find = (selector, text) => driver.executeScript(findInPage, selector, sourceOf(text));
  let isKilled = false;
  let lastClick = { x: 0, y: 0, time: 0 };

  const user = {
    driver,
    devTools,
    find,
    seen: (selector, text) => eventually(`${selector} with ${text}`, () => find(selector, text)),
    gone: (selector, text) => eventually(`no ${selector} with ${text}`, async () => !(await find(selector, text))),
    /** The keys go where the focus is. */
    press: async (...keys) => (await driver.switchTo().activeElement()).sendKeys(...keys),
    control: (key) => driver.actions().keyDown(Key.CONTROL).sendKeys(key).keyUp(Key.CONTROL).perform(),
    /** A person takes longer between two clicks in one place than a double tap does. */
    click: (text, selector = "button") =>
      eventually(`a click on ${text}`, async () => {
        const target = await find(selector, text);
        await driver.executeScript("arguments[0].scrollIntoView({ block: 'nearest', inline: 'nearest' })", target);
        const { x, y, width, height } = await target.getRect();
        const place = { x: x + width / 2, y: y + height / 2 };
        await sleep(Math.hypot(place.x - lastClick.x, place.y - lastClick.y) < 60 ? Math.max(0, lastClick.time + 450 - Date.now()) : 0);
        // A hover that covers the target goes when the mouse moves on. Firefox forgets that a click has moved it, so it goes to two places.
        await target.click().catch(async (error) => {
          await driver.actions().move({ x: 5, y: 5 }).move({ x: 0, y: 0 }).perform();
          throw error;
        });
        return (lastClick = { ...place, time: Date.now() });
      }),
    choose: (menu, text) => eventually(`${text} in ${menu}`, async () => (await (await (await find("select", menu)).findElement({ xpath: `.//option[.="${text}"]` })).click(), true)),
    async type(text) {
      await user.click("", ".cm-line");
      await user.control("a");
      await user.press(text.replaceAll("\n", Key.ENTER));
    },
    /** Only Chromium makes its page as narrow as a phone. The others go as far as their windows do. */
    resize: ({ width, height }) =>
      BROWSER === "chromium"
        ? devTools("Emulation.setDeviceMetricsOverride", { width, height, deviceScaleFactor: 1, mobile: false })
        : driver.manage().window().setRect({ width, height: height + 90 }),
    async screenshot(name) {
      mkdirSync(`${repository}/target/screenshots`, { recursive: true });
      writeFileSync(`${repository}/target/screenshots/playground-${name}.png`, await driver.takeScreenshot(), "base64");
    },
    isAlive: () => within(PATIENCE_MS, driver.executeScript("return true")).catch(() => false),
    /** Ends the browser at once, as a crash would. */
    kill() {
      if (server.exitCode === null && !isKilled) {
        isKilled = true;
        process.kill(-server.pid, "SIGKILL");
      }
    },
    async quit() {
      await within(10_000, driver.quit()).catch(() => {});
      user.kill();
    },
  };
  return user;
}
