// The server's own requests. docs/protocol.md describes them.
import { RequestType, ResponseError } from "vscode-languageclient/node";
import type { Diagnostic, Position, Range, TextDocumentIdentifier } from "vscode-languageclient/node";
import type { Excerpt, TreeWindow } from "../../web/generated/engine";
import type { Kind } from "./messages";

export const LANGUAGES = ["tfae", "trfae", "tafae", "stfae", "ptfae", "tifae", "flang"];
export const WORKSHEET = "tfae-derivation";

/** What lenses and code actions carry. */
export const RUN = "tfae.server.run";
export const DERIVE = "tfae.server.derive";
export const APPLY = "tfae.server.apply";
export const SEARCH = "tfae.server.counterexample";

export interface Params {
  textDocument: TextDocumentIdentifier;
  range?: Range | null;
  position?: Position;
  unchecked?: boolean;
  kind?: Kind;
  format?: "latex";
  notation?: string;
  window?: TreeWindow;
  cursor?: Position;
}

interface Excerpted {
  excerpt: Excerpt;
  ranges: (Range | null)[];
}

interface Ran {
  output: string;
  result: string | null;
  error: Diagnostic | null;
}

interface Typed {
  range: Range;
  type: string;
}

export const derivation = new RequestType<Params, { content: string } | null, void>("tfae/derivation");
export const excerpt = new RequestType<Params, Excerpted | null, void>("tfae/excerpt");
export const run = new RequestType<Params, Ran | null, void>("tfae/run");
export const typeOfSelection = new RequestType<Params, Typed | null, void>("tfae/typeOfSelection");
export const explain = new RequestType<{ code: string }, string | null, void>("tfae/explain");

/** Whether a request was refused for type errors alone. */
export function canRunUnchecked(error: unknown): boolean {
  const data = error instanceof ResponseError ? (error.data as { canRunUnchecked?: boolean } | undefined) : undefined;
  return data?.canRunUnchecked === true;
}

/** Whether a request ended because the user cancelled it, or typed. */
export function isOvertaken(error: unknown): boolean {
  const [cancelled, contentModified] = [-32800, -32801];
  return error instanceof ResponseError && [cancelled, contentModified].includes(error.code);
}
