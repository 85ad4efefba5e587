// What the engine is asked, and what it answers. Offsets count UTF-16 units, as CodeMirror does.

export interface Span {
  from: number;
  to: number;
}

export interface Program {
  /** A language, or `worksheet`. A leading comment may name another, or a sum. */
  language: string;
  text: string;
}

export type Edit = Span & { insert: string };
export type Problem = Span & { severity: "error" | "warning" | "hint"; code: string; message: string };

export interface Hint {
  at: number;
  label: string;
}

export interface Answers {
  check: { diagnostics: Problem[]; hints: Hint[] };
  colours: (Span & { category: string })[];
  values: Hint[];
  hover: (Span & { parts: { kind: "code" | "prose"; text: string }[] }) | null;
  definition: Span | null;
  completions: (Span & { items: { label: string; detail: string | null; snippet: string | null; fits: boolean }[] }) | null;
  actions: { title: string; edits: Edit[] }[];
  canSearch: boolean;
  search: { summary: string; edits: Edit[] };
  format: Edit[];
  run: { output: string; outcome: { result: string } | { error: Problem } };
  explain: string | null;
  derive: { content: string; steps: Span[] };
}

export interface Details {
  explain: string;
  derive: { evaluates: boolean; whole: boolean; latex: boolean; notation: string };
}

export type Request = Program & Span & { question: string | Partial<Details> };
export type Reply = { Ok: unknown } | { Err: string };
