// The whole tree as one picture, which zooms and pans. Only what is in sight is painted.
import { element, signButton } from "../dom";
import { judgementText, ruleLabel, type Step } from "./steps";

const [FONT_SIZE, ROW, GAP] = [14, 24, 3];
const [MOST_ZOOM, ZOOM_STEP, LEAST_READABLE, LEAST_WITH_TEXT] = [3, 1.25, 0.8, 0.3];
const PAN_BY_KEY: Record<string, [number, number] | undefined> = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };

/** Where a step stands, in characters from the left and in rows from the bottom. */
interface Box {
  step: Step;
  left: number;
  /** That of its bar, which is as wide as all above it. */
  width: number;
  row: number;
}

const notesOf = ({ line }: Step): string[] => [...line.conditions.map(([text]) => text), ...(line.isFolded ? ["⋮"] : [])];
const notesWidth = (step: Step): number => Math.max(0, ...notesOf(step).map((it) => it.length));

function arrange(steps: Step[]): Box[] {
  const boxes = steps.map((step): Box => ({ step, left: 0, width: 0, row: 0 }));
  const premises = (box: Box): Box[] => box.step.premises.flatMap((it) => boxes[it.index] ?? []);
  const outer = (box: Box): number => box.width + ruleLabel(box.step.line).length + GAP;
  const above = (box: Box): number => premises(box).reduce((sum, it) => sum + outer(it), notesWidth(box.step));
  for (const box of [...boxes].reverse()) {
    box.width = Math.max(judgementText(box.step.line).length + 1, above(box));
  }
  for (const box of boxes) {
    let left = box.left + (box.width - above(box)) / 2;
    for (const premise of premises(box)) {
      Object.assign(premise, { left, row: box.row + 1 });
      left += outer(premise);
    }
  }
  return boxes;
}

export class Picture {
  readonly canvas = Object.assign(element("canvas", "picture"), { tabIndex: 0, role: "img", ariaLabel: "The whole tree. The arrow keys move it." });
  readonly controls = element("span", "zoom");
  private boxes: Box[] = [];
  /** The width of a character, in pixels. */
  private readonly column = 0.602 * FONT_SIZE;
  /** The zoom, and where the tree's lower left corner is on the canvas. */
  private view = { zoom: 1, x: 0, y: 0 };
  private isMoved = false;
  private height = 0;
  private readonly pointers = new Map<number, { x: number; y: number }>();

  constructor(private readonly onPick: (step: Step) => void) {
    const centre = (): [number, number] => [this.canvas.clientWidth / 2, this.canvas.clientHeight - ROW];
    this.controls.append(
      signButton("−", "Zoom out", () => { this.zoomBy(1 / ZOOM_STEP, ...centre()); }),
      signButton("Fit", "Fit the whole tree", () => { this.fit(0); }),
      signButton("+", "Zoom in", () => { this.zoomBy(ZOOM_STEP, ...centre()); }),
    );
    this.listen();
  }

  /** Once the reader has moved the picture, a new version of it stays where it is. */
  show(steps: Step[], isNew: boolean): void {
    this.boxes = arrange(steps);
    this.isMoved &&= !isNew;
    if (this.isMoved) {
      this.pan(0, this.canvas.clientHeight - this.height);
    } else {
      this.fit(LEAST_READABLE);
    }
  }

  private fitting(): number {
    const [root, rows] = [this.boxes[0], this.boxes.reduce((most, it) => Math.max(most, it.row + notesOf(it.step).length + 2), 0)];
    const width = root ? (root.width + 2 * ruleLabel(root.step.line).length + 2) * this.column : 1;
    return Math.min(1, this.canvas.clientWidth / width, this.canvas.clientHeight / (rows * ROW));
  }

  private fit(least: number): void {
    const zoom = Math.max(least, this.fitting());
    this.view = { zoom, x: (this.canvas.clientWidth - (this.boxes[0]?.width ?? 0) * this.column * zoom) / 2, y: this.canvas.clientHeight - 8 };
    this.isMoved = least === 0;
    this.paint();
  }

  private zoomBy(wanted: number, aroundX: number, aroundY: number): void {
    const { zoom, x, y } = this.view;
    const factor = Math.min(MOST_ZOOM, Math.max(this.fitting() / 2, zoom * wanted)) / zoom;
    this.view.zoom *= factor;
    this.pan((x - aroundX) * (factor - 1), (y - aroundY) * (factor - 1));
  }

  private pan(x: number, y: number): void {
    [this.view.x, this.view.y, this.isMoved] = [this.view.x + x, this.view.y + y, true];
    this.paint();
  }

  private paint(): void {
    const [{ canvas }, { zoom, x, y }, pen] = [this, this.view, this.canvas.getContext("2d")];
    if (!pen) {
      return;
    }
    const style = getComputedStyle(canvas);
    this.height = canvas.clientHeight;
    [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `${String(FONT_SIZE * zoom)}px ${style.fontFamily}`;
    // The style sheet gives the canvas these colours, as a pen cannot read its variables.
    const [ink, ruleInk, errorInk] = [style.color, style.caretColor, style.textDecorationColor];
    const [column, row] = [this.column * zoom, ROW * zoom];
    const write = (text: string, colour: string, left: number, baseline: number): void => {
      pen.fillStyle = colour;
      pen.fillText(text, left, baseline, text.length * column);
    };
    for (const box of this.boxes) {
      const { line } = box.step;
      const [left, width, top] = [x + box.left * column, box.width * column, y - (box.row + 1) * row];
      if (left > canvas.clientWidth || left + width + 20 * column < 0 || top < -row || top > canvas.clientHeight + 10 * row) {
        continue;
      }
      pen.fillStyle = line.error === null ? ink : errorInk;
      pen.fillRect(left, top, width, 1);
      if (zoom >= LEAST_WITH_TEXT) {
        const text = judgementText(line);
        write(text, line.fault === null ? ink : errorInk, left + (width - text.length * column) / 2, top + 0.7 * row);
        write(ruleLabel(line), line.error === null ? ruleInk : errorInk, left + width + column / 2, top + 0.2 * row);
        const notes = left + (box.step.premises.length > 0 ? width - notesWidth(box.step) * column : (width - notesWidth(box.step) * column) / 2);
        notesOf(box.step).forEach((note, index) => { write(note, ink, notes, top - (index + 0.3) * row); });
      }
    }
  }

  private pick(pointerX: number, pointerY: number): void {
    const { zoom, x, y } = this.view;
    const [column, row] = [(pointerX - x) / zoom / this.column, Math.floor((y - pointerY) / zoom / ROW)];
    const box = this.boxes.find((it) => it.row === row && it.left <= column && column <= it.left + it.width);
    if (box) {
      this.onPick(box.step);
    }
  }

  private listen(): void {
    const { canvas, pointers } = this;
    let dragged = 0;
    canvas.addEventListener("pointerdown", ({ pointerId, offsetX: x, offsetY: y }) => {
      canvas.setPointerCapture(pointerId);
      pointers.set(pointerId, { x, y });
      dragged = 0;
    });
    canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
      const [last, other] = [pointers.get(pointerId), [...pointers].find(([id]) => id !== pointerId)?.[1]];
      if (!last) {
        return;
      }
      pointers.set(pointerId, { x, y });
      dragged += Math.hypot(x - last.x, y - last.y);
      if (other) {
        this.zoomBy(Math.hypot(x - other.x, y - other.y) / (Math.hypot(last.x - other.x, last.y - other.y) || 1), other.x, other.y);
      } else {
        this.pan(x - last.x, y - last.y);
      }
    });
    canvas.addEventListener("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId));
    canvas.addEventListener("click", ({ offsetX, offsetY }) => {
      if (dragged < 5) {
        this.pick(offsetX, offsetY);
      }
    });
    // A pinch on a touchpad arrives as a wheel with Ctrl.
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      if (event.ctrlKey) {
        this.zoomBy(ZOOM_STEP ** (-event.deltaY / 100), event.offsetX, event.offsetY);
      } else {
        this.pan(-event.deltaX, -event.deltaY);
      }
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
    canvas.addEventListener("keydown", (event) => {
      const move = PAN_BY_KEY[event.key];
      if (move) {
        event.preventDefault();
        this.pan(...move);
      }
    });
  }
}
