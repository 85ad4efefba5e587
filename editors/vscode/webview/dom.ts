// Elements. All text goes in as text, never as markup.

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className: string, ...children: (Node | string)[]): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export function button(label: string, onClick: () => unknown): HTMLButtonElement {
  const made = element("button", "", ...withCode(label));
  made.addEventListener("click", onClick);
  return made;
}

/** A message, with its `quoted` parts as code. */
export function withCode(message: string): (Node | string)[] {
  return message.split("`").map((piece, index) => (index % 2 === 1 ? element("code", "", piece) : piece));
}

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

export function choice(id: string): HTMLSelectElement {
  return byId(id) as HTMLSelectElement;
}

/** The page of a diagnostic: its fenced blocks, and the paragraphs between them. */
export function page(markdown: string): HTMLElement[] {
  const paragraph = (text: string): HTMLElement =>
    element(text.startsWith("# ") ? "h2" : "p", "", ...withCode(text.replace(/^# |\*\*/g, "").replace(/\[([^\]]+)\]\([^)]*\.md[^)]*\)/g, "$1")));
  return markdown.split(/^```.*\n?/m).flatMap((piece, index) => (index % 2 === 1 ? [element("pre", "", piece)] : piece.trim().split("\n\n").map(paragraph)));
}
