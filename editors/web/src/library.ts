// "My work": the list of documents, and files that come in and go out.
import { button, byId, element } from "../../vscode/webview/dom";
import type { Desk } from "./desk";
import type { Program } from "./engine";
import { LANGUAGES } from "./link";
import { dialog, failed, field, onClick } from "./page";
import * as store from "./store";

const MOST_BYTES = 16 << 20;
const BY_EXTENSION = new Map([...LANGUAGES.map((it) => [it, it] as const), ["derivation", "worksheet"], ["atfae", "tafae"]]);

function download({ name, language, text }: store.Work): void {
  const extension = `.${language === "worksheet" ? "derivation" : language}`;
  const link = Object.assign(element("a", ""), { href: URL.createObjectURL(new Blob([text])), download: name.endsWith(extension) ? name : name + extension });
  link.click();
  setTimeout(() => { URL.revokeObjectURL(link.href); }, 60_000);
}

/** By the byte-order mark. Without one it is UTF-8, or else the code page of Korean Windows. */
function decode(bytes: Uint8Array): string {
  const wide = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
  try {
    return new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("euc-kr").decode(bytes);
  }
}

async function read(file: File): Promise<Program> {
  const text = file.size > MOST_BYTES ? undefined : decode(new Uint8Array(await file.arrayBuffer()));
  if (text === undefined || text.includes("\0")) {
    throw new Error(`${file.name} was not opened, because it is not text, or is larger than 16 MiB`);
  }
  const extension = file.name.replace(/.*\./, "").toLowerCase();
  const guessed = /⊢|\|-|^answer:/m.test(text) ? "worksheet" : "tfae";
  return { language: BY_EXTENSION.get(extension) ?? guessed, text };
}

export class Library {
  constructor(private readonly desk: Desk) {
    onClick("my-work", () => {
      this.list();
      dialog("library").showModal();
    });
    for (const [id, program] of [["new-program", { language: "trfae", text: "" }], ["new-worksheet", { language: "worksheet", text: "/* TRFAE */\n" }]] as const) {
      onClick(id, () => {
        dialog("library").close();
        desk.openNew("Untitled", program);
      });
    }
    onClick("open-file", () => { field("file").click(); });
    onClick("download", () => { download(desk.work); });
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
    for (const file of files) {
      dialog("library").close();
      this.desk.openNew(file.name, await read(file));
    }
  }

  /** `deleted` can be brought back. */
  private list(deleted?: store.Work): void {
    const undo = (work: store.Work): HTMLElement =>
      element("li", "", `${work.name} is deleted.`, button("Undo", () => {
        store.save(work);
        this.list();
      }));
    const rows = [...store.all().map((it) => this.row(it)), ...(deleted ? [undo(deleted)] : [])];
    byId("works").replaceChildren(...(rows.length > 0 ? rows : [element("li", "fine", "What you write will be kept here.")]));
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
        if (event.key === "Enter") {
          event.preventDefault();
          this.desk.rename(work.id, input.value);
          this.list();
        }
      });
      open.replaceWith(input);
      input.focus();
      input.select();
    };
    const remove = (): void => {
      const latest = store.load(work.id);
      this.desk.remove(work.id);
      this.list(latest);
    };
    const time = element("span", "fine", new Date(work.saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }));
    return element("li", "", open, time, labelled("Rename", rename), labelled("Download", () => { download(store.load(work.id) ?? work); }), labelled("Delete", remove));
  }
}
