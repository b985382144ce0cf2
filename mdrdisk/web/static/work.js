// The work that takes long. It is shown at the foot of the page, whatever else is in view.
import { button, el, find } from "./dom.js";
import * as jobs from "./jobs.js";
import { entries, kindOf, whenQueueChanges } from "./queue.js";
import { redraw } from "./redraw.js";
import { PATIENCE } from "./timing.js";
import { t } from "./words.js";

/** @import { Entry } from "./queue.js" */
/** @import { JobState } from "./types.js" */

const place = find("#work");

/** @param {JobState | undefined} state */
export function progressBar(state) {
  const share = state?.total ? { max: state.total, value: state.done } : {};
  return el("progress", { "aria-label": t("progress"), ...share });
}

/** @param {Entry} entry */
function line(entry) {
  const [{ working, canCancel }, { values, progress }] = [kindOf(entry), entry];
  const isSlow = progress || Date.now() - Number(values.asked) >= PATIENCE;
  const stop = canCancel && progress && button(t("cancel"), () => jobs.cancel(values.ticket));
  const words = isSlow && working && el("span", {}, working(values));
  return (
    words && el("div.actions", { "data-key": values.asked }, words, progressBar(progress), stop)
  );
}

export function showWork() {
  let timer = 0;
  function draw() {
    place.hidden = !redraw(place, entries.map(line)).firstChild;
    clearTimeout(timer);
    if (entries.length) timer = setTimeout(draw, PATIENCE / 2);
  }
  place.setAttribute("aria-label", t("progress"));
  whenQueueChanges(draw);
}
