// What dcc_core/bridge/stream answers.

export type Outcome = "right" | "wrong" | "lost";
/** The text is sent in three ways: with the code, with a block code, and with no code. */
export type Way = "code" | "block" | "none";

export interface Description {
  latex: string;
  q: number;
  n: number;
  k: number;
  algorithm: string;
  algorithms: string[];
  /** The ticks of one sending of the text. */
  length: number;
  note: string | null;
}

export interface Decided {
  time: number;
  outcome: Outcome;
  /** Null for a tick that only empties the registers. */
  ways: Record<Way, { outcome: Outcome; text: [string, Outcome][] }> | null;
}

/** One tick arrives, and the decoder decides any number of earlier ones. */
export interface StreamEvent {
  time: number;
  scalars: (number | null)[];
  wrong: number[];
  decided: Decided[];
  isLast: boolean;
}
