// What is typed survives a reload. The visitor's own draft is kept for good; changes to a link's
// program are kept apart from it, for as long as the tab lives.
import { LANGUAGES } from "./link";
import type { Program } from "./protocol";

function place(fragment: string): [Storage, string] {
  return fragment ? [sessionStorage, `tfae.link${fragment}`] : [localStorage, "tfae.draft"];
}

export function load(fragment: string): Program | undefined {
  try {
    const [storage, key] = place(fragment);
    const { language, text } = JSON.parse(storage.getItem(key) ?? "{}") as Partial<Program>;
    return language && LANGUAGES.includes(language) && typeof text === "string" ? { language, text } : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the browser let it be saved. */
export function save(fragment: string, program: Program): boolean {
  try {
    const [storage, key] = place(fragment);
    storage.setItem(key, JSON.stringify(program));
    return true;
  } catch {
    return false;
  }
}
