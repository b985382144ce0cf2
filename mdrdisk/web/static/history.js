// A disk's Undo and Redo buttons.
import { take } from "./announcing.js";
import { REPEATS } from "./clicks.js";
import { button, el, icon } from "./dom.js";
import { changesTo } from "./queue.js";
import { labelFor, named } from "./steps.js";
import { t } from "./words.js";

/** @import { Way } from "./steps.js" */
/** @import { Outline } from "./types.js" */

/**
 * While changes wait their turn, nobody knows yet which step will be next, so no button names one.
 * @param {Outline & {seen?: string}} disk
 */
export function historyButtons(disk) {
  const waiting = changesTo(disk);
  const undoings = waiting.filter(({ request }) => request === "undo");
  return /** @type {Way[]} */ (["undo", "redo"]).map((way) => {
    const step = waiting.length ? null : disk.steps[way];
    const mayHaveOne = way === "undo" ? waiting.length > 0 : undoings.length > 0;
    const title = step ? t("wayAndStep", { way: t(way), step: named(step) }) : t(way);
    const properties = { ...REPEATS, "data-control": way, disabled: !step && !mayHaveOne };
    const label = el("span.label", {}, step ? labelFor(way, step) : t(way));
    return button([icon(way), label], () => take(disk, step, way), "step", {
      ...properties,
      title,
    });
  });
}
