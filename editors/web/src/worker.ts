// Holds one instance of the engine, and answers requests in turn.
import init, { Session } from "../generated/engine";
import type { Reply, Request } from "./engine";

/** So many prints are passed on at once. After them they are gathered, or they would flood the page. */
const PROMPT_PRINTS = 2_000;
const GATHERED = 4_096;

// Bytes, not a stream, as not every host knows the media type of WebAssembly.
const session = fetch("engine.wasm").then(async (response) => {
  await init({ module_or_path: await response.arrayBuffer() });
  return new Session();
});

let [prints, unsent] = [0, ""];

function tell(reply: Reply): void {
  postMessage(reply);
}

function flush(): void {
  if (unsent) {
    tell({ printed: unsent });
    unsent = "";
  }
}

// The engine calls this.
Object.assign(globalThis, {
  printed(text: string): void {
    unsent += text;
    if (++prints <= PROMPT_PRINTS || unsent.length >= GATHERED) {
      flush();
    }
  },
});

async function reply({ program, method, args }: Request): Promise<Reply> {
  const engine = await session.catch(() => undefined);
  if (!engine) {
    return { fatal: "the engine could not be loaded; reload the page" };
  }
  try {
    engine.open(program.language, program.text);
    return { answer: (engine[method] as (...all: unknown[]) => unknown).apply(engine, args) };
  } catch (error) {
    // A refusal is a string. Anything else means that the stack or the memory has run out.
    return typeof error === "string" ? { refusal: error } : { fatal: "this is too deep or too large for a browser; the installed tfae goes further" };
  } finally {
    flush();
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  void reply(data).then(tell);
});
