// The symbols of the slides: a row of keys, and names such as \lambda that turn into them.
import { EditorState, type Extension, Transaction } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { byId, signButton } from "../../vscode/webview/dom";
import type { Completion } from "../generated/engine";

const KEYS = "λ ⊢ → ⇒ ↦ ∅ Γ σ ⟨ ⟩ <: ⊤ ⊥ ∀ α β ∈ ₁ ₂ •".split(" ");
/** The longest name, with its backslash. */
const LONGEST = 12;

/** By name, with the backslash. The engine gives them. */
const symbols = new Map<string, string>();

export function useSymbols(all: Completion[]): void {
  all.forEach(({ label, snippet }) => symbols.set(label, snippet ?? label));
}

export function addKeys(view: EditorView): void {
  for (const text of KEYS) {
    const key = signButton(text, `Type ${text}`, () => {
      view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true, userEvent: "input.type" });
      view.focus();
    });
    // The editor keeps the focus, so a phone's keyboard stays open.
    key.addEventListener("mousedown", (event) => { event.preventDefault(); });
    byId("symbols").append(key);
  }
}

/** A name becomes its symbol when a character is typed that no longer name has there. */
export function symbolInput(isWanted: () => boolean): Extension {
  return EditorState.transactionFilter.of((transaction) => {
    const { startState: before, newDoc } = transaction;
    const at = before.selection.main.from;
    const event = transaction.annotation(Transaction.userEvent);
    const name = /\\\w+$/.exec(before.sliceDoc(Math.max(0, at - LONGEST), at))?.[0] ?? "";
    const symbol = symbols.get(name);
    const isTyped = (event === "input" || event?.startsWith("input.type")) && newDoc.length > before.doc.length && newDoc.sliceString(at - name.length, at) === name;
    if (symbol === undefined || !isTyped || !isWanted() || [...symbols.keys()].some((it) => it.startsWith(name + newDoc.sliceString(at, at + 1)))) {
      return transaction;
    }
    return [transaction, { changes: { from: at - name.length, to: at, insert: symbol }, sequential: true }];
  });
}
