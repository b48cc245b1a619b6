// The messages between the page and the worker. One call is under way at a time.

export interface Progress {
  done: number;
  total: number;
  detail: any;
}

export interface Failure {
  kind: "invalid-input" | "memory" | "internal" | "crashed" | "unavailable";
  message: string;
  position?: number | null;
  length?: number | null;
  parameter?: string | null;
  traceback?: string;
}

export interface ToWorker {
  /** The module of dcc_core.bridge whose `answer` takes the request. */
  door: "worker" | "console";
  /** A command and its parameters, as JSON. */
  request: string;
  inputs: Blob[];
  sympy: boolean;
}

export type FromWorker =
  | { type: "loading"; fraction: number; message: string }
  | { type: "resuming" }
  | { type: "ready" }
  | { type: "failed"; message: string }
  | { type: "progress"; progress: Progress }
  | { type: "answer"; result?: any; error?: Failure; files: File[] }
  | { type: "crashed" };
