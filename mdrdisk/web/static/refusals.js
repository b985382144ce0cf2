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

/** @param {Refusal} refusal */
export const inOneLine = ({ cause, remedy }) => (remedy ? `${cause}. ${remedy}` : cause);

/**
 * The files that were left out, each with its reason; and the other notes.
 * @param {Told & {skipped: Refusal[]}} answer
 */
export function sorted({ skipped, notes, coded_notes }) {
  const passedOver = notes.filter((_, n) => coded_notes[n].code.startsWith("passed-over."));
  const others = notes.filter((note) => !passedOver.includes(note));
  return { left: [...skipped.map(inOneLine), ...passedOver], others };
}
