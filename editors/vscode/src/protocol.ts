// The server's own requests. docs/protocol.md describes them.
import { RequestType } from "vscode-languageclient/node";
import type { Diagnostic, Range, TextDocumentIdentifier } from "vscode-languageclient/node";
import type { Kind } from "./messages";

export const LANGUAGES = ["tfae", "trfae", "tafae", "stfae", "ptfae", "tifae", "flang"];

export interface Params {
  textDocument: TextDocumentIdentifier;
  range?: Range | null;
  kind?: Kind;
  format?: "html" | "latex";
  width?: number;
}

export interface Derivation {
  content: string;
  steps: { range: Range }[];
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

export const derivation = new RequestType<Params, Derivation | null, void>("tfae/derivation");
export const run = new RequestType<Params, Ran | null, void>("tfae/run");
export const typeOfSelection = new RequestType<Params, Typed | null, void>("tfae/typeOfSelection");
export const explain = new RequestType<{ code: string }, string | null, void>("tfae/explain");
