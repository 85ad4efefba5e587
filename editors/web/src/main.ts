// The page: its toolbar and its results, and which program is open.
import { Derivation } from "./derivation";
import { button, byId, choice, element, page, withCode } from "./dom";
import * as drafts from "./drafts";
import { Editor } from "./editor";
import { Abandoned, Engine } from "./engine";
import { fromFragment, toFragment } from "./link";
import type { Problem, Program } from "./protocol";

/** The files of `examples/` by name, put here by the build. */
declare const EXAMPLES: Record<string, Program>;

const FIRST: Program = {
  language: "trfae",
  text: "// Put the cursor on any expression to see its derivation.\nval inc = (n: Number) => n + 1;\ninc(41)\n",
};
const MOST_PROBLEMS = 50;

/** The fragment of the link that is open. It is empty for the visitor's own draft. */
let source = "";
let runner: Engine | undefined;
const pages = new Engine();

function say(message: string): void {
  byId("notice").textContent = message;
}

function failed(error: unknown): void {
  if (!(error instanceof Abandoned)) {
    say((error as Error).message.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, "."));
  }
}

function save(): void {
  say(drafts.save(source, editor.program) ? "" : "This browser does not let your text be saved. Keep it with Share.");
}

const editor = new Editor(byId("editor"), { edited: save, moved, checked, failed });
const derivation = new Derivation(editor);

function moved(): void {
  void derivation.refresh();
  Promise.all([editor.ask("actions", editor.selection), editor.ask("canSearch", editor.selection)]).then(([actions, canSearch]) => {
    const text = editor.view.state.doc;
    const offered = actions.map(({ title, edits }) => button(title, () => { editor.apply(text === editor.view.state.doc ? edits : []); }));
    byId("actions").replaceChildren(...(canSearch ? [button("Find a counterexample", search)] : []), ...offered);
  }, failed);
}

async function explain(code: string): Promise<void> {
  byId("page").replaceChildren(...page((await pages.ask("explain", { ...FIRST, text: "" }, undefined, code)) ?? ""));
  (byId("explanation") as HTMLDialogElement).showModal();
}

function row(problem: Problem): HTMLElement {
  const place = button(`line ${String(editor.lineOf(problem.from))}`, () => { editor.select(problem); });
  const code = button(problem.code, () => explain(problem.code).catch(failed));
  return element("li", problem.severity, place, element("span", "", ...withCode(problem.message)), code);
}

function checked(problems: Problem[]): void {
  const rest = problems.length > MOST_PROBLEMS ? `And ${String(problems.length - MOST_PROBLEMS)} more.` : "";
  const last = problems.length === 0 ? "No problems." : rest;
  byId("problems").replaceChildren(...problems.slice(0, MOST_PROBLEMS).map(row), element("li", "fine", last));
  moved();
}

async function runOrStop(): Promise<void> {
  if (runner) {
    runner.stop();
    return;
  }
  const show = (text: string): unknown => (byId("output").textContent = text);
  byId("run").textContent = "Stop";
  show("Running…");
  try {
    const { output, outcome } = await (runner = new Engine()).ask("run", editor.program);
    const last = "result" in outcome ? outcome.result : `error on line ${String(editor.lineOf(outcome.error.from))}: ${outcome.error.message}`;
    show(output.replace(/[^\n]$/, "$&\n") + last);
  } catch (error) {
    show(error instanceof Abandoned ? "Stopped." : `Not run: ${(error as Error).message}.`);
  }
  runner?.stop();
  runner = undefined;
  byId("run").textContent = "Run";
}

/** It has a worker of its own, which the Stop button ends. */
async function search(): Promise<void> {
  if (runner) {
    return;
  }
  const [text, start] = [editor.view.state.doc, Date.now()];
  const show = (message: string): void => { byId("output").replaceChildren(...withCode(message)); };
  const ticking = setInterval(() => { show(`Searching… ${String(Math.round((Date.now() - start) / 1000))} s`); }, 1000);
  byId("run").textContent = "Stop";
  show("Searching…");
  try {
    const { summary, edits } = await (runner = new Engine()).ask("search", editor.program, editor.selection);
    editor.apply(text === editor.view.state.doc ? edits : []);
    show(summary);
  } catch (error) {
    show(error instanceof Abandoned ? "Stopped." : `Not searched: ${(error as Error).message}.`);
  }
  clearInterval(ticking);
  runner?.stop();
  runner = undefined;
  byId("run").textContent = "Run";
}

/** Where the clipboard is out of reach, the text is shown instead. */
async function copy(what: string, text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    say(`Copied ${what}.`);
  } catch {
    byId("output").textContent = text;
    say(`Copy ${what} from under the program.`);
  }
}

async function openLocation(): Promise<void> {
  const fragment = location.hash;
  let program = drafts.load(fragment);
  say("");
  try {
    program ??= fragment ? await fromFragment(fragment) : undefined;
  } catch (error) {
    failed(error);
  }
  source = program ? fragment : "";
  program ??= drafts.load("") ?? FIRST;
  byId("back").hidden = !source;
  byId("output").textContent = "";
  choice("language").value = program.language;
  editor.open(program);
}

const COMMANDS: Record<string, () => Promise<unknown>> = {
  run: runOrStop,
  format: async () => { editor.apply(await editor.ask("format")); },
  share: async () => copy("the link", location.href.replace(/#.*/, "") + (await toFragment(editor.program))),
  latex: async () => copy("the LaTeX", await derivation.latex()),
};
for (const [id, command] of Object.entries(COMMANDS)) {
  byId(id).addEventListener("click", () => void command().catch(failed));
}
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && ["Enter", "."].includes(event.key)) {
    event.preventDefault();
    if (event.key === "Enter") {
      byId("run").click();
    } else {
      byId("actions").querySelector("button")?.focus();
    }
  }
});

choice("language").addEventListener("change", () => {
  editor.setLanguage(choice("language").value);
  save();
});
// An example opens as a link does, so it leaves the draft alone.
choice("examples").append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
choice("examples").addEventListener("change", () => {
  const example = EXAMPLES[choice("examples").value];
  choice("examples").selectedIndex = 0;
  void (example && toFragment(example).then((fragment) => (location.hash = fragment)));
});
addEventListener("hashchange", () => void openLocation());
void openLocation();
