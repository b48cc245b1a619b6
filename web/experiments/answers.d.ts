// The types of the answers that dcc_core/bridge/experiments.py sends to the page.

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

/** The names of the channels and decoders that apply to the code. */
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
  /** The settings that take more than one value in this run. */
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
  /** The page sends this back with its next call, and the run continues from it. */
  checkpoint: string;
  csv: string;
}
