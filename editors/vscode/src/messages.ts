// What the extension and the derivation panel say to each other.

export type Kind = "typing" | "evaluation";

export type ToPanel =
  | { type: "tree"; kind: Kind; style: string; body: string }
  | { type: "notice"; kind: Kind; text: string };

export type FromPanel =
  | { type: "width"; columns: number }
  | { type: "point"; step: number | null }
  | { type: "kind"; kind: Kind }
  | { type: "copy" };
