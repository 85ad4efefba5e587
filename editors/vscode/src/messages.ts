// What the extension and the derivation panel say to each other.
import type { Excerpt, TreeWindow } from "../../web/generated/engine";

export type Kind = "typing" | "evaluation";

export type ToPanel =
  | { type: "refresh"; kind: Kind; change: "opened" | "edited" | "moved" }
  /** With neither an excerpt nor a reason, the request was overtaken. */
  | { type: "answer"; id: number; excerpt?: Excerpt; reason?: string };

export type FromPanel =
  | { type: "ready" }
  | { type: "ask"; id: number; window: TreeWindow }
  | { type: "point"; line: number | null }
  | { type: "select"; line: number }
  | { type: "kind"; kind: Kind }
  | { type: "copy" };
