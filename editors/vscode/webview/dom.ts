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

/** A button whose text is a sign. `label` says what it does. */
export function signButton(sign: string, label: string, onClick: () => unknown): HTMLButtonElement {
  return Object.assign(button(sign, onClick), { title: label, ariaLabel: label });
}

/** A reason, which starts in lower case, as a sentence. */
export function sentence(reason: string): string {
  return reason.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, ".");
}
