// CodeMirror, with the engine's answers behind its features.
import { acceptCompletion, autocompletion, completionKeymap, type CompletionSource, snippet } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, Transaction } from "@codemirror/state";
import { activateHover, drawSelection, EditorView, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { element, withCode } from "../../vscode/webview/dom";
import type { Check, Edit, Problem, Span } from "../generated/engine";
import { Abandoned, type Answer, type Arguments, Engine, type Method, type Program } from "./engine";
import { protecting } from "./given";
import { layers } from "./layers";
import { failed, say } from "./page";
import { completeSymbol, symbolInput } from "./symbols";
import { wrapping } from "./wrapping";

/** So long after an edit, what more typing could mend is shown as an error. */
const PAUSE_MS = 2_000;
const WRONG_STEP = "E702";

export interface Listener {
  opened(): void;
  edited(): void;
  moved(isByTree: boolean): void;
  checked(check: Check): void;
}

export class Editor {
  readonly view: EditorView;
  /** It is another object after each edit, or change of language. */
  version: object = {};
  private language = "tfae";
  private isQuestion = false;
  hidesVerdicts = false;
  private pause?: number;
  /** Answers that need no run. Runs have other engines, so these never wait for one. */
  readonly quick = new Engine();
  private readonly live = new Engine();

  constructor(
    parent: HTMLElement,
    private readonly listener: Listener,
  ) {
    this.view = new EditorView({ parent });
  }

  get program(): Program {
    return { language: this.language, text: this.view.state.doc.toString() };
  }

  get selection(): Span {
    return this.view.state.selection.main;
  }

  /** The parts of a `question` cannot be changed, and whether its answers are right is told only on request. */
  open({ language, text }: Program, question?: string): void {
    const guard = question === undefined ? [] : protecting(question, () => { say("The question gives this part, so it cannot be changed."); });
    this.view.setState(EditorState.create({ doc: text, extensions: [this.extensions(), guard] }));
    this.isQuestion = this.hidesVerdicts = question !== undefined;
    [this.language, this.version] = [language, {}];
    this.check();
    this.listener.opened();
  }

  /** Until the next edit. */
  revealVerdicts(): void {
    this.hidesVerdicts = false;
    this.check();
  }

  /** `edits` make the leading comment agree. */
  setLanguage(language: string, edits: Edit[]): void {
    this.language = language;
    this.view.dispatch({ changes: edits });
    this.changed();
  }

  /** An answer about the present text. If that changes first, it is abandoned. */
  async askOf<M extends Method>(engine: Engine, method: M, ...args: Arguments<M>): Promise<Answer<M>> {
    const { version } = this;
    const answer = engine.ask(this.program, method, ...args);
    await answer.catch(() => undefined);
    if (version !== this.version) {
      throw new Abandoned();
    }
    return answer;
  }

  ask<M extends Method>(method: M, ...args: Arguments<M>): Promise<Answer<M>> {
    return this.askOf(this.quick, method, ...args);
  }

  apply(changes: Edit[]): void {
    this.view.dispatch({ changes, scrollIntoView: true });
    this.view.focus();
  }

  select({ from, to }: Span, isFromTree = false): void {
    const within = (offset: number): number => Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor: within(from), head: within(to) }, scrollIntoView: true, annotations: Transaction.remote.of(isFromTree) });
    if (!isFromTree) {
      this.view.focus();
    }
  }

  /** Puts the cursor at `offset`, and that line at the top. */
  scrollTo(offset: number): void {
    this.view.dispatch({ selection: { anchor: offset }, effects: EditorView.scrollIntoView(offset, { y: "start" }) });
    this.view.focus();
  }

  lineOf(offset: number): number {
    return this.view.state.doc.lineAt(Math.min(offset, this.view.state.doc.length)).number;
  }

  private when<T>(answer: Promise<T>, use: (answer: T) => void): true {
    answer.then(use).catch(failed);
    return true;
  }

  private changed(): void {
    this.version = {};
    this.hidesVerdicts = this.isQuestion;
    this.check(true);
    this.listener.edited();
  }

  private check(isTyping = false): void {
    clearTimeout(this.pause);
    this.colour();
    this.when(this.ask("check", isTyping), (whole) => {
      if (isTyping && whole.problems.some((it) => it.severity === "hint")) {
        this.pause = setTimeout(() => { this.check(); }, PAUSE_MS);
      }
      const check = this.hidesVerdicts ? { ...whole, problems: whole.problems.filter((it) => it.code !== WRONG_STEP) } : whole;
      const marked = (it: Problem): Diagnostic => ({ ...it, severity: it.isOpen ? "warning" : it.severity, renderMessage: () => element("span", "", ...withCode(it.message)) });
      this.view.dispatch(setDiagnostics(this.view.state, check.problems.map(marked)));
      layers.types.label(this.view, check.hints);
      this.listener.checked(check);
    });
    this.when(this.askOf(this.live, "values"), (values) => {
      layers.values.label(this.view, values);
    });
  }

  private colour(): void {
    this.when(this.ask("colours", this.view.viewport.from, this.view.viewport.to), (tokens) => {
      layers.colours.mark(this.view, tokens);
    });
  }

  private jump(offset: number): true {
    return this.when(this.ask("definition", offset), (found) => {
      this.select(found ?? this.selection);
    });
  }

  private readonly complete: CompletionSource = async ({ pos, explicit, state }) => {
    const isTyping = /[\p{L}_.\\]$|\p{L}\d+$/u.test(state.sliceDoc(Math.max(0, pos - 9), pos));
    const found = explicit || isTyping ? await this.ask("completions", pos).catch(() => null) : null;
    const options = found?.items.map((it) => ({
      label: it.label,
      detail: it.detail ?? undefined,
      boost: Number(it.fits),
      apply: it.snippet === null ? undefined : snippet(it.snippet.replace(/\$(\d)/g, "$${$1}").replace("${0}", "${}")),
    }));
    return found && options ? { from: found.from, options } : null;
  };

  private extensions(): Extension {
    const hover = hoverTooltip(async (_, offset) => {
      const found = await this.ask("hover", offset).catch(() => null);
      const parts = found?.parts.map(([text, isCode]) => element(isCode ? "pre" : "p", "", text)) ?? [];
      return found ? { pos: found.from, end: found.to, create: () => ({ dom: element("div", "hover", ...parts) }) } : null;
    }, { hideOnChange: true });
    return [
      Object.values(layers).map((layer) => layer.extension),
      [lineNumbers(), history(), drawSelection(), bracketMatching(), hover, wrapping],
      // In Flang a backslash starts an escape.
      symbolInput(() => this.language !== "flang"),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.contentAttributes.of({ "aria-label": "Text", tabindex: "0" }),
      // Enter starts a line, and Tab takes a suggestion.
      autocompletion({ override: [this.complete], defaultKeymap: false, icons: false }),
      keymap.of([
        { key: "Tab", run: (view) => this.language !== "flang" && completeSymbol(view) },
        { key: "Tab", run: acceptCompletion },
        // After Escape, Tab moves the focus instead.
        { key: "Tab", run: (view) => this.language === "worksheet" && indentMore(view), shift: (view) => this.language === "worksheet" && indentLess(view) },
        { key: "F12", run: () => this.jump(this.selection.from) },
        { key: "Mod-i", run: (view) => (activateHover(view, this.selection.from, 1), true) },
        ...completionKeymap.filter((it) => it.key !== "Enter"),
        ...defaultKeymap.filter((it) => it.key !== "Mod-Enter"),
        ...[historyKeymap, searchKeymap, lintKeymap].flat(),
      ]),
      EditorView.domEventHandlers({
        mousedown: (event, view) => (event.ctrlKey || event.metaKey) && this.jump(view.posAtCoords(event, false)),
      }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) {
          this.changed();
        } else if (update.viewportMoved) {
          this.colour();
        }
        if (update.selectionSet && !update.docChanged) {
          this.listener.moved(update.transactions.some((it) => it.annotation(Transaction.remote)));
        }
      }),
    ];
  }
}
