// The licences of what a package is made from. As a command, it prints those of the binary.
import * as fs from "node:fs";
import { dirname } from "node:path";
import { cargo, repository } from "./cargo.mjs";

function crates(name, target) {
  const tree = cargo(["tree", "--locked", `--package=${name}`, `--target=${target}`, "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}"]);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(cargo(["metadata", "--locked", "--format-version=1"]));
  const used = packages.filter((it) => it.source && linked.has(`${it.name} v${it.version}`));
  return used.map((it) => ({ ...it, folder: dirname(it.manifest_path) }));
}

function modules(bundled) {
  const folders = new Set(bundled.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders].map((folder) => ({ ...JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8")), folder }));
}

/** For the crate `name` on `target`, and the files that a bundler has read. Equal texts stand once. */
export function notices(name, target, bundled = []) {
  const users = new Map();
  for (const { name: user, version, license, authors, folder } of [...crates(name, target), ...modules(bundled)]) {
    const files = fs.readdirSync(folder, { withFileTypes: true }).filter((it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice|unlicense)/i.test(it.name));
    const texts = files.map((it) => fs.readFileSync(`${folder}/${it.name}`, "utf8").replaceAll("\r", "").trim());
    for (const text of texts.length > 0 ? texts : [`By ${authors?.join(", ") || "its authors"}, under ${license}, whose text stands elsewhere in this file.`]) {
      users.set(text, [...(users.get(text) ?? []), `${user} ${version} (${license})`]);
    }
  }
  const own = `${fs.readFileSync(`${repository}/LICENSE`, "utf8")}\nThis package also holds Rust's standard library (MIT OR Apache-2.0), and the following.`;
  return [own, ...[...users].map(([text, names]) => `${names.join("\n")}\n\n${text}`)].join(`\n\n${"=".repeat(78)}\n\n`) + "\n";
}

if (process.argv[1] === import.meta.filename) {
  process.stdout.write(notices("tfae", "all"));
}
