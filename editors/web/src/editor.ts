// CodeMirror, with the engine's answers behind its features.
import { acceptCompletion, autocompletion, completionKeymap, type CompletionSource, snippet } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { activateHover, drawSelection, EditorView, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { element, withCode } from "./dom";
import { Abandoned, Engine } from "./engine";
import { layers } from "./layers";
import type { Answers, Edit, Problem, Program, Span } from "./protocol";

export interface Listener {
  edited(): void;
  moved(): void;
  checked(problems: Problem[]): void;
  failed(error: unknown): void;
}

export class Editor {
  readonly view: EditorView;
  private language = "tfae";
  /** Answers that need no run. Runs have other engines, so these never wait for one. */
  private readonly quick = new Engine();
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

  open({ language, text }: Program): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.setLanguage(language);
  }

  setLanguage(language: string): void {
    this.language = language;
    this.check();
  }

  /** An answer about the present text. If that changes first, it is abandoned. */
  async ask<Q extends keyof Answers>(question: Q, span?: Span, engine = this.quick): Promise<Answers[Q]> {
    const [doc, language] = [this.view.state.doc, this.language];
    const answer = await engine.ask(question, this.program, span);
    if (doc !== this.view.state.doc || language !== this.language) {
      throw new Abandoned();
    }
    return answer;
  }

  apply(changes: Edit[]): void {
    this.view.dispatch({ changes, scrollIntoView: true });
    this.view.focus();
  }

  select({ from, to }: Span): void {
    const within = (offset: number): number => Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor: within(from), head: within(to) }, scrollIntoView: true });
    this.view.focus();
  }

  lineOf(offset: number): number {
    return this.view.state.doc.lineAt(Math.min(offset, this.view.state.doc.length)).number;
  }

  private when<T>(answer: Promise<T>, use: (answer: T) => void): true {
    answer.then(use).catch((error: unknown) => {
      this.listener.failed(error);
    });
    return true;
  }

  private check(): void {
    this.colour();
    this.when(this.ask("check"), ({ diagnostics, hints }) => {
      const marked = (it: Problem): Diagnostic => ({ ...it, renderMessage: () => element("span", "", ...withCode(it.message)) });
      this.view.dispatch(setDiagnostics(this.view.state, diagnostics.map(marked)));
      layers.types.label(this.view, hints);
      this.listener.checked(diagnostics);
    });
    this.when(this.ask("values", undefined, this.live), (values) => {
      layers.values.label(this.view, values);
    });
  }

  private colour(): void {
    this.when(this.ask("colours", this.view.viewport), (tokens) => {
      layers.colours.mark(this.view, tokens);
    });
  }

  private jump(offset: number): true {
    return this.when(this.ask("definition", { from: offset, to: offset }), (found) => {
      this.select(found ?? this.selection);
    });
  }

  private readonly complete: CompletionSource = async ({ pos, explicit, state }) => {
    const isTyping = /[\p{L}_.\\]$|\p{L}\d+$/u.test(state.sliceDoc(Math.max(0, pos - 9), pos));
    const found = explicit || isTyping ? await this.ask("completions", { from: pos, to: pos }).catch(() => null) : null;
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
      const found = await this.ask("hover", { from: offset, to: offset }).catch(() => null);
      const parts = found?.parts.map((it) => element(it.kind === "code" ? "pre" : "p", "", it.text)) ?? [];
      return found && { pos: found.from, end: found.to, create: () => ({ dom: element("div", "hover", ...parts) }) };
    });
    return [
      Object.values(layers).map((layer) => layer.extension),
      [lineNumbers(), history(), drawSelection(), bracketMatching(), hover, EditorView.lineWrapping],
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      // Enter starts a line, and Tab takes a suggestion.
      autocompletion({ override: [this.complete], defaultKeymap: false, icons: false }),
      keymap.of([
        { key: "Tab", run: acceptCompletion },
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
          this.check();
          this.listener.edited();
        } else if (update.viewportMoved) {
          this.colour();
        }
        if (update.selectionSet && !update.docChanged) {
          this.listener.moved();
        }
      }),
    ];
  }
}
