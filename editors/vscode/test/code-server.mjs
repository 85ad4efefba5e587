// Real VS Code (code-server) in Chromium, with the packaged extension and no tfae on PATH.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { chromium } from "playwright-core";

export const repository = path.resolve(import.meta.dirname, "../../..");
const tools = `${repository}/target/tools/vscode`;
const vsix = `${repository}/editors/vscode/dist/tfae-${process.platform}-${process.arch}.vsix`;

export const SETTINGS = {
  "chat.disableAIFeatures": true,
  // Nothing may open under the pointer by itself, or it could cover what a test is about to click.
  "editor.hover.delay": 10_000,
  "editor.hover.enabled": "onKeyboardModifier",
  "workbench.hover.delay": 3_600_000,
  "editor.cursorBlinking": "solid",
  "workbench.reduceMotion": "on",
  "editor.hover.above": false,
  "editor.minimap.enabled": false,
  "breadcrumbs.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.editor.useModal": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.welcomePage.experimentalOnboarding": false,
};

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

/** Opens an untrusted folder that holds `files`. */
export async function launch(files) {
  const home = fs.mkdtempSync(path.join(tmpdir(), "tfae-vscode-"));
  const workspace = `${home}/homework`;
  Object.entries(files).forEach(([name, text]) => write(`${workspace}/${name}`, text));
  ["User", "Machine"].forEach((scope) => write(`${home}/data/${scope}/settings.json`, JSON.stringify(SETTINGS)));

  const PATH = process.env.PATH.split(":").filter((folder) => !fs.existsSync(`${folder}/tfae`)).join(":");
  // No gallery, and this PATH in place of a login shell's.
  const env = { PATH, HOME: home, TMPDIR: home, EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1" };
  const node = `${tools}/node/bin/node`;
  const cli = [`${tools}/node_modules/code-server/out/node/entry.js`, `--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`, "--disable-telemetry", "--disable-update-check"];
  execFileSync(node, [...cli, "--install-extension", vsix], { env, stdio: "pipe" });
  const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy", "--disable-getting-started-override"];
  const server = spawn(node, [...cli, ...flags], { env, detached: true });
  const exited = once(server, "exit");

  let browser;
  async function close() {
    await browser?.close();
    if (server.exitCode === null) {
      process.kill(-server.pid);
    }
    await exited;
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }

  try {
    let log = "";
    server.stderr.on("data", (data) => (log += data));
    const url = await new Promise((resolve, reject) => {
      server.stdout.on("data", (data) => {
        const listening = /listening on (http:\S+)/.exec((log += data));
        if (listening) {
          resolve(listening[1]);
        }
      });
      exited.then(() => reject(new Error(log)));
    });
    browser = await chromium.launch({
      executablePath: process.env.CHROMIUM,
      chromiumSandbox: process.getuid() !== 0,
      args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const permissions = ["clipboard-read", "clipboard-write"];
    const page = await browser.newPage({ viewport: { width: 1360, height: 640 }, permissions });
    page.setDefaultTimeout(60_000);
    await page.goto(`${url}?folder=${encodeURIComponent(workspace)}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    return { page, workspace, close };
  } catch (error) {
    await close();
    throw error;
  }
}
