// How a student has done on each topic, and which mistakes they have made. It is kept beside their work.
import { attempt } from "./store";

const KEY = "tfae.progress";
export const LEVELS = [1, 2, 3];
/** After so many that were right at the first try, the next level is offered. */
const ENOUGH = 3;
const MOST_MISTAKES = 8;

interface Score {
  asked: number;
  right: number;
}

interface Progress {
  /** By a topic and a level, as `join 2`. */
  scores: Record<string, Score | undefined>;
  levels: Record<string, number | undefined>;
  /** The latest last. */
  mistakes: string[];
}

function load(): Progress {
  const stored = attempt(() => JSON.parse(localStorage.getItem(KEY) ?? "") as Partial<Progress> | null);
  return { scores: {}, levels: {}, mistakes: [], ...stored };
}

/** It reads just before it writes, so that what another tab has added stays. */
function change(edit: (progress: Progress) => void): void {
  const progress = load();
  edit(progress);
  attempt(() => { localStorage.setItem(KEY, JSON.stringify(progress)); });
}

export function score(topic: string, level: number): Score {
  return load().scores[`${topic} ${String(level)}`] ?? { asked: 0, right: 0 };
}

export function summary(topic: string, level: number): string {
  const { asked, right } = score(topic, level);
  return `${String(right)} of ${String(asked)} right at the first try`;
}

export function levelOf(topic: string): number {
  return load().levels[topic] ?? (topic === "exam" ? 2 : 1);
}

export function isReadyForMore(topic: string, level: number): boolean {
  return LEVELS.includes(level + 1) && score(topic, level).right >= ENOUGH;
}

export function mistakes(): string[] {
  return load().mistakes;
}

export function chooseLevel(topic: string, level: number): void {
  change((it) => { it.levels[topic] = level; });
}

export function noteFirstTry(topic: string, level: number, isRight: boolean): void {
  const { asked, right } = score(topic, level);
  change((it) => { it.scores[`${topic} ${String(level)}`] = { asked: asked + 1, right: right + Number(isRight) }; });
}

export function noteMistakes(made: string[]): void {
  change((it) => { it.mistakes = [...it.mistakes.filter((old) => !made.includes(old)), ...new Set(made)].slice(-MOST_MISTAKES); });
}
