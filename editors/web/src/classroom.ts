// A student hands a worksheet in, and a teacher marks those that are dropped on a sheet.
import { button, byId, element } from "../../vscode/webview/dom";
import type { Desk } from "./desk";
import type { Editor } from "./editor";
import { Engine, type Program } from "./engine";
import { download } from "./files";
import { dialog, field, onClick, showPane } from "./page";

const SIGNATURE = /^\/\/ *student: *(.*)\n?/i;

export function addHandingIn(editor: Editor, desk: Desk): void {
  onClick("hand-in", () => {
    field("student").value ||= SIGNATURE.exec(editor.program.text)?.[1] ?? "";
    dialog("signature").showModal();
    field("student").focus();
  });
  onClick("sign", () => {
    field("student").value = field("student").value.trim();
    if (field("student").reportValidity()) {
      const line = `// student: ${field("student").value}\n`;
      editor.apply([{ from: 0, to: SIGNATURE.exec(editor.program.text)?.[0].length ?? 0, insert: line }]);
      download(`${field("student").value} ${desk.work.name.replace(/\.derivation$/, "")}.derivation`, editor.program.text);
      dialog("signature").close();
    }
  });
  field("student").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing) {
      event.preventDefault();
      byId("sign").click();
    }
  });
}

/** Gives whether a sheet with questions is open, so that `texts` are its submissions. */
export async function markClass(editor: Editor, texts: [string, Program][], refusals: string[]): Promise<boolean> {
  if (byId("sheet").hidden || !byId("questions").hasChildNodes()) {
    return false;
  }
  const names = texts.map(([name, { text }]) => [SIGNATURE.exec(text)?.[1]?.trim(), name].filter(Boolean).join(", "));
  const engine = new Engine();
  const asked = editor.askOf(engine, "class", texts.map(([name]) => name), texts.map(([, { text }]) => text), refusals);
  const { totals, report } = await asked.finally(() => { engine.stop(); });
  const rows = totals.map(([total, toReview], index) => `${names[index] ?? ""}: ${String(total)} points${toReview > 0 ? `, ${String(toReview)} to review` : ""}`);
  const list = element("ul", "", ...[...rows, ...refusals].map((it) => element("li", "", it)));
  byId("verdict").replaceChildren(element("div", "marks", element("p", "", button("Download the class report", () => { download("report.html", report); })), list));
  showPane("results");
  return true;
}
