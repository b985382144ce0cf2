// Waiting, and doing something again and again.

export const PATIENCE = 400; // milliseconds, until a wait is shown as one

/** How often the page looks for what something else has changed. */
export const LOOK_MILLISECONDS = 2000;

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * The next turn waits for the last, so slow answers never pile up.
 * @param {number} milliseconds
 * @param {() => Promise<unknown>} work
 */
export async function repeat(milliseconds, work) {
  for (;;) {
    await pause(milliseconds);
    await work();
  }
}
