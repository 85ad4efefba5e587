// Runs inside the derivation panel.
import type { FromPanel, ToPanel } from "../src/messages";

const extension = acquireVsCodeApi();
const main = document.querySelector("main") as HTMLElement;
const treeStyle = new CSSStyleSheet();
document.adoptedStyleSheets = [treeStyle];

function tell(message: FromPanel): void {
  extension.postMessage(message);
}

/** Replaces the tree. A step that was folded stays folded while it says the same. */
function draw(body: string): void {
  const conclusions = (selector: string): Element[] => [...main.querySelectorAll(selector)];
  const folded = new Set(conclusions("details:not([open]) > summary").map((it) => it.outerHTML));
  main.innerHTML = body;
  for (const conclusion of conclusions("summary").filter((it) => folded.has(it.outerHTML))) {
    conclusion.parentElement?.removeAttribute("open");
  }
}

window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  for (const kind of ["typing", "evaluation"]) {
    document.getElementById(kind)?.setAttribute("aria-pressed", String(kind === data.kind));
  }
  if (data.type === "tree") {
    treeStyle.replaceSync(data.style);
    draw(data.body);
  } else {
    main.textContent = data.text;
  }
});

for (const kind of ["typing", "evaluation"] as const) {
  document.getElementById(kind)?.addEventListener("click", () => {
    tell({ type: "kind", kind });
  });
}
document.getElementById("copy")?.addEventListener("click", () => {
  tell({ type: "copy" });
});

for (const name of ["mouseover", "focusin", "mouseleave"]) {
  main.addEventListener(name, ({ target }) => {
    const step = (target as Element).closest<HTMLElement>("[data-step]")?.dataset.step;
    tell({ type: "point", step: step === undefined ? null : Number(step) });
  });
}

let columns = 0;
new ResizeObserver(() => {
  // A character of a fixed-width font is about 0.6 em wide, and "D₁ =" takes a few.
  const character = 0.61 * parseFloat(getComputedStyle(main).fontSize);
  const fitting = Math.max(40, Math.floor(main.clientWidth / character) - 8);
  if (Math.abs(fitting - columns) > 3) {
    tell({ type: "width", columns: (columns = fitting) });
  }
}).observe(main);
