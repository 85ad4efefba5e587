// What the extension and the derivation panel say to each other.

export type Kind = "typing" | "evaluation";

export type ToPanel =
  | { type: "tree"; kind: Kind; page: string }
  | { type: "notice"; kind: Kind; text: string };

export type FromPanel =
  | { type: "ready" }
  | { type: "point"; step: number | null }
  | { type: "kind"; kind: Kind }
  | { type: "copy" };
