// "My work": the list of documents, and files that come in and go out.
import { button, byId, element } from "../../vscode/webview/dom";
import type { Desk } from "./desk";
import type { Editor } from "./editor";
import type { Program } from "./engine";
import { download, downloadProgram, readAll } from "./files";
import { dialog, failed, field, onClick, say } from "./page";
import * as store from "./store";

/** It gives whether it has taken the files as submissions to the open sheet. */
type Marker = (texts: [string, Program][], refusals: string[]) => Promise<boolean>;

export class Library {
  constructor(
    private readonly desk: Desk,
    editor: Editor,
    private readonly mark: Marker,
  ) {
    onClick("my-work", () => {
      this.list();
      dialog("library").showModal();
    });
    for (const [id, program] of [["new-program", { language: "trfae", text: "" }], ["new-worksheet", { language: "worksheet", text: "/* TRFAE */\n" }]] as const) {
      onClick(id, () => {
        dialog("library").close();
        desk.openNew("Untitled", program);
        editor.select({ from: program.text.length, to: program.text.length });
      });
    }
    onClick("open-file", () => { field("file").click(); });
    onClick("mark-class", () => { field("file").click(); });
    onClick("download", () => { downloadProgram(desk.work.name, desk.work); });
    onClick("download-all", () => { download("tfae-work.json", store.backUp()); });
    field("file").addEventListener("change", () => {
      this.openFiles([...(field("file").files ?? [])]).catch(failed);
      field("file").value = "";
    });
    // Before the editor sees it, which would put the file's text into the open document.
    const onDrop = (event: DragEvent): void => {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
        event.stopPropagation();
        this.openFiles(event.type === "drop" ? [...event.dataTransfer.files] : []).catch(failed);
      }
    };
    addEventListener("dragover", onDrop, { capture: true });
    addEventListener("drop", onDrop, { capture: true });
  }

  private async openFiles(files: File[]): Promise<void> {
    const isForSheet = !dialog("library").open;
    const { texts, refusals } = await readAll(files);
    if (files.length === 0 || (isForSheet && (await this.mark(texts, refusals)))) {
      return;
    }
    dialog("library").close();
    const remarks = [...refusals];
    for (const [name, program] of texts) {
      const restored = store.restoreAll(program.text);
      if (restored === undefined) {
        this.desk.openNew(name, program);
      } else {
        remarks.push(`The ${String(restored)} documents of ${name} are in My work.`);
      }
    }
    say(remarks.join(" "));
  }

  private list(): void {
    const rows = store.all().map((it) => this.row(it));
    byId("works").replaceChildren(...(rows.length > 0 ? rows : [element("li", "fine", "What you write will be kept here.")]));
    const deletedRow = (work: store.Work): HTMLElement => {
      const restore = button("Restore", () => {
        store.restore(work);
        this.list();
      });
      return element("li", "", work.name, Object.assign(restore, { ariaLabel: `Restore ${work.name}` }));
    };
    byId("deleted-works").replaceChildren(...store.deleted().map(deletedRow));
    byId("deleted").hidden = store.deleted().length === 0;
  }

  private row(work: store.Work): HTMLElement {
    const labelled = (verb: string, act: () => void): HTMLElement => Object.assign(button(verb, act), { ariaLabel: `${verb} ${work.name}` });
    const open = element("button", "title", work.name);
    open.addEventListener("click", () => {
      dialog("library").close();
      this.desk.open(store.load(work.id) ?? work);
    });
    const rename = (): void => {
      const input = Object.assign(element("input", "title"), { value: work.name, ariaLabel: "New name" });
      input.addEventListener("change", () => { this.desk.rename(work.id, input.value); });
      input.addEventListener("keydown", (event) => {
        if (["Enter", "Escape"].includes(event.key) && !event.isComposing) {
          event.preventDefault();
          input.value = event.key === "Enter" ? input.value : work.name;
          this.desk.rename(work.id, input.value);
          this.list();
        }
      });
      open.replaceWith(input);
      input.focus();
      input.select();
    };
    const remove = (): void => {
      this.desk.remove(work.id);
      this.list();
      (byId("deleted") as HTMLDetailsElement).open = true;
    };
    const time = element("span", "fine", new Date(work.saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }));
    return element("li", "", open, time, labelled("Rename", rename), labelled("Download", () => { downloadProgram(work.name, store.load(work.id) ?? work); }), labelled("Delete", remove));
  }
}
