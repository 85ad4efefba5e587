// The tree as a list, with one judgement to a line. What follows a definition stays at its level.
import { element, signButton } from "../dom";
import { classOf, conditions, hasPremises, judgement, judgementText, named, type Reader, ruleLabel, type Step } from "./steps";

const INDENT = 2;
/** With less room than this, premises are not opened in place. */
const LEAST_COLUMNS = 32;
/** How many lines are shown before the reader opens any. */
const LINES = 60;

const roomAbove = (premise: Step, columns: number): number => columns - (premise.line.isRest ? 0 : INDENT);

/** Level by level. A chain of definitions counts as one level. */
function openSteps(root: Step, columns: number, reader: Reader): Set<Step> {
  const open = new Set<Step>();
  const waiting: [Step, number][] = [[root, columns]];
  for (let lines = 1, next = waiting.shift(); next; next = waiting.shift()) {
    const [step, room] = next;
    if (step === root || (!step.line.isFolded && (reader.choice(step) ?? (lines < LINES && room >= LEAST_COLUMNS)))) {
      open.add(step);
      lines += step.premises.length;
      for (const premise of step.premises) {
        waiting[premise.line.isRest ? "unshift" : "push"]([premise, roomAbove(premise, room)]);
      }
    }
  }
  return open;
}

export function drawOutline(root: Step, columns: number, reader: Reader): HTMLElement {
  const open = openSteps(root, columns, reader);
  const controls = (step: Step, room: number): [HTMLElement, ...HTMLElement[]] => {
    if (step === root || !hasPremises(step)) {
      return [element("span", "bullet")];
    }
    const [isOpen, text] = [open.has(step), judgementText(step.line)];
    const toggle = signButton(isOpen ? "▾" : "▸", `The premises of ${text}`, () => {
      if (isOpen || room >= LEAST_COLUMNS) {
        reader.setOpen(step, !isOpen);
      } else {
        reader.stepInto(step);
      }
    });
    toggle.ariaExpanded = String(isOpen);
    return [named(toggle, "toggle", step), named(signButton("↗", `Step into ${text}`, () => { reader.stepInto(step); }), "into", step)];
  };
  const draw = (step: Step, room: number): HTMLElement[] => {
    const [toggle, ...into] = controls(step, room);
    const text = element("span", "text", judgement(step, reader), " ", element("span", classOf("rule", step.line), ruleLabel(step.line)));
    const shown = open.has(step) ? step.premises : [];
    const own = shown.filter((it) => !it.line.isRest).flatMap((it) => draw(it, roomAbove(it, room)));
    const above = [...own, ...(open.has(step) || !hasPremises(step) ? conditions(step, reader).map((it) => element("li", "", it)) : [])];
    const row = element("div", step.line.error === null ? "row" : "row failed", toggle, text, ...into);
    const item = element("li", "", row, ...(above.length > 0 ? [element("ul", "", ...above)] : []));
    return [item, ...shown.filter((it) => it.line.isRest).flatMap((it) => draw(it, room))];
  };
  return element("ul", "outline", ...draw(root, columns));
}
