// The viewer of derivations, for the playground and for VS Code's panel. It asks only for the steps in sight.
import type { Excerpt, TreeWindow } from "../../../web/generated/engine";
import { button, element, sentence, withCode } from "../dom";
import { drawBars } from "./bars";
import { Names } from "./names";
import { Numbering } from "./numbering";
import { drawOutline } from "./outline";
import { keyOf, pathOf, type Reader, type Step, stepsOf } from "./steps";

export interface Source {
  /** `undefined` if a newer request has overtaken it. An error says why there is no tree. */
  excerpt(window: TreeWindow): Promise<Excerpt | undefined>;
  /** These two are told of a line of the last excerpt. */
  point(line: number | null): void;
  select(line: number): void;
}

/** `opened` is another tree. `moved` is the cursor. */
export type Change = "opened" | "edited" | "moved";

const VIEWS = ["Tree", "Outline"] as const;
const [CRUMBS, DEFINITIONS, ERRORS] = [3, 8, 3];
/** A run that fails far up its tree shows that a few levels at a time, for at most so long. */
const CLIMBING_MS = 10_000;

export class Viewer implements Reader {
  private view: (typeof VIEWS)[number] = "Tree";
  private focus: number[] = [];
  /** Whether the focus follows the cursor and the errors, or the reader has put it there. */
  private isFollowing = true;
  private readonly choices = new Map<string, boolean>();
  private excerpt?: Excerpt;
  private steps: Step[] = [];
  private marked?: string;
  private requests = 0;
  private numbering = new Numbering();

  private readonly views = VIEWS.map((view) => button(view, () => { this.switchTo(view); }));
  private readonly trail = Object.assign(element("nav", "trail"), { ariaLabel: "The way back" });
  private readonly stage = Object.assign(element("div", "stage"), { tabIndex: 0, role: "group", ariaLabel: "Steps" });
  private readonly errors = element("div", "errors");
  private readonly legend = element("details", "legend");
  private readonly names: Names;

  /** The buttons for the views go into `toolbar`. */
  constructor(
    private readonly frame: HTMLElement,
    toolbar: HTMLElement,
    private readonly source: Source,
  ) {
    this.names = new Names(frame);
    frame.classList.add("viewer");
    frame.append(this.trail, this.stage, this.errors, this.legend, this.names.card);
    toolbar.append(element("span", "views", ...this.views));
    this.legend.open = frame.clientHeight > 450;
    this.showView();
    this.listen();
  }

  choice(step: Step): boolean | undefined {
    return this.choices.get(step.key);
  }

  setOpen(step: Step, isOpen: boolean): void {
    this.choices.set(step.key, isOpen);
    this.isFollowing = false;
    void this.load();
  }

  stepInto(step: Step): void {
    this.goTo(pathOf(step.key));
  }

  withNames(text: string): (Node | string)[] {
    return this.names.inText(text);
  }

  /** Asks again, and brings into sight the step at the cursor or the one that fails. */
  async refresh(change: Change): Promise<void> {
    if (change === "opened") {
      this.choices.clear();
    }
    if (change !== "moved") {
      this.numbering = new Numbering();
    }
    this.isFollowing ||= change !== "edited";
    if (this.isFollowing && change !== "moved") {
      this.focus = [];
    }
    if (!(await this.load(change)) || !this.isFollowing) {
      return;
    }
    const { failing = null, atCursor = null } = this.excerpt ?? {};
    if (failing && change !== "moved") {
      await this.revealFailure();
    } else if (atCursor && change !== "opened" && !this.elementOf(keyOf(atCursor))) {
      this.focus = atCursor.slice(0, -1);
      await this.load(change);
    }
  }

  private async revealFailure(): Promise<void> {
    const end = Date.now() + CLIMBING_MS;
    while (Date.now() < end && this.excerpt?.failing && !this.isFailureShown()) {
      const isThere = keyOf(this.focus) === keyOf(this.excerpt.failing);
      this.focus = this.excerpt.failing;
      if (isThere || !(await this.load())) {
        return;
      }
    }
  }

  /** With its premises, as they are what it cannot accept. */
  private isFailureShown(): boolean {
    const step = this.steps.find((it) => it.key === keyOf(this.excerpt?.failing ?? []));
    return step !== undefined && !step.line.isFolded && [step, ...step.premises].every((it) => this.elementOf(it.key));
  }

  private elementOf(key: string): HTMLElement | null {
    return this.stage.querySelector(`[data-step="${key}"]`);
  }

  private goTo(path: number[]): void {
    [this.focus, this.isFollowing] = [path, false];
    this.choices.clear();
    void this.load("opened").then(() => { this.stage.focus({ preventScroll: true }); });
  }

  private switchTo(view: (typeof VIEWS)[number]): void {
    this.view = view;
    this.showView();
    void this.load("opened");
  }

  private showView(): void {
    this.views.forEach((it) => (it.ariaPressed = String(it.textContent === this.view)));
  }

  /** Gives whether there is a tree, and this request is still the latest. */
  private async load(change?: Change): Promise<boolean> {
    const request = ++this.requests;
    const opened = [...this.choices].filter(([, isOpen]) => isOpen).map(([key]) => pathOf(key));
    this.frame.ariaBusy = "true";
    const answer = await this.source.excerpt({ focus: this.focus, opened, isWhole: false }).catch((error: unknown) => error as Error);
    if (request !== this.requests) {
      return false;
    }
    this.frame.ariaBusy = "false";
    if (answer instanceof Error) {
      [this.excerpt, this.steps] = [undefined, []];
      [this.trail, this.errors, this.legend].forEach((it) => { it.replaceChildren(); });
      this.stage.className = "stage";
      this.stage.replaceChildren(element("p", "notice", ...withCode(sentence(`no derivation: ${answer.message}`))));
    } else if (answer) {
      this.excerpt = this.numbering.renumbered(answer);
      this.steps = stepsOf(this.excerpt);
      this.focus = answer.focus;
      this.marked = change === "opened" || !answer.atCursor ? undefined : change ? keyOf(answer.atCursor) : this.marked;
      this.draw(change === "opened");
    }
    return answer !== undefined && !(answer instanceof Error);
  }

  private draw(isNew: boolean): void {
    const [{ excerpt, stage }, [root]] = [this, this.steps];
    if (!excerpt || !root) {
      return;
    }
    const control = (document.activeElement as HTMLElement | null)?.dataset.control;
    this.names.use(excerpt.legend);
    this.drawTrail(excerpt);
    stage.className = `stage ${this.view}`;
    const size = parseFloat(getComputedStyle(stage).fontSize);
    const room = { columns: Math.floor(stage.clientWidth / (0.602 * size)) - 3, rows: (this.frame.clientHeight * (this.legend.open ? 0.7 : 0.85)) / (1.9 * size) };
    stage.replaceChildren(this.view === "Tree" ? drawBars(root, room, this) : drawOutline(root, room.columns, this));
    this.drawErrors(excerpt);
    this.drawLegend();
    stage.scrollTop = isNew ? 0 : stage.scrollTop;
    this.mark(this.marked);
    stage.querySelector<HTMLElement>(`[data-control="${control ?? ""}"]`)?.focus();
  }

  private drawTrail({ trail, focus }: Excerpt): void {
    const crumb = (depth: number): HTMLElement =>
      Object.assign(element("button", "", depth === 0 ? "The whole tree" : (trail[depth] ?? "")), { onclick: () => { this.goTo(focus.slice(0, depth)); } });
    const depths = [...trail.keys()].filter((depth) => depth === 0 || depth > trail.length - CRUMBS);
    this.trail.replaceChildren(...depths.flatMap((depth) => [crumb(depth), depth === 0 && depths.length < trail.length ? "› … ›" : "›"]));
  }

  private drawErrors({ failing, isCursorUnreached }: Excerpt): void {
    const isShown = (step: Step): boolean => this.elementOf(step.key) !== null;
    const errors = this.steps.filter((it) => it.line.error !== null && isShown(it)).slice(0, ERRORS);
    const lines: HTMLElement[] = errors.map((it) => element("p", "", "✗ ", ...withCode(it.line.error ?? "")));
    const onward = failing && !this.isFailureShown() ? [button("Go to the step that fails", () => this.revealFailure())] : [];
    const unreached = isCursorUnreached && this.marked !== undefined ? [element("p", "", "The expression at the cursor is never evaluated.")] : [];
    this.errors.replaceChildren(...lines, ...unreached, ...onward);
  }

  private drawLegend(): void {
    const inSight = [...this.stage.querySelectorAll(".name")].map((it) => it.textContent);
    const names = [...new Set(inSight)].slice(0, DEFINITIONS);
    this.legend.replaceChildren(...(names.length > 0 ? [element("summary", "", "What the names stand for"), ...names.map((it) => this.names.definition(it))] : []));
  }

  private mark(key: string | undefined): void {
    this.stage.querySelector(".marked")?.classList.remove("marked");
    this.marked = key;
    const marked = key === undefined ? null : this.elementOf(key);
    marked?.classList.add("marked");
    marked?.scrollIntoView({ block: "nearest" });
  }

  private listen(): void {
    const lineAt = ({ target }: Event): string | undefined => (target as Element).closest<HTMLElement>("[data-line]")?.dataset.line;
    for (const name of ["mouseover", "focusin", "mouseleave"]) {
      this.stage.addEventListener(name, (event) => { this.source.point(lineAt(event) === undefined ? null : Number(lineAt(event))); });
    }
    this.stage.addEventListener("click", (event) => {
      const step = (event.target as Element).closest("button") ? undefined : this.steps[Number(lineAt(event))];
      if (step) {
        this.mark(step.key);
        this.source.select(step.index);
      }
    });
    new ResizeObserver(() => requestAnimationFrame(() => { this.draw(false); })).observe(this.frame);
  }
}
