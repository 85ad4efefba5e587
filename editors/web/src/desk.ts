// Which document is open, and the ways to open one. None of them loses what was typed.
import { button, byId } from "../../vscode/webview/dom";
import type { Editor } from "./editor";
import type { Program } from "./engine";
import { fromFragment } from "./link";
import { failed, say } from "./page";
import * as store from "./store";

const WELCOME: Program = {
  language: "trfae",
  text: "// Click on any expression to see its step in the tree.\n\nval inc = (n: Number) => n + 1;\ninc(41)\n",
};

/** A link's document is named after its first comment, if that has words. */
function nameOf({ language, text }: Program): string {
  const words = /^\s*\/\/\s*(\S.{0,39})/mu.exec(text)?.[1]?.trim();
  return words ?? (language === "worksheet" ? "An exercise from a link" : "A program from a link");
}

export class Desk {
  /** As this tab last read or wrote it. */
  work = store.create("Welcome", WELCOME, WELCOME);

  constructor(private readonly editor: Editor) {
    addEventListener("hashchange", () => void this.openLocation());
    addEventListener("beforeunload", (event) => {
      if (store.hasUnsaved()) {
        event.preventDefault();
      }
    });
  }

  async start(): Promise<void> {
    await store.migrate(fromFragment);
    if (!(await this.openLocation())) {
      this.open(store.last() ?? this.work, true);
    }
  }

  /** Whether the address has a link that could be opened. */
  private async openLocation(): Promise<boolean> {
    try {
      const question = location.hash ? await fromFragment(location.hash) : undefined;
      if (question) {
        this.openQuestion(nameOf(question), question, true);
      }
      return question !== undefined;
    } catch (error) {
      failed(error);
      return false;
    }
  }

  /** `isFromAddress` keeps the address and the notice. Otherwise they would be about another document. */
  open(work: store.Work, isFromAddress = false): void {
    if (!isFromAddress) {
      history.replaceState(null, "", location.pathname + location.search);
      say("");
    }
    this.use(work);
    this.editor.open(work);
  }

  openNew(name: string, program: Program, question?: Program, isFromAddress = false): void {
    const work = store.create(name, program, question);
    this.write(work);
    this.open(work, isFromAddress);
  }

  /** If there is an answer in progress, that is opened. */
  openQuestion(name: string, question: Program, isFromAddress = false): void {
    const begun = [store.last(), ...store.all()].find((it) => store.isSame(it?.question, question));
    say("");
    if (!begun) {
      this.openNew(name, question, question, isFromAddress);
      return;
    }
    this.open(begun, isFromAddress);
    if (!store.isSame(begun, question)) {
      say("This is your work in progress.", button("Reset", () => { this.reset(); }));
    }
  }

  reset(): void {
    const { name, question } = this.work;
    if (question) {
      this.write({ ...this.work, name: `${name} (before a reset)`, question: undefined });
      this.openNew(name, question, question, true);
      say("Here is the question again. What you had written is kept in My work.");
    }
  }

  /** If another tab has changed the document meanwhile, this tab's text becomes a document of its own. */
  save(): void {
    const [stored, { program }] = [store.load(this.work.id), this.editor];
    const hasDiverged = stored !== undefined && !store.isSame(stored, this.work) && !store.isSame(stored, program);
    const work = hasDiverged ? store.create(`${stored.name} (from another tab)`, program, this.work.question) : { ...(stored ?? this.work), ...program };
    if (hasDiverged) {
      say("Another tab has changed this document too. Both versions are kept in My work.");
    }
    this.write(work);
    this.use(work);
  }

  rename(id: string, name: string): void {
    const work = store.load(id);
    if (work && name.trim()) {
      this.write({ ...work, name: name.trim() });
      this.use(id === this.work.id ? { ...this.work, name: name.trim() } : this.work);
    }
  }

  remove(id: string): void {
    store.remove(id);
    if (id === this.work.id) {
      this.open(store.all()[0] ?? store.create("Welcome", WELCOME, WELCOME));
    }
  }

  private use(work: store.Work): void {
    this.work = work;
    store.remember(work.id);
    byId("name").textContent = work.name;
    byId("reset").hidden = !work.question || store.isSame(work.question, work);
    document.title = `${work.name} · TFAE playground`;
  }

  private write(work: store.Work): void {
    byId("unsaved").hidden = store.save(work) && !store.hasUnsaved();
  }
}
