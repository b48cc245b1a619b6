/** What dcc_core/bridge/encoder/commands.py answers. */

import type { Cell } from "../workbench/answers.js";

export interface Circuit {
  /** By input, then delay, then output. */
  taps: number[][][];
  /** By input, then delay: what is multiplied into that register's own input. */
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
  /** The cells of the encoder that is shown. It is minimal if they are as many as the degree. */
  cells: number;
  notes: string[];
  registers: [length: number, count: number][];
  hasAlpha: boolean;
  /** Null if it is too large to draw. */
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
  /** Null if all is settled, or the page has no larger budget. */
  nextEffort: number | null;
  /** The code whose first differing entry is larger ranks higher. */
  merit: number[];
}
