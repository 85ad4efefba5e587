// The parts of the page that several features use: its notice, its dialogs and the clipboard.
import { button, byId, element, sentence, withCode } from "../../vscode/webview/dom";
import { Abandoned } from "./engine";

/** A second click this soon and this near is the second half of a double tap. */
const [DOUBLE_TAP_MS, DOUBLE_TAP_PIXELS] = [350, 24];

export const choice = (id: string): HTMLSelectElement => byId(id) as HTMLSelectElement;
export const field = (id: string): HTMLInputElement => byId(id) as HTMLInputElement;
export const dialog = (id: string): HTMLDialogElement => byId(id) as HTMLDialogElement;

export function say(message: string, ...controls: HTMLElement[]): void {
  const close = Object.assign(button("×", () => { say(""); }), { ariaLabel: "Close this notice", className: "close" });
  byId("notice").replaceChildren(...(message ? [element("span", "", ...withCode(message)), ...controls, close] : []));
}

export function failed(error: unknown): void {
  if (!(error instanceof Abandoned)) {
    say(sentence((error as Error).message));
  }
}

export function onClick(id: string, command: () => unknown): void {
  byId(id).addEventListener("click", () => {
    (async () => { await command(); })().catch(failed);
  });
}

/** On a phone, the results and the tree take turns under the text. */
export function showPane(pane: "results" | "tree"): void {
  document.body.dataset.pane = pane;
  for (const it of ["results", "tree"]) {
    byId(`show-${it}`).ariaPressed = String(it === pane);
  }
}

/** It must be called in the click itself: Safari lets nothing be copied after a wait. The text is shown too. */
export async function copy(what: string, text: Promise<string>): Promise<void> {
  const write = async (): Promise<void> => {
    const blob = text.then((it) => new Blob([it], { type: "text/plain" }));
    blob.catch(() => undefined);
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  };
  const isCopied = write().then(() => true, () => false);
  const shown = Object.assign(element("textarea", "", await text), { readOnly: true, rows: 1, ariaLabel: what });
  shown.addEventListener("focus", () => { shown.select(); });
  say((await isCopied) ? `Copied ${what}.` : `Copy ${what} from here:`, shown);
}

/** The first tap often replaces its button by another, which the second must not press. */
export function ignoreDoubleTaps(): void {
  let last: MouseEvent | undefined;
  const onClickAnywhere = (event: MouseEvent): void => {
    const pressed = (event.target as Element).closest("button");
    if (!pressed || event.detail === 0 || pressed.closest("#symbols")) {
      return;
    }
    if (last && event.timeStamp - last.timeStamp < DOUBLE_TAP_MS && Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) < DOUBLE_TAP_PIXELS) {
      event.stopPropagation();
      event.preventDefault();
    } else {
      last = event;
    }
  };
  addEventListener("click", onClickAnywhere, { capture: true });
}
