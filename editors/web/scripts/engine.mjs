// Builds the engine as WebAssembly, with whichever Rust on this machine can.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { cargo, executableOf } from "../../packaging/cargo.mjs";

const TARGET = "wasm32-unknown-unknown";

function hasTarget() {
  const folder = spawnSync("rustc", ["--print=target-libdir", `--target=${TARGET}`], { encoding: "utf8" });
  return folder.status === 0 && existsSync(folder.stdout.trim());
}

/** Debian's Rust has no such target, but has the source to build the standard library from. */
function debianRust() {
  const linker = existsSync("/usr/bin/cargo") && readdirSync("/usr/bin").find((name) => name.startsWith("wasm-ld"));
  const sysroot = linker && execFileSync("/usr/bin/rustc", ["--print=sysroot"], { encoding: "utf8" }).trim();
  return linker && existsSync(`${sysroot}/lib/rustlib/src/rust/library/Cargo.toml`) && {
    flags: ["-Zbuild-std=std,panic_abort", "--target-dir=target/debian"],
    env: { PATH: `/usr/bin:${process.env.PATH}`, RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker },
  };
}

function toolchain() {
  const own = () => hasTarget() && { flags: [], env: {} };
  const added = () => spawnSync("rustup", ["target", "add", TARGET], { timeout: 120_000 }).status === 0 && own();
  const found = own() || debianRust() || added();
  if (!found) {
    console.error(`Rust for WebAssembly is missing: run \`rustup target add ${TARGET}\`, or on Debian, \`apt-get install rustc-web cargo-web rust-web-src lld-22\`.`);
    process.exit(1);
  }
  return found;
}

/** Writes `engine_bg.wasm`, `engine.js` and `engine.d.ts` to `folder`. */
export function buildEngine(folder) {
  const { flags, env } = toolchain();
  const stack = ["--", "-Clink-arg=-zstack-size=16777216"];
  const module = executableOf(["rustc", "--package=tfae-web", "--profile=web", `--target=${TARGET}`, ...flags], env, stack);
  cargo(["run", "--quiet", "--locked", "--package=tfae-bindgen", "--", module, folder]);
}
