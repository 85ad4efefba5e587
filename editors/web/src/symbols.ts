// The symbols of the slides: a row of keys, and names such as \lambda that turn into them.
import { undo } from "@codemirror/commands";
import { EditorState, type Extension, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { byId, signButton } from "../../vscode/webview/dom";
import type { Completion } from "../generated/engine";

const KEYS = "λ ⊢ → ⇒ ↦ ∅ Γ σ ⟨ ⟩ <: ⊤ ⊥ ∀ α β ∈ ₁ ₂ •".split(" ");
/** The longest name, with its backslash. */
const LONGEST = 12;
const AFTER_COMPOSITION_MS = 60;

/** By name, with the backslash. The engine gives them. */
const symbols = new Map<string, string>();

export function useSymbols(all: Completion[]): void {
  all.forEach(({ label, snippet }) => symbols.set(label, snippet ?? label));
}

export function addKeys(view: EditorView): void {
  const typing = (text: string): HTMLElement =>
    signButton(text, `Type ${text}`, () => {
      view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true, userEvent: "input.type" });
      view.focus();
    });
  for (const key of [signButton("↶", "Undo", () => undo(view)), ...KEYS.map(typing)]) {
    // The editor keeps the focus, so a phone's keyboard stays open.
    key.addEventListener("mousedown", (event) => { event.preventDefault(); });
    byId("symbols").append(key);
  }
}

/** Puts the symbol for a whole name that ends at the cursor. Gives whether there is one. */
export function completeSymbol(view: EditorView): boolean {
  const at = view.state.selection.main.from;
  const name = /\\\w+$/.exec(view.state.sliceDoc(Math.max(0, at - LONGEST), at))?.[0] ?? "";
  const symbol = symbols.get(name);
  if (symbol !== undefined) {
    view.dispatch({ changes: { from: at - name.length, to: at, insert: symbol } });
  }
  return symbol !== undefined;
}

/** A composition must not be disturbed, so the names that it has finished are converted after it. */
function convertComposed(view: EditorView): void {
  const { from, text } = view.state.doc.lineAt(view.state.selection.main.from);
  const before = text.slice(0, view.state.selection.main.from - from);
  const changes = [...before.matchAll(/\\\w+/g)].flatMap(({ 0: word, index }) => {
    const name = [...symbols.keys()].filter((it) => word.startsWith(it)).sort((a, b) => b.length - a.length)[0];
    const mayGoOn = index + word.length === before.length && [...symbols.keys()].some((it) => it.startsWith(word));
    return name === undefined || mayGoOn ? [] : [{ from: from + index, to: from + index + name.length, insert: symbols.get(name) }];
  });
  if (changes.length > 0 && !view.compositionStarted) {
    view.dispatch({ changes });
  }
}

/** A name becomes its symbol when a character is typed that no longer name has there. */
export function symbolInput(isWanted: () => boolean): Extension {
  const afterComposition = EditorView.domEventHandlers({
    compositionend(_, view) {
      // The editor reads the composed text only after this event.
      setTimeout(() => {
        if (isWanted()) {
          convertComposed(view);
        }
      }, AFTER_COMPOSITION_MS);
    },
  });
  const whileTyping = EditorState.transactionFilter.of((transaction) => {
    const { startState: before, newDoc } = transaction;
    const at = before.selection.main.from;
    const event = transaction.annotation(Transaction.userEvent);
    const name = /\\\w+$/.exec(before.sliceDoc(Math.max(0, at - LONGEST), at))?.[0] ?? "";
    const symbol = symbols.get(name);
    const isTyped = (event === "input" || event === "input.type") && newDoc.length > before.doc.length && newDoc.sliceString(at - name.length, at) === name;
    if (symbol === undefined || !isTyped || !isWanted() || [...symbols.keys()].some((it) => it.startsWith(name + newDoc.sliceString(at, at + 1)))) {
      return transaction;
    }
    return [transaction, { changes: { from: at - name.length, to: at, insert: symbol }, sequential: true }];
  });
  return [afterComposition, whileTyping];
}
