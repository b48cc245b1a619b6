/** Why a call failed. The message is a sentence fit to show. */
export class EngineError extends Error {
  /** @param {import("./protocol.js").Failure} failure */
  constructor({ kind, message, position = null, length = null, parameter = null }) {
    super(message);
    this.name = "EngineError";
    this.kind = kind;
    /** Where the mistake starts in the text, in code points. */
    this.position = position;
    this.length = length;
    this.parameter = parameter;
  }
}

export function cancellation() {
  return new DOMException("The call was cancelled.", "AbortError");
}

/** @param {unknown} error */
export function isCancelled(error) {
  return error instanceof DOMException && error.name === "AbortError";
}
