// Each excerpt numbers its names from 1. Here they are numbered again, so that Γ₁ means one thing in the whole tree.
import type { Excerpt } from "../../../web/generated/engine";
import { WORD } from "./names";

const DIGITS = "₀₁₂₃₄₅₆₇₈₉";

const subscript = (number: number): string => String(number).replace(/\d/g, (digit) => DIGITS.charAt(Number(digit)));

export class Numbering {
  /** By its letter and by what it stands for, in the names that are shown. */
  private readonly names = new Map<string, string>();
  private readonly taken = new Set<string>();

  renumbered(excerpt: Excerpt): Excerpt {
    const meanings = new Map(excerpt.legend);
    const shown = new Map<string, string>();
    const inText = (text: string): string => text.split(WORD).map(nameFor).join("");
    const nameFor = (word: string): string => {
      const meaning = meanings.get(word);
      if (meaning !== undefined && !shown.has(word)) {
        // The environment of a recursive function has its own name in it.
        shown.set(word, word);
        shown.set(word, this.nameOf(word, inText(meaning), meaning === "…"));
      }
      return shown.get(word) ?? word;
    };
    const legend = excerpt.legend.map(([name]) => nameFor(name)).map((name, index): [string, string] => [name, inText(excerpt.legend[index]?.[1] ?? "")]);
    const lines = excerpt.lines.map((line) => ({
      ...line,
      context: inText(line.context),
      subject: inText(line.subject),
      result: inText(line.result),
      conditions: line.conditions.map(([text, holds]): [string, boolean] => [inText(text), holds]),
    }));
    return { ...excerpt, legend, lines };
  }

  private nameOf(proposed: string, meaning: string, isCutShort: boolean): string {
    const letter = proposed.replace(/[₀-₉]+$/, "");
    const key = `${letter} ${meaning}`;
    let name = isCutShort ? undefined : this.names.get(key);
    if (name === undefined) {
      name = proposed;
      for (let number = 1; this.taken.has(name); number++) {
        name = letter + subscript(number);
      }
      this.names.set(key, name);
      this.taken.add(name);
    }
    return name;
  }
}
