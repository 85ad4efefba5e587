// How far the text has got, what is wrong with it, and the help for that.
import { button, byId, element, sentence, withCode } from "../../vscode/webview/dom";
import type { Action, Check, Problem, Question } from "../generated/engine";
import type { Editor } from "./editor";
import { Engine } from "./engine";
import { firstChange } from "./given";
import { dialog, failed, say } from "./page";
import type { Work } from "./store";

const [MOST_PROBLEMS, MOST_WITH_FIXES] = [50, 10];

const counted = (count: number, noun: string): string => `${String(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The page of a diagnostic: its fenced blocks, and the paragraphs between them. */
function page(markdown: string): HTMLElement[] {
  const paragraph = (text: string): HTMLElement =>
    element(text.startsWith("# ") ? "h2" : "p", "", ...withCode(text.replace(/^# |\*\*/g, "").replace(/\[([^\]]+)\]\([^)]*\.md[^)]*\)/g, "$1")));
  return markdown.split(/^```.*\n?/m).flatMap((piece, index) => (index % 2 === 1 ? [element("pre", "", piece)] : piece.trim().split("\n\n").map(paragraph)));
}

/** Its class, and its words. */
function status({ problems, questions, hasBlanks }: Check, { language, text, question, sheet }: Work): [string, string] {
  const isWorksheet = language === "worksheet";
  const open = problems.filter((it) => it.isOpen).length;
  const wrong = problems.filter((it) => it.severity === "error").length - open;
  if (sheet !== undefined) {
    return ["", open > 0 ? `${counted(open, "part")} still open` : "Nothing is open"];
  }
  if (wrong + open > 0) {
    const parts = [counted(wrong, "error"), `${counted(open, "part")} still open`];
    return [wrong > 0 ? "wrong" : "", isWorksheet ? parts.join(", ") : counted(wrong, "error")];
  }
  if (!isWorksheet) {
    return ["", problems.some((it) => it.severity === "hint") ? "Not finished yet" : "No errors"];
  }
  if (hasBlanks) {
    return ["finished", "✓ This sheet is right, and can be handed out."];
  }
  const changed = question?.text.includes("???") ? firstChange(question.text, text) : undefined;
  if (changed !== undefined) {
    return ["wrong", `No errors, but this is not the question: \`${changed}\` was changed. Reset brings it back.`];
  }
  return ["finished", questions.length > 0 ? "✓ Finished: no question has an error or an open part." : "✓ Finished: every step is right."];
}

export class Problems {
  /** Help can take a while, so checking does not wait for it. */
  private readonly engine = new Engine();

  constructor(
    private readonly editor: Editor,
    private readonly search: () => Promise<void>,
  ) {}

  /** Until the new text is checked, the buttons are about the old one. */
  markAsOld(): void {
    byId("actions").inert = byId("problems").inert = true;
  }

  show(check: Check, work: Work): void {
    byId("problems").inert = false;
    const { problems, questions, hasBlanks } = check;
    const [className, words] = status(check, work);
    byId("status").className = className;
    byId("status").replaceChildren(...withCode(words));
    byId("sheet").hidden = !hasBlanks;
    byId("hand-in").hidden = hasBlanks || questions.length === 0 || work.sheet !== undefined;
    byId("questions").replaceChildren(...questions.filter(() => !work.drill || questions.length > 1).map((it) => this.question(it, work.sheet !== undefined)));
    byId("warnings").replaceChildren();
    if (hasBlanks) {
      this.editor.askOf(this.engine, "warnings").then((all) => { byId("warnings").replaceChildren(...withCode(all.map(sentence).join(" "))); }, failed);
    }
    const rows = problems.slice(0, MOST_PROBLEMS).map((it) => [it, this.row(it)] as const);
    const rest = problems.length > MOST_PROBLEMS ? [element("li", "fine", `And ${String(problems.length - MOST_PROBLEMS)} more.`)] : [];
    byId("problems").replaceChildren(...rows.map(([, row]) => row), ...rest);
    this.help();
    this.addFixes(rows.filter(([it]) => !it.isOpen).slice(0, MOST_WITH_FIXES)).catch(failed);
  }

  /** What can be done at the cursor. */
  help(): void {
    const { editor } = this;
    const { selection } = editor;
    byId("actions").inert = true;
    editor.askOf(this.engine, "help", selection.from, selection.to).then(({ actions, canSearch, advice, name }) => {
      const [words, place] = advice ?? [];
      byId("actions").inert = selection.from !== editor.selection.from || selection.to !== editor.selection.to;
      byId("actions").replaceChildren(
        ...(canSearch ? [button("Find a counterexample", this.search)] : []),
        ...(words ? [element("span", "advice", ...withCode(words))] : []),
        ...(place ? [button("Go there", () => { editor.select(place); })] : []),
        ...actions.map((it) => this.offer(it)),
        ...(name ? [Object.assign(button(`Rename \`${name}\``, () => { this.rename(name); }), { id: "rename" })] : []),
      );
    }, failed);
  }

  private rename(name: string): void {
    const { editor } = this;
    const at = editor.selection.from;
    const input = Object.assign(element("input", ""), { value: name, ariaLabel: "New name" });
    const { version } = editor;
    const apply = async (): Promise<void> => {
      const edits = version === editor.version ? await editor.ask("rename", at, input.value.trim()) : [];
      say("");
      editor.apply(edits);
    };
    input.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && !event.isComposing) {
        apply().catch(failed);
      }
    });
    say("Write the new name, and press Enter.", input);
    input.focus();
    input.select();
  }

  /** It does nothing once the text has changed. */
  private offer({ title, edits }: Action): HTMLElement {
    const { version } = this.editor;
    return button(title, () => { this.editor.apply(version === this.editor.version ? edits : []); });
  }

  private async addFixes(rows: (readonly [Problem, HTMLElement])[]): Promise<void> {
    for (const [{ from, to, code }, row] of rows) {
      const fixes = await this.editor.askOf(this.engine, "fixes", from, to, code);
      row.querySelector(".message")?.append(...fixes.map((it) => Object.assign(this.offer(it), { className: "fix" })));
    }
  }

  /** Where the page has the sheet, only its marks say what is right. */
  private question(question: Question, hasSheet: boolean): HTMLElement {
    const [className, sign] = hasSheet ? ["", ""] : question.isFinished ? ["finished", "✓"] : question.isWrong ? ["wrong", "✗"] : ["", "…"];
    const made = element("button", className, `${question.label} ${sign}`);
    made.title = made.ariaLabel = `Question ${question.label}${hasSheet ? "" : `: ${question.summary}`}`;
    made.addEventListener("click", () => { this.editor.scrollTo(question.from); });
    return made;
  }

  private row(problem: Problem): HTMLElement {
    const select = (): void => {
      this.editor.select(problem);
      byId("results").scrollTop = 0;
    };
    const place = button(`line ${String(this.editor.lineOf(problem.from))}`, select);
    const last = problem.isOpen ? button("Help", select) : button(problem.code, () => this.explain(problem.code).catch(failed));
    return element("li", problem.isOpen ? "warning" : problem.severity, place, element("span", "message", ...withCode(problem.message)), last);
  }

  private async explain(code: string): Promise<void> {
    byId("page").replaceChildren(...page((await this.editor.askOf(this.engine, "explain", code)) ?? ""));
    dialog("explanation").showModal();
  }
}
