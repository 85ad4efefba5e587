// The visitor's documents, in the browser's storage. Each has a key of its own, so that tabs share none by chance.
import type { Program } from "./engine";
import { LANGUAGES } from "./link";

export interface Work extends Program {
  id: string;
  name: string;
  /** What a link, an example or an exercise gave. Reset brings it back. */
  question?: Program;
  /** The question with its answers, if the page has made it. Its marks come from this. */
  sheet?: string;
  /** If it is a question on a topic. `isTried` is set once it has been checked, or helped. */
  drill?: { topic: string; level: number; isTried: boolean };
  /** When it was last saved, in milliseconds. */
  saved: number;
}

const PREFIX = "tfae.work.";
const DELETED = "tfae.deleted.";
const MOST_DELETED = 50;
/** The first format kept one draft for good, and the changes to each link for as long as its tab lived. */
const [OLD_DRAFT, OLD_LINK] = ["tfae.draft", "tfae.link"];

/** What the storage has refused. It lasts as long as the page. */
const unsaved = new Map<string, Work>();

/** `undefined` where the browser refuses storage altogether. */
export function attempt<T>(access: () => T): T | undefined {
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
function put(work: Work): boolean {
  const saved = { ...work, saved: Date.now() };
  const isStored = attempt(() => (localStorage.setItem(PREFIX + work.id, JSON.stringify(saved)), true)) ?? false;
  if (isStored) {
    unsaved.delete(work.id);
  } else {
    unsaved.set(work.id, saved);
  }
  return isStored;
}

/**
 * Every write goes through here. `base` is the version that the caller has seen. If another tab has
 * saved a newer text since, that stays, and a new text becomes a document of its own.
 */
export function update(base: Work, change: Partial<Work>): Work {
  const stored = load(base.id) ?? base;
  const wanted = { ...base, ...change };
  const hasDiverged = !isSame(wanted, base) && !isSame(stored, base) && !isSame(stored, wanted);
  const next = hasDiverged ? { ...wanted, ...create(`${stored.name} (from another tab)`, wanted, wanted.question) } : { ...stored, ...change };
  if (!hasDiverged && isSame(wanted, base)) {
    next.text = stored.text;
    next.language = stored.language;
  }
  put(next);
  return next;
}

/** Whether `key` of the storage holds this document. */
export function isKeyOf(key: string | null, { id }: Work): boolean {
  return key === PREFIX + id;
}

export function hasUnsaved(): boolean {
  return [...unsaved.values()].some((it) => !isSame(it.question, it));
}

/** The latest first. */
export function deleted(): Work[] {
  const works = keys(() => localStorage, DELETED).flatMap((key) => (read(() => localStorage, key) as Work | undefined) ?? []);
  return works.sort((a, b) => b.saved - a.saved);
}

/** It stays among the deleted ones, unless nothing was written in it. */
export function remove(id: string): void {
  const work = load(id);
  unsaved.delete(id);
  attempt(() => {
    localStorage.removeItem(PREFIX + id);
    if (work && !isSame(work.question, work)) {
      // Another tab may go on with the document and delete it again, so this copy has an id of its own.
      const copy = { ...work, id: create(work.name, work).id, saved: Date.now() };
      localStorage.setItem(DELETED + copy.id, JSON.stringify(copy));
    }
    deleted().slice(MOST_DELETED).forEach((it) => { localStorage.removeItem(DELETED + it.id); });
  });
}

export function restore(work: Work): void {
  if (put(work)) {
    localStorage.removeItem(DELETED + work.id);
  }
}

/** All documents as one text, which `restoreAll` reads. */
export function backUp(): string {
  return JSON.stringify({ tfae: 1, works: all() });
}

/** Gives how many documents `text` has, if it is a backup. Those that are here already are left as they are. */
export function restoreAll(text: string): number | undefined {
  const backup = attempt(() => JSON.parse(text) as { tfae?: number; works?: Partial<Work>[] } | null);
  if (backup?.tfae !== 1 || !Array.isArray(backup.works)) {
    return undefined;
  }
  const works = backup.works.filter((it): it is Work => typeof it.text === "string" && typeof it.name === "string" && LANGUAGES.includes(it.language ?? ""));
  const here = all();
  works.filter((work) => !here.some((it) => isSame(it, work))).forEach((it) => put({ ...it, ...create(it.name, it, it.question) }));
  return works.length;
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
    if (draft && put(create(key === OLD_DRAFT ? "My draft" : "From a link", draft, question))) {
      storage().removeItem(key);
    }
  }
}
