// The derivation beside the text.
import { TreeView } from "../../vscode/webview/tree";
import { byId, choice, element } from "./dom";
import type { Editor } from "./editor";
import { Abandoned, Engine } from "./engine";
import { layers } from "./layers";
import type { Answers, Span } from "./protocol";

export class Derivation {
  private readonly engine = new Engine();
  private readonly tree: TreeView;
  private steps: Span[] = [];
  private shown = "";

  constructor(private readonly editor: Editor) {
    // The tree brings a style of its own, which the shadow keeps from the rest of the page.
    const main = Object.assign(element("main", ""), { tabIndex: 0, role: "group", ariaLabel: "Tree" });
    main.style.height = "100%";
    byId("tree").attachShadow({ mode: "open" }).append(main);
    this.tree = new TreeView(main, byId("zoom"), (step) => {
      const span = step === null ? undefined : this.steps[step];
      layers.pointed.mark(editor.view, span ? [{ ...span, category: "pointed" }] : []);
    });
    for (const id of ["kind", "subject", "notation"]) {
      choice(id).addEventListener("change", () => void this.refresh());
    }
  }

  async refresh(): Promise<void> {
    try {
      const { content, steps } = await this.derive(false);
      this.steps = steps;
      if (content !== this.shown) {
        this.tree.draw((this.shown = content));
      }
    } catch (error) {
      if (!(error instanceof Abandoned)) {
        this.tree.notice((this.shown = `No derivation: ${(error as Error).message}.`));
      }
    }
  }

  async latex(): Promise<string> {
    return (await this.derive(true)).content;
  }

  private derive(latex: boolean): Promise<Answers["derive"]> {
    const { program, selection } = this.editor;
    const whole = choice("subject").value === "program" || selection.to === 0 || selection.from >= program.text.trimEnd().length;
    const details = { latex, whole, evaluates: choice("kind").value === "evaluation", notation: choice("notation").value };
    return this.engine.ask("derive", program, selection, details);
  }
}
