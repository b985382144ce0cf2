// Starting work on the server, and following it to its end.
import * as api from "./api.js";

/** @import { Answers, JobState } from "./types.js" */

/**
 * The server keeps each request waiting for a moment, so there is no need to pause between them.
 * @param {string} ticket
 * @param {JobState} state
 * @param {(state: JobState) => void} onProgress
 */
async function toTheEnd(ticket, state, onProgress) {
  while (!("result" in state || state.cancelled)) {
    onProgress(state);
    state = await api.get("job", { ticket });
  }
  return state.result;
}

/**
 * Gives the result, which is missing if the job was cancelled. A known ticket starts nothing anew.
 * @template {keyof Answers} Name
 * @param {Name} request
 * @param {api.Values & {ticket: string}} values
 * @param {(state: JobState) => void} onProgress
 */
export async function run(request, values, onProgress = () => {}) {
  const first = /** @type {JobState} */ (await api.post(request, values));
  return /** @type {Answers[Name] | undefined} */ (
    await toTheEnd(values.ticket, first, onProgress)
  );
}

/** @param {string} ticket of a job that has been started */
export const follow = (ticket) => toTheEnd(ticket, {}, () => {});

export const newTicket = () => crypto.randomUUID();

/** @param {string} ticket */
export const cancel = (ticket) => api.mention("cancel", { ticket });
