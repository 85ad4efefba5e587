// The menu of languages, which shows the one in force, and the rules of that language.
import { button, byId, element } from "../../vscode/webview/dom";
import type { Rule } from "../generated/engine";
import type { Editor } from "./editor";
import { choice, copy, dialog, failed, field, onClick } from "./page";

const COURSE = ["TFAE", "TRFAE", "TAFAE", "STFAE", "PTFAE", "TIFAE"];
const WORKSHEET = " worksheet";

export class Languages {
  /** For a sum, which only a leading comment can name. */
  private readonly sum = new Option();

  constructor(private readonly editor: Editor) {
    const group = (label: string, names: string[]): HTMLElement => Object.assign(element("optgroup", "", ...names.map((it) => new Option(it))), { label });
    choice("language").append(group("Programs", [...COURSE, "Flang"]), group("Worksheets", COURSE.map((it) => it + WORKSHEET)));
    choice("language").addEventListener("change", () => void this.choose(choice("language").value).catch(failed));
    onClick("show-rules", () => this.showRules());
    field("rule-name").addEventListener("input", () => { this.filterRules(); });
  }

  show(language: string): void {
    const [menu, name] = [choice("language"), language + (this.editor.program.language === "worksheet" ? WORKSHEET : "")];
    if (menu.value !== name) {
      this.sum.remove();
      if (![...menu.options].some((it) => it.value === name)) {
        menu.prepend(Object.assign(this.sum, { text: name }));
      }
      menu.value = name;
    }
  }

  private async choose(name: string): Promise<void> {
    const [isWorksheet, language] = [name.endsWith(WORKSHEET), name.replace(WORKSHEET, "").toLowerCase()];
    const edit = await this.editor.ask("naming", language, isWorksheet);
    this.editor.setLanguage(isWorksheet ? "worksheet" : language, edit ? [edit] : []);
  }

  private async showRules(): Promise<void> {
    const rules = await this.editor.ask("rules", this.editor.selection.from);
    byId("rule-list").replaceChildren(...rules.map((it) => this.drawn(it)));
    this.filterRules();
    dialog("rules").showModal();
  }

  private drawn({ name, drawing, isChanged }: Rule): HTMLElement {
    const action = (verb: string, act: () => unknown): HTMLElement => {
      const made = button(verb, () => {
        dialog("rules").close();
        act();
      });
      return Object.assign(made, { ariaLabel: `${verb} ${name}` });
    };
    const canChange = this.editor.program.language === "worksheet" && !isChanged && /^(τ-|Arrow)/.test(name);
    const actions = [action("Copy", () => copy(name, Promise.resolve(drawing))), ...(canChange ? [action("Change", () => { this.insert(drawing); })] : [])];
    const remark = isChanged ? ["This worksheet has changed it."] : [];
    return Object.assign(element("div", "", Object.assign(element("pre", "", drawing), { tabIndex: 0 }), element("p", "buttons", ...actions, ...remark)), { title: name });
  }

  /** Under the heading of the cursor's question, or else under the comments that start the text. */
  private insert(drawing: string): void {
    const { text } = this.editor.program;
    const headings = [...text.matchAll(/^question .*/gim)].filter((it) => it.index <= this.editor.selection.from);
    const above = headings.at(-1) ?? /^(\s*(\/\/.*|\/\*.*\*\/))*/.exec(text);
    const at = (above?.index ?? 0) + (above?.[0].length ?? 0);
    this.editor.apply([{ from: at, to: at, insert: `${at > 0 ? "\n\n" : ""}${drawing}\n${at > 0 ? "" : "\n"}` }]);
  }

  /** `T-` may be typed for `τ-`. */
  private filterRules(): void {
    const wanted = field("rule-name").value.trim().toLowerCase().replace(/^t-/, "τ-");
    const rules = [...byId("rule-list").querySelectorAll("div")];
    for (const rule of rules) {
      rule.hidden = !rule.title.toLowerCase().includes(wanted);
    }
    byId("no-rule").hidden = rules.some((it) => !it.hidden);
  }
}
