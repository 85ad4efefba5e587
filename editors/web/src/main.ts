// Joins the parts of the page.
import { byId } from "../../vscode/webview/dom";
import { addHandingIn, markClass } from "./classroom";
import { Derivation } from "./derivation";
import { Desk } from "./desk";
import { Drill } from "./drill";
import { Editor } from "./editor";
import { Languages } from "./languages";
import { Library } from "./library";
import { Output } from "./output";
import { failed, ignoreDoubleTaps, onClick, say, showPane } from "./page";
import { addPractice } from "./practice";
import { Problems } from "./problems";
import { addKeys, useSymbols } from "./symbols";

async function start(): Promise<void> {
  const editor: Editor = new Editor(byId("editor"), {
    opened() {
      output.clear();
      drill.refresh();
      problems.markAsOld();
      derivation.refresh("opened");
      showPane(editor.program.language === "worksheet" ? "results" : "tree");
    },
    edited() {
      desk.save();
      output.markAsOld();
      drill.markAsOld();
      problems.markAsOld();
      derivation.refresh("edited");
    },
    moved(isByTree) {
      problems.help();
      derivation.refresh(isByTree ? undefined : "moved");
    },
    checked(check) {
      languages.show(check.language);
      problems.show(check, desk.work);
    },
  });
  const desk: Desk = new Desk(editor, (topic, level) => drill.start(topic, level));
  const drill = new Drill(editor, desk);
  const output = new Output(editor);
  const derivation = new Derivation(editor);
  const languages = new Languages(editor);
  const problems = new Problems(editor, () => output.search());
  new Library(desk, editor, (texts, refusals) => markClass(editor, texts, refusals));
  addPractice(editor, desk, () => { drill.listTopics(); });
  addHandingIn(editor, desk);
  addKeys(editor.view);
  ignoreDoubleTaps();

  onClick("run", () => output.runOrStop());
  onClick("reset", () => { desk.reset(); });
  onClick("format", async () => {
    const edits = await editor.ask("format");
    say(edits.length === 0 ? "The text is formatted already." : "");
    editor.apply(edits);
  });
  onClick("show-results", () => { showPane("results"); });
  onClick("show-tree", () => { showPane("tree"); });
  addEventListener("keydown", (event) => {
    if (event.key === "F2" && !byId("actions").inert) {
      document.getElementById("rename")?.click();
    } else if ((event.ctrlKey || event.metaKey) && ["Enter", "."].includes(event.key)) {
      event.preventDefault();
      if (event.key === "Enter") {
        byId(byId("drill").hidden ? "run" : "check").click();
      } else {
        showPane("results");
        byId("actions").querySelector("button")?.focus();
      }
    }
  });
  // Asked first, so that they are there before anything is checked.
  editor.quick.ask(editor.program, "symbols").then(useSymbols, () => undefined);
  drill.loadTopics().catch(failed);
  await desk.start();
}

// Browsers let a page from a file start no worker.
if (location.protocol === "file:") {
  say("This page does not work from a file. In its folder, run `python3 -m http.server`, and then open `http://localhost:8000`.");
} else {
  void start();
}
