// One whole derivation that can be zoomed, panned and folded. The playground shows it too.

const [LEAST, MOST, STEP] = [0.1, 3, 1.25];
/** A tree that does not fit at this zoom is panned instead. */
const LEAST_READABLE = 0.8;

function between(page: string, tag: string): string {
  return page.slice(page.indexOf(`<${tag}>`) + tag.length + 2, page.lastIndexOf(`</${tag}>`));
}

export class TreeView {
  private readonly style = new CSSStyleSheet();
  /** Until the user chooses one, the zoom follows the tree and the window. */
  private chosenZoom?: number;
  private zoom = 1;

  /** `onPoint` hears of the step under the pointer or in focus. The zoom buttons go into `toolbar`. */
  constructor(
    private readonly main: HTMLElement,
    toolbar: HTMLElement,
    onPoint: (step: number | null) => void,
  ) {
    const view = new CSSStyleSheet();
    view.replaceSync(`main { overflow: auto; } main h1 { display: none; }
      section { cursor: grab; user-select: none; } section > .step { zoom: var(--zoom); margin: auto; }`);
    (main.getRootNode() as Document | ShadowRoot).adoptedStyleSheets = [this.style, view];
    for (const name of ["mouseover", "focusin", "mouseleave"]) {
      main.addEventListener(name, ({ target }) => {
        const step = (target as Element).closest<HTMLElement>("[data-step]")?.dataset.step;
        onPoint(step === undefined ? null : Number(step));
      });
    }
    this.addZooming(toolbar);
    this.addPanning();
    new ResizeObserver(() => {
      this.applyZoom();
    }).observe(main);
  }

  /** Shows the tree of a page from the server. A folded step stays folded while it says the same. */
  draw(page: string): void {
    const all = (selector: string): Element[] => [...this.main.querySelectorAll(selector)];
    const folded = new Set(all("details:not([open]) > summary").map((it) => it.outerHTML));
    this.style.replaceSync(between(page, "style"));
    this.main.innerHTML = between(page, "main");
    for (const conclusion of all("summary").filter((it) => folded.has(it.outerHTML))) {
      conclusion.parentElement?.removeAttribute("open");
    }
    this.applyZoom();
    for (const section of all("section")) {
      section.scrollLeft = (section.scrollWidth - section.clientWidth) / 2;
    }
  }

  notice(text: string): void {
    this.main.textContent = text;
  }

  private fitting(): number {
    const width = this.main.querySelector("section > .step")?.getBoundingClientRect().width;
    return width ? Math.min(1, (0.97 * this.zoom * this.main.clientWidth) / width) : this.zoom;
  }

  private applyZoom(chosen = this.chosenZoom): void {
    const section = this.main.querySelector("section");
    const middle = section ? (section.scrollLeft + section.clientWidth / 2) / section.scrollWidth : 0;
    this.chosenZoom = chosen && Math.min(MOST, Math.max(LEAST, chosen));
    this.zoom = this.chosenZoom ?? Math.max(LEAST_READABLE, this.fitting());
    this.main.style.setProperty("--zoom", String(this.zoom));
    if (section) {
      section.scrollLeft = middle * section.scrollWidth - section.clientWidth / 2;
    }
  }

  private addZooming(toolbar: HTMLElement): void {
    const buttons: [string, string, () => number][] = [
      ["−", "Zoom out", () => this.zoom / STEP],
      ["Fit", "Fit the whole tree", () => this.fitting()],
      ["+", "Zoom in", () => this.zoom * STEP],
    ];
    for (const [textContent, title, zoom] of buttons) {
      const button = Object.assign(document.createElement("button"), { textContent, title, ariaLabel: title });
      toolbar.appendChild(button).addEventListener("click", () => {
        this.applyZoom(zoom());
      });
    }
    // A pinch on a touchpad arrives as this too.
    const onWheel = (event: WheelEvent): void => {
      if (event.ctrlKey) {
        event.preventDefault();
        this.applyZoom(this.zoom * STEP ** (-event.deltaY / 100));
      }
    };
    this.main.addEventListener("wheel", onWheel, { passive: false });
  }

  private addPanning(): void {
    let [section, dragged] = [null as Element | null, 0];
    this.main.addEventListener("mousedown", ({ target }) => {
      [section, dragged] = [(target as Element).closest("section"), 0];
    });
    this.main.addEventListener("mousemove", ({ buttons, movementX, movementY }) => {
      if (section && buttons === 1) {
        section.scrollLeft -= movementX;
        this.main.scrollTop -= movementY;
        dragged += Math.hypot(movementX, movementY);
      }
    });
    // The click that ends a drag folds nothing.
    this.main.addEventListener("click", (event) => {
      if (dragged > 4) {
        event.preventDefault();
      }
      dragged = 0;
    });
  }
}
