/** The types of the answers that dcc_core/bridge/encoder/commands.py sends to the page. */

import type { Cell } from "../workbench/answers.js";

export interface Circuit {
  /** The gain of each tap, indexed by input, then delay, then output. */
  taps: number[][][];
  /** The gain with which each cell is fed back into its register, indexed by input, then delay. */
  feedback: number[][];
  /** Whether the inputs are the Workbench's message, rather than a single 1. */
  ownMessage: boolean;
  /** Whether the Workbench encodes with this matrix too. */
  sameEncoder: boolean;
  fault: string | null;
  /** The power of z at the first tick. */
  start: number;
  inputs: number[][];
  /** What enters each register: the input plus the feedback. */
  entering: number[][];
  outputs: number[][];
  /** Whether the stream goes on after the last tick. */
  cut: boolean;
}

export interface Encoder {
  latex: string;
  name: string;
  q: number;
  p: number;
  n: number;
  k: number;
  degree: number;
  /** The number of cells in the encoder that is shown. A minimal one has as many as the degree. */
  cells: number;
  notes: string[];
  registers: [length: number, count: number][];
  hasAlpha: boolean;
  /** It is null if the circuit is too large to draw. */
  circuit: Circuit | null;
}

export interface Distances {
  name: string;
  alpha: (Cell & { whole: string }) | null;
  degree: number;
  /** Bounds on the free distance. */
  lower: number;
  upper: number;
  singleton: number;
  witness: Cell[];
  witnessIsCut: boolean;
  witnessText: string;
  /** The first column distances. The later ones are at least `laterColumns`. */
  columns: number[];
  laterColumns: number;
  columnBounds: number[];
  /**
   * The effort for a longer search. It is null if all is exact, or at the page's largest budget.
   */
  nextEffort: number | null;
  /** The sort key. Of two codes, the one whose first differing entry is larger ranks higher. */
  merit: number[];
}
