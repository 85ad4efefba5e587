// The visitor's documents, in the browser's storage. Each has a key of its own, so that tabs share none by chance.
import type { Program } from "./engine";
import { LANGUAGES } from "./link";

export interface Work extends Program {
  id: string;
  name: string;
  /** What a link, an example or an exercise gave. Reset brings it back. */
  question?: Program;
  /** When it was last saved, in milliseconds. */
  saved: number;
}

const PREFIX = "tfae.work.";
/** The first format kept one draft for good, and the changes to each link for as long as its tab lived. */
const [OLD_DRAFT, OLD_LINK] = ["tfae.draft", "tfae.link"];

/** What the storage has refused. It lasts as long as the page. */
const unsaved = new Map<string, Work>();

/** `undefined` where the browser refuses storage altogether. */
function attempt<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}

function read(storage: () => Storage, key: string): (Program & Partial<Work>) | undefined {
  const found = attempt(() => JSON.parse(storage().getItem(key) ?? "") as Partial<Work> | null);
  return typeof found?.text === "string" && LANGUAGES.includes(found.language ?? "") ? (found as Program) : undefined;
}

function keys(storage: () => Storage, prefix: string): string[] {
  return attempt(() => Object.keys(storage()).filter((key) => key.startsWith(prefix))) ?? [];
}

export function create(name: string, { language, text }: Program, question?: Program): Work {
  return { id: `${Date.now().toString(36)}${Math.random().toString(36).slice(2, 8)}`, name, language, text, question, saved: 0 };
}

export function load(id: string): Work | undefined {
  const stored = read(() => localStorage, PREFIX + id);
  return unsaved.get(id) ?? (stored && { name: "Untitled", saved: 0, ...stored, id });
}

/** The latest first. */
export function all(): Work[] {
  const ids = new Set([...keys(() => localStorage, PREFIX).map((key) => key.slice(PREFIX.length)), ...unsaved.keys()]);
  return [...ids].flatMap((id) => load(id) ?? []).sort((a, b) => b.saved - a.saved);
}

export function isSame(a: Program | undefined, b: Program): boolean {
  return a?.language === b.language && a.text === b.text;
}

/** Whether the browser let it be saved. */
export function save(work: Work): boolean {
  const saved = { ...work, saved: Date.now() };
  const isSaved = attempt(() => (localStorage.setItem(PREFIX + work.id, JSON.stringify(saved)), true)) ?? false;
  if (isSaved) {
    unsaved.delete(work.id);
  } else {
    unsaved.set(work.id, saved);
  }
  return isSaved;
}

export function hasUnsaved(): boolean {
  return [...unsaved.values()].some((it) => !isSame(it.question, it));
}

export function remove(id: string): void {
  unsaved.delete(id);
  attempt(() => { localStorage.removeItem(PREFIX + id); });
}

/** The document that this tab had open, or else the latest of any tab. */
export function last(): Work | undefined {
  return load(attempt(() => sessionStorage.getItem("tfae.open")) ?? "") ?? all()[0];
}

export function remember(id: string): void {
  attempt(() => { sessionStorage.setItem("tfae.open", id); });
}

/** Makes documents of the first format's drafts. An old key goes only once its text is saved anew. */
export async function migrate(questionOf: (fragment: string) => Promise<Program>): Promise<void> {
  const links = keys(() => sessionStorage, OLD_LINK).map((key) => ({ storage: () => sessionStorage, key }));
  for (const { storage, key } of [...links, { storage: () => localStorage, key: OLD_DRAFT }]) {
    const draft = read(storage, key);
    const question = key === OLD_DRAFT ? undefined : await questionOf(key.slice(OLD_LINK.length)).catch(() => undefined);
    if (draft && save(create(key === OLD_DRAFT ? "My draft" : "From a link", draft, question))) {
      storage().removeItem(key);
    }
  }
}
