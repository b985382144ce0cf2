// Watching long work on the server.
import * as api from "./api.js";
import { button, el, fill } from "./dom.js";
import { pause } from "./timing.js";
import { t } from "./words.js";

const LOOK_MILLISECONDS = 150;

/**
 * Shows a job's progress in `place`. Gives its result, which is missing if it was cancelled.
 * @param {string} job its key
 * @param {Element} place
 * @param {string} words
 */
export async function watch(job, place, words) {
  const progress = el("progress", { "aria-label": t("progress") });
  const stop = button(t("cancel"), () => cancel(job));
  const line = el("div.actions", {}, el("span", {}, words), progress, stop);
  fill(place, line);
  try {
    for (;;) {
      const state = await api.get("job", { job });
      if (state.result || state.cancelled) return state.result;
      if (state.total) Object.assign(progress, { max: state.total, value: state.done });
      await pause(LOOK_MILLISECONDS);
    }
  } finally {
    line.remove();
  }
}

/** @param {string} job */
export const cancel = (job) => api.post("cancel", { job }).catch(() => {});
