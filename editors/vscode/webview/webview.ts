// Runs inside the derivation panel.
import type { FromPanel, ToPanel } from "../src/messages";
import { TreeView } from "./tree";

const extension = acquireVsCodeApi();
const element = (selector: string): HTMLElement => document.querySelector(selector) as HTMLElement;

function tell(message: FromPanel): void {
  extension.postMessage(message);
}

const tree = new TreeView(element("main"), element("#zoom"), (step) => {
  tell({ type: "point", step });
});

window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  for (const kind of ["typing", "evaluation"]) {
    element(`#${kind}`).ariaPressed = String(kind === data.kind);
  }
  if (data.type === "tree") {
    tree.draw(data.page);
  } else {
    tree.notice(data.text);
  }
});

for (const kind of ["typing", "evaluation"] as const) {
  element(`#${kind}`).addEventListener("click", () => {
    tell({ type: "kind", kind });
  });
}
element("#copy").addEventListener("click", () => {
  tell({ type: "copy" });
});
tell({ type: "ready" });
