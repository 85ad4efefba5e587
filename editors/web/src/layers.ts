// What is drawn over the text: colours, hints, and the source of the step that is pointed at.
import { type Range, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "../../vscode/webview/dom";
import type { Hint, Token } from "../generated/engine";

class Label extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Label): boolean {
    return this.text === other.text;
  }

  /** The style sheet draws the text. As real text, a browser can move it into the program when a selection is typed over. */
  toDOM(): HTMLElement {
    const label = element("span", this.text.startsWith(":") ? "hint" : "hint value");
    label.setAttribute("role", "img");
    label.setAttribute("aria-label", this.text);
    return label;
  }
}

/** Decorations that move with edits until they are replaced. */
class Layer {
  private readonly replace = StateEffect.define<DecorationSet>();
  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((it) => it.is(this.replace))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  mark(view: EditorView, spans: Token[]): void {
    const shown = spans.filter((it) => it.from < it.to && it.to <= view.state.doc.length);
    this.show(view, shown.map((it) => Decoration.mark({ class: it.category }).range(it.from, it.to)));
  }

  label(view: EditorView, hints: Hint[]): void {
    this.show(view, hints.map((it) => Decoration.widget({ widget: new Label(it.label), side: 1 }).range(it.at)));
  }

  private show(view: EditorView, ranges: Range<Decoration>[]): void {
    view.dispatch({ effects: this.replace.of(Decoration.set(ranges, true)) });
  }
}

export const layers = { colours: new Layer(), types: new Layer(), values: new Layer(), pointed: new Layer() };
