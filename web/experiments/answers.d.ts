// What dcc_core/bridge/experiments.py answers.

export type Outcome = "corrected" | "refused" | "miscorrected";

type Measured<Name extends string> = Record<Name | `${Name}_${"rate" | "low" | "high"}`, number>;

/** The block code's exact share of recovered frames, at one pair of probabilities. */
export interface BlockCodePoint {
  probability: number;
  loss: number;
  block_code_rate: number;
}

type OfWords = { channel: string; degree: number; count: number };
type OfFrames = BlockCodePoint & { scalars: number } & Measured<"wrong_scalars">;

/** A row has the columns of words or those of frames, as its report's `unit` says. */
export type Row = { algorithm: string; trials: number } & Measured<Outcome> & OfWords & OfFrames;

export type Axis = "count" | "degree" | "probability" | "loss";

/** What suits the code, by name. */
export interface Offers {
  algorithms: string[];
  channels: string[];
  /** The decoders that each kind of run starts with. */
  forWords: string[];
  forFrames: string[];
}

export interface Plan {
  /** The code in a line of plain text. */
  code: string;
  tau: number | null;
  /** What one trial sends. */
  unit: "word" | "frame";
  erasures: number;
  ticks: number;
  dead: number[];
  lying: number[];
  budget: number | null;
  trials: number;
  seed: number;
  /** The number of words or frames to send. */
  total: number;
  /** The columns of the rows that have more than one value. */
  varying: Axis[];
  /** Sentences to read before the run, such as that its start will be slow. */
  notes: string[];
  command: string;
}

export interface Report extends Plan {
  done: number;
  rows: Row[];
  /** More points of the block code's curve, between those of the rows. */
  blockCode: BlockCodePoint[];
  /** Sent back with the next call, which goes on from it. */
  checkpoint: string;
  csv: string;
}
