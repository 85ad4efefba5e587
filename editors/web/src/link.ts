// A program in a link's fragment: `#v=1&lang=NAME&code=…`, with the text as UTF-8, zlib and base64url.
// Links are kept on slides, so every version of this format must stay readable.
import type { Program } from "./engine";

export const LANGUAGES = ["tfae", "trfae", "tafae", "stfae", "ptfae", "tifae", "flang", "worksheet"];
const MOST_BYTES = 1 << 20;

class TooLarge extends Error {
  override message = "This program is too large for a link, which holds at most 1 MiB.";
}

/** Stops at the limit, as a short link can inflate to gigabytes. */
async function through(bytes: Uint8Array<ArrayBuffer>, stream: CompressionStream | DecompressionStream): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(stream).getReader();
  const chunks = [];
  for (let size = 0, chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if ((size += chunk.value.length) > MOST_BYTES) {
      await reader.cancel();
      throw new TooLarge();
    }
    chunks.push(chunk.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function toFragment({ language, text }: Program): Promise<string> {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MOST_BYTES) {
    throw new TooLarge();
  }
  const packed = await through(bytes, new CompressionStream("deflate"));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `#v=1&lang=${language}&code=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function fromFragment(fragment: string): Promise<Program> {
  const fields = new URLSearchParams(fragment.slice(1));
  const [version, language, code] = [Number(fields.get("v")), fields.get("lang") ?? "", fields.get("code") ?? ""];
  if (version > 1) {
    throw new Error("This link was made by a newer playground.");
  }
  try {
    const packed = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await through(packed, new DecompressionStream("deflate")));
    if (version === 1 && LANGUAGES.includes(language)) {
      return { language, text };
    }
  } catch (error) {
    if (error instanceof TooLarge) {
      throw error;
    }
  }
  throw new Error("This link is damaged. Perhaps only a part of it was copied.");
}
