// Holds one instance of the engine, and answers requests in turn.
import type { Reply, Request } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  respond(): number;
}

// Bytes, not a stream, as not every host knows the media type of WebAssembly.
const module = fetch("engine.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
const instantiate = async (): Promise<Exports> => (await WebAssembly.instantiate(await module)).exports as unknown as Exports;
let instance: Promise<Exports> | undefined;

function call(engine: Exports, request: Request): Reply {
  const view = (length: number): Uint8Array => {
    // Making room may replace the memory's buffer, so that is read afterwards.
    const address = engine.buffer(length) >>> 0;
    return new Uint8Array(engine.memory.buffer, address, length);
  };
  const bytes = new TextEncoder().encode(JSON.stringify(request, (_, it: unknown) => (typeof it === "string" ? it.replace(/\p{Surrogate}/gu, "\uFFFD") : it)));
  view(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(view(engine.respond()))) as Reply;
}

async function reply(request: Request): Promise<Reply> {
  const engine = await (instance ??= instantiate()).catch(() => undefined);
  try {
    return engine ? call(engine, request) : { Err: "the engine could not be loaded; reload the page" };
  } catch {
    // Out of stack or memory. What that leaves behind cannot be trusted.
    instance = undefined;
    return { Err: "this is too deep or too large for a browser; the installed tfae goes further" };
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  void reply(data).then(postMessage);
});
