// What the server would not do, and why. Any other error is a fault in the page.

/** @import { Refusal, Told } from "./types.js" */

export class RefusedError extends Error {
  /** @param {Refusal} refusal */
  constructor(refusal) {
    super(refusal.cause);
    this.refusal = refusal;
  }
}

/** @param {unknown} error it is thrown again if it is no refusal */
export function refusalOf(error) {
  if (error instanceof RefusedError) return error.refusal;
  throw error;
}

/**
 * @param {Told} answer
 * @param {RegExp} codes
 */
export const notesCoded = ({ notes, coded_notes }, codes) =>
  notes.filter((_, n) => codes.test(coded_notes[n].code));
