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

/** What a link such as `#practice=subtyping&level=2` asks for. */
function topicOf(fragment: string): [string, number] | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const topic = fields.get("practice");
  return topic === null ? undefined : [topic, Number(fields.get("level") ?? 2)];
}

export class Desk {
  /** As this tab last read or wrote it. */
  work = store.create("Welcome", WELCOME, WELCOME);
  private hasAskedToPersist = false;

  constructor(
    private readonly editor: Editor,
    private readonly practise: (topic: string, level: number) => Promise<void>,
  ) {
    addEventListener("hashchange", () => void this.openLocation().then((isOpened) => { this.goBack(isOpened); }));
    addEventListener("storage", ({ key }) => {
      if (store.isKeyOf(key, this.work)) {
        this.follow();
      }
    });
    addEventListener("beforeunload", (event) => {
      if (store.hasUnsaved()) {
        event.preventDefault();
      }
    });
  }

  get isWelcome(): boolean {
    return store.isSame(this.work.question, WELCOME);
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
      const topic = topicOf(location.hash);
      if (topic) {
        await this.practise(...topic);
      } else if (location.hash) {
        const question = await fromFragment(location.hash);
        this.openQuestion(nameOf(question), question, { isFromAddress: true });
      }
      return topic !== undefined || location.hash !== "";
    } catch (error) {
      failed(error);
      return false;
    }
  }

  /** After Back from a link, the address has none, and the browser's history says what was open. */
  private goBack(isLinkOpened: boolean): void {
    const id = (history.state as { id?: string } | null)?.id ?? "";
    if (!isLinkOpened && !location.hash) {
      this.open(store.load(id) ?? store.create("Welcome", WELCOME, WELCOME));
    }
  }

  /** `isFromAddress` keeps the address and the notice. Otherwise they would be about another document. */
  open(work: store.Work, isFromAddress = false): void {
    history.replaceState({ id: work.id }, "", location.pathname + location.search + (isFromAddress ? location.hash : ""));
    if (!isFromAddress) {
      say("");
    }
    this.use(work);
    this.editor.open(work, work.sheet === undefined ? undefined : work.question?.text);
  }

  openNew(name: string, program: Program, more: Partial<store.Work> = {}, isFromAddress = false): void {
    this.open(store.update({ ...store.create(name, program), ...more }, {}), isFromAddress);
  }

  /** If there is an answer in progress, that is opened. If there are several, the others are offered. */
  openQuestion(name: string, question: Program, { sheet, isFromAddress = false }: { sheet?: string; isFromAddress?: boolean } = {}): void {
    const versions = store.all().filter((it) => store.isSame(it.question, question));
    const begun = versions.filter((it) => !store.isSame(it, question));
    const chosen = begun.find((it) => it.id === store.last()?.id) ?? begun[0] ?? versions[0];
    say("");
    if (!chosen) {
      this.openNew(name, question, { question, sheet }, isFromAddress);
      return;
    }
    this.open({ ...chosen, sheet: sheet ?? chosen.sheet }, isFromAddress);
    if (begun.includes(chosen)) {
      const others = begun.filter((it) => it !== chosen).map((it) => button(`Open ${it.name}`, () => { this.open(store.load(it.id) ?? it); }));
      say("This is your work in progress.", button("Reset", () => { this.reset(); }), ...others);
    }
  }

  reset(): void {
    const { name, question, sheet, drill } = this.work;
    if (question) {
      store.update(this.work, { name: `${name} (before a reset)`, question: undefined, sheet: undefined, drill: undefined });
      this.openNew(name, question, { question, sheet, drill }, true);
      say("Here is the question again. What you had written is kept in My work.");
    }
  }

  /** Saves the editor's text, and any other `change`. */
  save(change: Partial<store.Work> = {}): void {
    const work = store.update(this.work, { sheet: this.work.sheet, ...change, ...this.editor.program });
    if (work.id !== this.work.id) {
      say("Another tab has changed this document too. Both versions are kept in My work.");
    }
    this.use({ ...work, ...this.editor.program });
    this.askToPersist();
  }

  /** This tab has saved all that it has, so it can show what another has written since. */
  private follow(): void {
    const stored = store.load(this.work.id);
    if (stored && !store.isSame(stored, this.work)) {
      this.open(stored, true);
    } else if (stored) {
      this.use(stored);
    }
  }

  private askToPersist(): void {
    if (!this.hasAskedToPersist) {
      this.hasAskedToPersist = true;
      const answer = store.attempt(() => navigator.storage.persist()) ?? Promise.resolve(false);
      void answer.catch(() => false).then((isKept) => {
        byId("fragile").hidden = isKept;
        byId("my-work").classList.toggle("fragile", !isKept);
      });
    }
  }

  rename(id: string, name: string): void {
    const work = store.load(id);
    if (work && name.trim()) {
      store.update(work, { name: name.trim() });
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
    byId("unsaved").hidden = !store.hasUnsaved();
    document.title = `${work.name} · TFAE playground`;
  }
}
