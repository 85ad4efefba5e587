// The derivation beside the text.
import { byId } from "../../vscode/webview/dom";
import { type Change, Viewer } from "../../vscode/webview/viewer/viewer";
import type { Span, TreeRequest, TreeWindow } from "../generated/engine";
import type { Editor } from "./editor";
import { Abandoned, Engine } from "./engine";
import { layers } from "./layers";
import { choice, copy, onClick } from "./page";

/** The tree waits for a pause in typing, or in moving the cursor. */
const PAUSE_MS: Record<Change, number> = { opened: 0, edited: 250, moved: 80 };

export class Derivation {
  private readonly engine = new Engine();
  private readonly viewer: Viewer;
  private spans: (Span | null)[] = [];
  /** The greatest change that the viewer has not been told of. */
  private pending?: Change;
  private timer?: number;

  constructor(private readonly editor: Editor) {
    this.viewer = new Viewer(byId("tree"), byId("views"), {
      excerpt: async (window) => {
        try {
          const { excerpt, spans } = await editor.askOf(this.engine, "tree", this.request(window));
          this.spans = spans;
          return excerpt;
        } catch (error) {
          return error instanceof Abandoned ? undefined : Promise.reject(error as Error);
        }
      },
      point: (line) => {
        const span = line === null ? undefined : this.spans[line];
        layers.pointed.mark(editor.view, span ? [{ ...span, category: "pointed" }] : []);
      },
      select: (line) => {
        editor.select(this.spans[line] ?? editor.selection, true);
      },
    });
    for (const id of ["kind", "notation"]) {
      choice(id).addEventListener("change", () => { this.refresh("opened"); });
    }
    onClick("latex", () => this.copyLatex());
    // A tree that is out of sight is not asked for until it is shown.
    // The page is changed a frame later, because a browser reports an error if an observer resizes it.
    new ResizeObserver(() => requestAnimationFrame(() => { this.refresh(this.pending); })).observe(byId("tree"));
  }

  refresh(change?: Change): void {
    this.pending = (["opened", "edited", "moved"] as const).find((it) => it === change || it === this.pending);
    this.spans = change === "moved" || change === undefined ? this.spans : [];
    choice("kind").hidden = this.editor.program.language === "worksheet";
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.pending && byId("tree").clientWidth > 0) {
        void this.viewer.refresh(this.pending);
        this.pending = undefined;
      }
    }, PAUSE_MS[change ?? "opened"]);
  }

  private async copyLatex(): Promise<void> {
    const latex = this.editor.askOf(this.engine, "latex", this.request({ focus: [], opened: [], isWhole: true }));
    await copy("the LaTeX", latex.then((it) => it.text));
    if ((await latex).isFolded) {
      byId("notice").prepend("This tree is so large that some of its steps are left out. ");
    }
  }

  private request(window: TreeWindow): TreeRequest {
    return { window, cursor: this.editor.selection.from, evaluates: choice("kind").value === "evaluation", isOnPaper: choice("notation").value === "paper" };
  }
}
