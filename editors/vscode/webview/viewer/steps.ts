// The steps of an excerpt, and how one judgement is written.
import type { Excerpt, ExcerptLine } from "../../../web/generated/engine";
import { element } from "../dom";

export interface Step {
  line: ExcerptLine;
  /** Its place among the excerpt's lines. */
  index: number;
  /** Its path, as text. */
  key: string;
  premises: Step[];
}

/** What a view needs of the viewer. */
export interface Reader {
  /** Whether the reader has opened or folded it. */
  choice(step: Step): boolean | undefined;
  setOpen(step: Step, isOpen: boolean): void;
  stepInto(step: Step): void;
  /** Text in which each name can be asked what it stands for. */
  withNames(text: string): (Node | string)[];
}

export const keyOf = (path: number[]): string => path.join("/");
export const pathOf = (key: string): number[] => (key === "" ? [] : key.split("/").map(Number));

export function stepsOf({ lines, focus }: Excerpt): Step[] {
  const steps = lines.map((line, index): Step => ({ line, index, key: keyOf(focus), premises: [] }));
  for (const step of steps) {
    step.premises = step.line.premises.flatMap((index) => steps[index] ?? []);
    for (const premise of step.premises) {
      premise.key = (step.key && `${step.key}/`) + String(premise.line.place);
    }
  }
  return steps;
}

export function hasPremises({ line }: Step): boolean {
  return line.isFolded || line.premises.length > 0;
}

export function judgementText({ context, subject, relation, result }: ExcerptLine): string {
  return `${context && `${context} ⊢ `}${subject} ${relation} ${result}`.trimEnd();
}

/** The class of a part, with `wrong` if the error is on it. */
export function classOf(part: string, line: ExcerptLine): string {
  return line.fault === part ? `${part} wrong` : part;
}

export function judgement({ line, index, key }: Step, reader: Reader): HTMLElement {
  const part = (name: "context" | "subject" | "result"): HTMLElement => element("span", classOf(name, line), ...reader.withNames(line[name]));
  const context = line.context ? [part("context"), " ⊢ "] : [];
  const result = line.relation ? [` ${line.relation}\u00a0`, part("result")] : [];
  const made = element("span", `judgement ${classOf("whole", line)}`, ...context, part("subject"), ...result);
  Object.assign(made.dataset, { line: String(index), step: key });
  return made;
}

export function conditions({ line }: Step, reader: Reader): HTMLElement[] {
  return line.conditions.map(([text, holds]) => element("div", holds ? "condition" : "condition wrong", ...reader.withNames(holds ? text : `${text} ✗`)));
}

export function ruleLabel(line: ExcerptLine): string {
  return (line.rule === "?" ? "" : line.rule) + (line.error === null ? "" : " ✗");
}

/** `control` keeps the keyboard's focus when the view is drawn again. */
export function named<T extends HTMLElement>(control: T, name: string, step: Step): T {
  Object.assign(control.dataset, { control: `${name} ${step.key}`, line: String(step.index) });
  return control;
}
