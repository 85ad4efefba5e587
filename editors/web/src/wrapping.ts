// A line that wraps keeps its indentation, which is what gives a worksheet's trees their shape.
import { countColumn, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

/** What wraps is set in by this much more, so that it is not taken for a premise. */
const HANGING = 3;
const MOST_COLUMNS = 20;

function indents({ state, viewport }: EditorView): DecorationSet {
  const all = new RangeSetBuilder<Decoration>();
  for (let number = state.doc.lineAt(viewport.from).number; number <= state.doc.lineAt(viewport.to).number; number++) {
    const { from, text } = state.doc.line(number);
    const columns = Math.min(MOST_COLUMNS, countColumn(/^\s*/.exec(text)?.[0] ?? "", state.tabSize) + HANGING);
    all.add(from, from, Decoration.line({ attributes: { style: `--hanging: ${String(columns)}ch` } }));
  }
  return all.finish();
}

export const wrapping = [EditorView.lineWrapping, EditorView.outerDecorations.of(indents)];
