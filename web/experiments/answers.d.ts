// What dcc_core/bridge/experiments.py answers.

export type Outcome = "corrected" | "refused" | "miscorrected";

export type Row = {
  channel: string;
  degree: number;
  count: number;
  algorithm: string;
  trials: number;
} & Record<Outcome | `${Outcome}_${"rate" | "low" | "high"}`, number>;

export interface Plan {
  /** The code in a line of plain text. */
  code: string;
  tau: number;
  erasures: number;
  trials: number;
  seed: number;
  /** The number of words to send. */
  total: number;
  /** The columns of the rows that have more than one value. */
  varying: string[];
  command: string;
}

export interface Report extends Plan {
  done: number;
  rows: Row[];
  /** Sent back with the next call, which goes on from it. */
  checkpoint: string;
  csv: string;
}
