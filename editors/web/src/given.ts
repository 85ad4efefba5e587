// What a question gives: all of its text but the `???`.
import { EditorState, type Extension, StateField } from "@codemirror/state";
import type { Span } from "../generated/engine";

/** The pieces of each line, without comments. */
function linesOf(question: string): string[][] {
  const lines = question.split("\n").map((it) => (/^question /.test(it) ? it : it.replace(/\/\/.*/, "")));
  return lines.map((it) => it.split("???").map((piece) => piece.trim()).filter(Boolean));
}

/** Where the given pieces are in `text`, if it still has them all. */
function places(question: string, text: string): Span[] {
  const spans = [];
  let done = 0;
  for (const piece of linesOf(question).flat()) {
    const from = text.indexOf(piece, done);
    if (from < 0) {
      return [];
    }
    done = from + piece.length;
    spans.push({ from, to: done });
  }
  return spans;
}

/** An edit that would change a given piece does nothing, and `refused` is told. */
export function protecting(question: string, refused: () => void): Extension {
  const given = StateField.define<Span[]>({
    create: (state) => places(question, state.doc.toString()),
    update: (spans, { changes }) => spans.map(({ from, to }) => ({ from: changes.mapPos(from, 1), to: changes.mapPos(to, -1) })),
  });
  const filter = EditorState.transactionFilter.of((transaction) => {
    const touched: Span[] = [];
    transaction.changes.iterChangedRanges((from, to) => touched.push(...transaction.startState.field(given).filter((it) => from < it.to && to > it.from)));
    if (touched.length > 0) {
      refused();
    }
    return touched.length > 0 ? [] : transaction;
  });
  return [given, filter];
}

const SPELLINGS: [RegExp, string][] = [[/\s+/g, ""], [/\|->/g, "↦"], [/\|-/g, "⊢"], [/==>/g, "⇒"], [/->/g, "→"], [/\[\]/g, "∅"], [/×/g, "*"]];
const plain = (text: string): string => SPELLINGS.reduce((all, [typed, sign]) => all.replace(typed, sign), text);

/** The first line of `question` that `text` no longer has, or a rule that it has added. */
export function firstChange(question: string, text: string): string | undefined {
  const written = plain(text.replace(/^\s*\/\/.*/gm, ""));
  const isKept = (pieces: string[]): boolean => pieces.reduce((done, piece) => (done < 0 ? done : written.indexOf(plain(piece), done)), 0) >= 0;
  const lost = linesOf(question).findIndex((it) => !isKept(it));
  const bars = (it: string): string[] => it.match(/^\s*[-─—_]{3,}\s*\p{L}.*/gmu) ?? [];
  return lost >= 0 ? question.split("\n")[lost]?.trim() : bars(text)[bars(question).length]?.replace(/[-─—_]{3,}/, "").trim();
}
