// The names in a tree, such as Γ₁ and e₂, and what they stand for.
import { element } from "../dom";

export const WORD = /((?:(?!λ)[\p{L}\p{N}_'′″])+)/u;

export class Names {
  /** It floats over the tree, beside the name that is asked about. */
  readonly card = Object.assign(element("div", "meaning"), { hidden: true, role: "status" });
  private legend = new Map<string, string>();
  /** After a click or a tap it stays, so that the names in it can be asked about too. */
  private isPinned = false;

  constructor(private readonly frame: HTMLElement) {
    const nameAt = ({ target }: Event): HTMLElement | null => (target as Element).closest<HTMLElement>(".name");
    const isInCard = ({ target }: Event): boolean => this.card.contains(target as Node);
    frame.addEventListener("mouseover", (event) => {
      if (!this.isPinned && !isInCard(event)) {
        this.show(nameAt(event));
      }
    });
    frame.addEventListener("focusin", (event) => {
      if (!isInCard(event)) {
        this.show(nameAt(event));
      }
    });
    frame.addEventListener("click", (event) => {
      const name = nameAt(event);
      if (!isInCard(event)) {
        this.show(name);
        this.isPinned = name !== null;
      } else if (name && !this.card.querySelector(`[data-name="${CSS.escape(name.textContent)}"]`)) {
        this.card.append(this.definition(name.textContent));
        this.card.scrollTop = this.card.scrollHeight;
      }
    });
    frame.addEventListener("mouseleave", () => (this.card.hidden ||= !this.isPinned));
    frame.addEventListener("keydown", ({ key }) => (this.card.hidden ||= key === "Escape"));
  }

  use(legend: [string, string][]): void {
    this.legend = new Map(legend);
    this.show(null);
  }

  inText(text: string): (Node | string)[] {
    return this.legend.size === 0 ? [text] : text.split(WORD).map((word) => (this.legend.has(word) ? element("button", "name", word) : word));
  }

  definition(name: string): HTMLElement {
    const made = element("div", "definition", element("b", "", name), " = ", ...this.inText(this.legend.get(name) ?? ""));
    made.dataset.name = name;
    return made;
  }

  private show(name: HTMLElement | null): void {
    this.card.hidden = !name;
    this.isPinned &&= name !== null;
    if (name) {
      this.card.replaceChildren(this.definition(name.textContent));
      const [place, frame] = [name.getBoundingClientRect(), this.frame.getBoundingClientRect()];
      const isHigh = place.top - frame.top < frame.height / 2;
      this.card.style.top = isHigh ? `${String(place.bottom - frame.top)}px` : "";
      this.card.style.bottom = isHigh ? "" : `${String(frame.bottom - place.top)}px`;
    }
  }
}
