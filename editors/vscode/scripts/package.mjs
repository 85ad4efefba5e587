// Builds dist/tfae-PLATFORM.vsix for this machine, with the server inside.
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { executableOf, repository } from "../../packaging/cargo.mjs";
import { notices } from "../../packaging/notices.mjs";

process.chdir(`${import.meta.dirname}/..`);
for (const folder of ["dist", "server"]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
}

const triple = execFileSync("rustc", ["--print=host-tuple"], { encoding: "utf8" }).trim();

function buildServer() {
  if (process.platform !== "linux") {
    return executableOf(["build", "--release", "--bin=tfae"]);
  }
  execFileSync(`${repository}/editors/packaging/wheel`, { stdio: "inherit" });
  return `${process.env.CARGO_TARGET_DIR ?? `${repository}/target`}/${triple}/release/tfae`;
}

const binary = buildServer();
copyFileSync(binary, `server/${basename(binary)}`);
copyFileSync("../../LICENSE", "LICENSE");




const bundle = { bundle: true, minify: true, metafile: true, outdir: "dist" };
const { metafile } = await build({ ...bundle, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
await build({ ...bundle, entryPoints: { webview: "webview/webview.ts", viewer: "webview/viewer/viewer.css" } });
writeFileSync("THIRD-PARTY-NOTICES.txt", notices("tfae", triple, Object.keys(metafile.inputs)));

const target = `${process.platform}-${process.arch}`;
const packagePath = `dist/tfae-${target}.vsix`;
await createVSIX({ packagePath, target, dependencies: false, allowMissingRepository: true, rewriteRelativeLinks: false });
