// The tree with premises above bars. What does not fit is folded, so it never scrolls sideways.
import { button, element, signButton } from "../dom";
import { classOf, conditions, hasPremises, judgement, judgementText, named, type Reader, ruleLabel, type Step } from "./steps";

/** In characters and lines of text. */
export interface Size {
  columns: number;
  rows: number;
}

const GAP = 3;
/** The columns that the frame around a stacked premise takes. */
const FRAME = 1;
/** With less room than this, premises are not opened in place. */
const LEAST_COLUMNS = 30;
const MOST_OPENED = 40;

const labelWidth = (step: Step): number => ruleLabel(step.line).length + 1;

/** `wraps` says whether the premises of a step above `step` need more than one row. */
function measure(step: Step, room: number, open: Set<Step>): Size & { wraps: boolean; needsRows: boolean } {
  const inner = Math.max(1, room - labelWidth(step));
  const isOpen = open.has(step);
  const notes = isOpen ? step.line.conditions.map(([text]) => text.length) : [];
  const premises = isOpen ? step.premises.map((it) => measure(it, inner, open)) : [];
  const above = [...premises, ...(notes.length > 0 ? [{ columns: Math.max(...notes), rows: notes.length }] : [])];
  let [widest, rows, rowWidth, rowHeight] = [0, 0, 0, isOpen ? 0 : 1];
  for (const { columns, rows: height } of above) {
    if (rowWidth > 0 && rowWidth + GAP + columns > inner) {
      [rows, rowWidth, rowHeight] = [rows + rowHeight + 1, 0, 0];
    }
    rowWidth += (rowWidth > 0 ? GAP : 0) + columns;
    [widest, rowHeight] = [Math.max(widest, rowWidth), Math.max(rowHeight, height)];
  }
  const own = judgementText(step.line).length + 1;
  return {
    columns: Math.min(inner, Math.max(widest, own)) + labelWidth(step),
    rows: rows + rowHeight + Math.ceil(own / inner),
    needsRows: rows > 0,
    wraps: premises.some((it) => it.wraps || it.needsRows),
  };
}

/** The root, what the reader has opened, and then level by level whatever still fits in `room`. */
function openSteps(root: Step, room: Size, reader: Reader): Set<Step> {
  const open = new Set<Step>();
  const waiting: Step[] = [];
  const add = (step: Step): void => {
    open.add(step);
    for (const premise of step.premises) {
      if (!hasPremises(premise) || (reader.choice(premise) === true && !premise.line.isFolded)) {
        add(premise);
      } else if (reader.choice(premise) === undefined && !premise.line.isFolded) {
        waiting.push(premise);
      }
    }
  };
  add(root);
  const top = (step: Step): Step => root.premises.find((it) => `${step.key}/`.startsWith(`${it.key}/`)) ?? step;
  // What keeps its premises side by side goes first. The rest is stacked, while the height lasts.
  const stacked: Step[] = [];
  for (let tries = 0; tries < MOST_OPENED; tries++) {
    const mayStack = waiting.length === 0;
    const step = waiting.shift() ?? stacked.shift();
    if (!step) {
      break;
    }
    const tried = new Set([...open, step, ...step.premises.filter((it) => !hasPremises(it))]);
    const branch = measure(top(step), room.columns - labelWidth(root), tried);
    if (!mayStack && (branch.wraps || branch.needsRows)) {
      stacked.push(...(room.columns >= 2 * LEAST_COLUMNS ? [step] : []));
    } else if (measure(root, room.columns, tried).rows <= room.rows) {
      add(step);
    }
  }
  return open;
}

export function drawBars(root: Step, room: Size, reader: Reader): HTMLElement {
  const open = openSteps(root, room, reader);
  const folded = (step: Step, columns: number): HTMLElement => {
    const text = judgementText(step.line);
    const inPlace = signButton("⋮", `Open the premises of ${text}`, () => { reader.setOpen(step, true); });
    const into = signButton(columns < LEAST_COLUMNS ? "⋮ ↗" : "↗", `Step into ${text}`, () => { reader.stepInto(step); });
    return element("div", "folded", ...(columns < LEAST_COLUMNS ? [] : [named(inPlace, "toggle", step)]), named(into, "into", step));
  };
  const label = (step: Step): HTMLElement => {
    const canFold = step !== root && open.has(step) && hasPremises(step);
    const made = canFold ? named(button(ruleLabel(step.line) || "▾", () => { reader.setOpen(step, false); }), "toggle", step) : element("span", "", ruleLabel(step.line));
    return Object.assign(made, { className: classOf("rule", step.line), title: canFold ? "Fold the premises" : "" });
  };
  const draw = (step: Step, outer: number): HTMLElement => {
    const isStacked = measure(step, outer, open).needsRows;
    const columns = outer - labelWidth(step) - (isStacked ? FRAME : 0);
    const notes = step.line.conditions.length > 0 ? [element("div", "", ...conditions(step, reader))] : [];
    const above = open.has(step) ? [...step.premises.map((it) => draw(it, columns)), ...notes] : [folded(step, columns)];
    const kind = step.line.error === null ? (step.line.relation ? "step" : "step open") : "step failed";
    return element("div", kind, element("div", "conclusion", judgement(step, reader)), label(step), element("div", isStacked ? "premises stacked" : "premises", ...above));
  };
  return element("div", "bars", draw(root, room.columns));
}
