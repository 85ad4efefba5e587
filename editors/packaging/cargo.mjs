// Running cargo from the build scripts.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";

export const repository = resolve(import.meta.dirname, "../..");

export function cargo(args, env = {}) {
  const options = { cwd: repository, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: Infinity };
  return execFileSync("cargo", args, { ...options, stdio: ["ignore", "pipe", "inherit"] });
}

/** Runs a build, and gives the path of the program or WebAssembly module that it made. */
export function executableOf(args, env, last = []) {
  const reports = cargo([...args, "--locked", "--message-format=json-render-diagnostics", ...last], env);
  const made = (report) => report.executable ?? report.filenames?.find((name) => name.endsWith(".wasm"));
  return reports.trim().split("\n").map((line) => made(JSON.parse(line))).findLast(Boolean);
}
