// Questions on a topic, and exams. The page holds their sheet, so a ✓ means full points.
import { button, byId, element, sentence, withCode } from "../../vscode/webview/dom";
import type { Mark, TopicEntry } from "../generated/engine";
import type { Desk } from "./desk";
import type { Editor } from "./editor";
import { Engine } from "./engine";
import { dialog, failed, onClick, showPane } from "./page";
import * as progress from "./progress";
import * as store from "./store";

const ORDERS = ["<:", ":>", "X"];
const TREES = ["typing", "evaluation", "subtyping-tree", "exam"];

const sum = (numbers: number[]): number => Math.round(100 * numbers.reduce((a, b) => a + b, 0)) / 100;

/** Its class, and its sign. */
function standing({ earned, points, isUntouched }: Mark): [string, string] {
  if (isUntouched) {
    return ["untouched", "○"];
  }
  return earned === points ? ["right", "✓"] : ["wrong", "✗"];
}

export class Drill {
  private readonly engine = new Engine();
  private topics: TopicEntry[] = [];

  constructor(
    private readonly editor: Editor,
    private readonly desk: Desk,
  ) {
    onClick("check", () => this.check());
    onClick("solve", () => this.solve());
    onClick("next", () => desk.work.drill && this.start(desk.work.drill.topic, desk.work.drill.level));
    // Help that writes a part of the answer ends the first try.
    byId("actions").addEventListener("click", () => { this.noteTry(false); });
  }

  private get isExam(): boolean {
    return (this.desk.work.drill?.topic ?? "exam") === "exam";
  }

  async loadTopics(): Promise<void> {
    this.topics = await this.editor.quick.ask(this.editor.program, "topics");
    byId("topics").replaceChildren("Practise:", ...this.topics.map(({ name }) => this.starter(name, name, () => progress.levelOf(name))));
  }

  private starter(label: string, topic: string, level: () => number): HTMLElement {
    return button(label, () => this.start(topic, level()).catch(failed));
  }

  listTopics(): void {
    const row = ({ name, asksFor }: TopicEntry): HTMLElement => {
      const level = progress.levelOf(name);
      const { asked } = progress.score(name, level);
      const levels = progress.LEVELS.map((it) =>
        Object.assign(this.starter(String(it), name, () => it), { ariaLabel: `${name}, level ${String(it)}`, ariaPressed: String(it === level) }),
      );
      const about = element("span", "about", sentence(asksFor), element("span", "fine", asked > 0 ? ` Level ${String(level)}: ${progress.summary(name, level)}.` : ""));
      return element("li", "", Object.assign(this.starter(name, name, () => level), { className: "title" }), about, ...levels);
    };
    byId("topic-list").replaceChildren(...this.topics.map(row));
  }

  async start(topic: string, level: number): Promise<void> {
    const seed = Math.floor(Math.random() * 1e6);
    const { sheet, handout } = await this.engine.ask({ language: "tfae", text: "" }, "practice", topic, level, seed, progress.mistakes());
    progress.chooseLevel(topic, level);
    // One question takes the place of the last, which can still be restored.
    if (this.desk.work.drill && !this.isExam) {
      store.remove(this.desk.work.id);
    }
    dialog("practice").close();
    const question = { language: "worksheet", text: handout };
    this.desk.openNew(`${topic}, level ${String(level)}`, question, { question, sheet, drill: { topic, level, isTried: false } });
    const blank = handout.indexOf("???");
    this.editor.select({ from: blank, to: blank + "???".length }, topic === "subtyping");
  }

  /** Another document has been opened. */
  refresh(): void {
    const { sheet, drill } = this.desk.work;
    byId("topics").hidden = !this.desk.isWelcome;
    byId("drill").hidden = sheet === undefined;
    byId("check").textContent = this.isExam ? "Finish" : "Check";
    byId("next").hidden = this.isExam;
    byId("verdict").replaceChildren();
    byId("choices").replaceChildren(...(drill?.topic === "subtyping" ? ORDERS.map((it) => button(it, () => { this.choose(it); })) : []));
    document.body.dataset.drill = drill && !TREES.includes(drill.topic) ? "answer" : "";
  }

  /** What was said of the old text no longer holds. The solution stays. */
  markAsOld(): void {
    byId("verdict").querySelector(".marks")?.remove();
  }

  private choose(order: string): void {
    const given = this.desk.work.question?.text.split("???") ?? [];
    const { text } = this.editor.program;
    const from = text.indexOf(given[0]?.split("\n").at(-1) ?? "") + (given[0]?.split("\n").at(-1)?.length ?? 0);
    this.editor.view.dispatch({ changes: { from, to: Math.max(from, text.lastIndexOf(given[1]?.trimEnd() ?? "")), insert: order } });
    byId("choices").querySelectorAll("button").forEach((it) => (it.ariaPressed = String(it.textContent === order)));
  }

  private noteTry(isRight: boolean): void {
    const { drill } = this.desk.work;
    if (drill && !drill.isTried && !this.isExam) {
      progress.noteFirstTry(drill.topic, drill.level, isRight);
      this.desk.save({ drill: { ...drill, isTried: true } });
    }
  }

  private async check(): Promise<void> {
    const marks = await this.editor.askOf(this.engine, "marks", this.desk.work.sheet ?? "");
    const isRight = marks.every((it) => it.earned === it.points);
    if (!marks.every((it) => it.isUntouched)) {
      this.noteTry(isRight);
    }
    progress.noteMistakes(marks.flatMap((it) => it.mistakes));
    const total = `${String(sum(marks.map((it) => it.earned)))} of ${String(sum(marks.map((it) => it.points)))} points`;
    const heading = this.isExam ? [element("p", "", element("b", "", `You have ${total}.`))] : [];
    this.markAsOld();
    byId("verdict").prepend(element("div", "marks", ...heading, ...marks.flatMap((it) => this.described(it)), ...this.onward()));
    this.editor.revealVerdicts();
    showPane("results");
    byId("results").scrollTop = 0;
  }

  private described(mark: Mark): HTMLElement[] {
    const [className, sign] = standing(mark);
    const name = this.isExam ? `Question ${mark.label}: ` : "";
    const score = mark.isUntouched ? "not answered" : `${String(mark.earned)} of ${String(mark.points)} points`;
    const reasons = mark.isUntouched ? [] : mark.reasons.map((it) => element("li", "", ...withCode(sentence(it))));
    return [element("p", className, element("b", "", `${sign} ${name}${score}`)), ...(reasons.length > 0 ? [element("ul", "", ...reasons)] : [])];
  }

  private onward(): HTMLElement[] {
    const { drill } = this.desk.work;
    if (!drill || this.isExam) {
      return [];
    }
    const { topic, level } = drill;
    const higher = progress.isReadyForMore(topic, level) ? [this.starter(`Go up to level ${String(level + 1)}`, topic, () => level + 1)] : [];
    return [element("p", "buttons", `Level ${String(level)}: ${progress.summary(topic, level)}.`, ...higher)];
  }

  private async solve(): Promise<void> {
    showPane("results");
    const columns = Math.max(40, Math.floor(byId("results").clientWidth / 8.5) - 6);
    const pieces = await this.engine.ask({ language: "worksheet", text: this.desk.work.sheet ?? "" }, "solution", columns);
    this.noteTry(false);
    byId("verdict").querySelector(".solution")?.remove();
    const solution = element("div", "solution", ...pieces.map((it) => Object.assign(element("pre", "", it), { tabIndex: 0 })));
    byId("verdict").append(solution);
    solution.scrollIntoView({ block: "start" });
  }
}
