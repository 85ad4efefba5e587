// The menu of languages, which shows the one in force, and the rules of that language.
import { byId, element } from "../../vscode/webview/dom";
import type { Editor } from "./editor";
import { choice, dialog, failed, field, onClick } from "./page";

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
    const drawn = rules.map(({ name, drawing }) => Object.assign(element("pre", "", drawing), { title: name, tabIndex: 0 }));
    byId("rule-list").replaceChildren(...drawn);
    this.filterRules();
    dialog("rules").showModal();
  }

  /** `T-` may be typed for `τ-`. */
  private filterRules(): void {
    const wanted = field("rule-name").value.trim().toLowerCase().replace(/^t-/, "τ-");
    for (const rule of byId("rule-list").querySelectorAll("pre")) {
      rule.hidden = !rule.title.toLowerCase().includes(wanted);
    }
  }
}
