// Files that come into the page, and files that it gives.
import { element } from "../../vscode/webview/dom";
import type { Program } from "./engine";
import { LANGUAGES } from "./link";

const MOST_BYTES = 16 << 20;
const BY_EXTENSION = new Map([...LANGUAGES.map((it) => [it, it] as const), ["derivation", "worksheet"], ["atfae", "tafae"]]);

/** With no type, or that of text, a phone would add `.txt` to the name. */
export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => { URL.revokeObjectURL(href); }, 60_000);
}

export function downloadProgram(name: string, { language, text }: Program): void {
  const extension = `.${language === "worksheet" ? "derivation" : language}`;
  download(name.endsWith(extension) ? name : name + extension, text);
}

/** By the byte-order mark. Without one it is UTF-8, or else the code page of Korean Windows. */
function decode(bytes: Uint8Array): string {
  const wide = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("euc-kr").decode(bytes);
  }
}

/** `undefined` if it is not text, or is too large. */
async function read(file: File): Promise<Program | undefined> {
  const bytes = file.size > MOST_BYTES ? undefined : await file.arrayBuffer().catch(() => undefined);
  const text = bytes && decode(new Uint8Array(bytes));
  if (text === undefined || text.includes("\0") || text.startsWith("%PDF")) {
    return undefined;
  }
  const extension = file.name.replace(/\.txt$/i, "").replace(/.*\./, "").toLowerCase();
  const guessed = /⊢|\|-|^answer:/m.test(text) ? "worksheet" : "tfae";
  return { language: BY_EXTENSION.get(extension) ?? guessed, text };
}

/** Those that are text, by name, and a sentence on each of the others. */
export async function readAll(files: File[]): Promise<{ texts: [string, Program][]; refusals: string[] }> {
  const texts: [string, Program][] = [];
  const refusals = [];
  for (const file of files) {
    const name = file.name.normalize();
    const program = await read(file);
    if (program) {
      texts.push([name, program]);
    } else {
      refusals.push(`${name} was not opened, because it is not text, or is larger than 16 MiB.`);
    }
  }
  return { texts, refusals };
}
