// Builds dist/: static files that work from any folder of any host.
import { build } from "esbuild";
import * as fs from "node:fs";
import { gzipSync } from "node:zlib";
import { repository } from "../../packaging/cargo.mjs";
import { notices } from "../../packaging/notices.mjs";
import { buildEngine } from "./engine.mjs";

const MOST_BYTES = 1.25 * 2 ** 20;

process.chdir(`${import.meta.dirname}/..`);
buildEngine(`${process.cwd()}/generated`);
fs.rmSync("dist", { recursive: true, force: true });
fs.mkdirSync("dist");

const example = (name) => ({
  language: name.replace(/.*\./, "").replace("derivation", "worksheet"),
  text: fs.readFileSync(`${repository}/examples/${name}`, "utf8"),
});
const examples = Object.fromEntries(fs.readdirSync(`${repository}/examples`).map((name) => [name, example(name)]));
const { metafile } = await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  define: { EXAMPLES: JSON.stringify(examples) },
  ...{ bundle: true, minify: true, metafile: true, outdir: "dist" },
});
fs.copyFileSync("generated/engine_bg.wasm", "dist/engine.wasm");
fs.copyFileSync("src/index.html", "dist/index.html");
fs.copyFileSync("../vscode/media/icon.svg", "dist/icon.svg");
fs.writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices("tfae-web", "wasm32-unknown-unknown", Object.keys(metafile.inputs)));

const size = fs.readdirSync("dist").reduce((sum, name) => sum + gzipSync(fs.readFileSync(`dist/${name}`)).length, 0);
console.log(`dist/ is ${Math.round(size / 1024)} KiB gzipped, of the ${MOST_BYTES / 1024} allowed.`);
process.exitCode = size > MOST_BYTES ? 1 : 0;
