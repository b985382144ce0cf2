// Waiting, and doing something again and again.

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
