// Runs and searches. Their output belongs to the text that made it.
import { byId, sentence, withCode } from "../../vscode/webview/dom";
import type { Editor } from "./editor";
import { Abandoned, Engine } from "./engine";
import { showPane } from "./page";

const TICK_MS = 200;

export class Output {
  /** It has a worker of its own, which Stop ends. */
  private runner?: Engine;
  /** What is shown now. A run that is cleared away has nothing more to say. */
  private shown?: object;
  private isSearching = false;

  constructor(private readonly editor: Editor) {}

  clear(): void {
    this.shown = undefined;
    this.runner?.stop();
    byId("output").replaceChildren();
    byId("old").hidden = true;
  }

  markAsOld(): void {
    byId("old").hidden = !this.shown;
    if (this.isSearching) {
      this.runner?.stop();
    }
  }

  async runOrStop(): Promise<void> {
    if (this.runner) {
      this.runner.stop();
    } else {
      await this.perform("Running", "not run", async (engine) => [await engine.ask(this.editor.program, "run")]);
    }
  }

  async search(): Promise<void> {
    const { editor } = this;
    const { version } = editor;
    if (!this.runner) {
      await this.perform("Searching", "not searched", async (engine) => {
        this.isSearching = true;
        const { summary, edits } = await engine.ask(editor.program, "search", editor.selection.from).finally(() => (this.isSearching = false));
        if (version === editor.version) {
          editor.apply(edits);
          byId("old").hidden = true;
        }
        return withCode(summary);
      });
    }
  }

  private async perform(doing: string, refused: string, work: (engine: Engine) => Promise<(Node | string)[]>): Promise<void> {
    this.clear();
    const [own, start, printed, last] = [(this.shown = {}), Date.now(), new Text(), document.createElement("span")];
    let unshown = "";
    const tick = (): void => {
      printed.appendData(unshown);
      unshown = "";
      last.textContent = `${doing}… ${String(Math.floor((Date.now() - start) / 1000))} s`;
    };
    const [engine, ticking] = [(this.runner = new Engine((text) => (unshown += text))), setInterval(tick, TICK_MS)];
    byId("run").textContent = "Stop";
    byId("output").append(printed, Object.assign(last, { className: "last" }));
    showPane("results");
    tick();
    const outcome = await work(engine).catch((error: unknown) => [error instanceof Abandoned ? "Stopped." : sentence(`${refused}: ${(error as Error).message}`)]);
    clearInterval(ticking);
    tick();
    last.replaceChildren(...outcome);
    engine.stop();
    this.runner = undefined;
    byId("run").textContent = "Run";
    if (this.shown === own) {
      last.scrollIntoView({ block: "nearest" });
    }
  }
}
