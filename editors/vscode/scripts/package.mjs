// Builds dist/tfae-PLATFORM.vsix for this machine, with the server inside.
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { basename } from "node:path";

process.chdir(`${import.meta.dirname}/..`);
for (const folder of ["dist", "server"]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
}

const cargo = ["build", "--release", "--locked", "--bin=tfae", "--message-format=json-render-diagnostics"];
const reports = execFileSync("cargo", cargo, { cwd: "../..", encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
const binary = reports.trim().split("\n").map((line) => JSON.parse(line).executable).find(Boolean);
copyFileSync(binary, `server/${basename(binary)}`);
copyFileSync("../../LICENSE", "LICENSE");

const bundle = { bundle: true, minify: true, outdir: "dist" };
await build({ ...bundle, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
await build({ ...bundle, entryPoints: ["webview/webview.ts"] });

const target = `${process.platform}-${process.arch}`;
const packagePath = `dist/tfae-${target}.vsix`;
await createVSIX({ packagePath, target, dependencies: false, allowMissingRepository: true });
