// Runs inside the derivation panel.
import type { FromPanel, ToPanel } from "../src/messages";
import { byId } from "./dom";
import { Viewer } from "./viewer/viewer";

const extension = acquireVsCodeApi();
const waiting = new Map<number, (answer: ToPanel & { type: "answer" }) => void>();
let requests = 0;

function tell(message: FromPanel): void {
  extension.postMessage(message);
}

const viewer = new Viewer(byId("tree"), byId("views"), {
  excerpt: (window) =>
    new Promise((resolve, reject) => {
      waiting.set(++requests, ({ excerpt, reason }) => {
        if (reason === undefined) {
          resolve(excerpt);
        } else {
          reject(new Error(reason));
        }
      });
      tell({ type: "ask", id: requests, window });
    }),
  point: (line) => { tell({ type: "point", line }); },
  select: (line) => { tell({ type: "select", line }); },
});

window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  if (data.type === "answer") {
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
    return;
  }
  for (const kind of ["typing", "evaluation"]) {
    byId(kind).ariaPressed = String(kind === data.kind);
  }
  void viewer.refresh(data.change);
});

for (const kind of ["typing", "evaluation"] as const) {
  byId(kind).addEventListener("click", () => { tell({ type: "kind", kind }); });
}
byId("copy").addEventListener("click", () => { tell({ type: "copy" }); });
tell({ type: "ready" });
