// Saying what a change did, and going back and forth through a disk's history.
import * as api from "./api.js";
import { ask } from "./ask.js";
import { button, el, errorBox, icon, list, weighed } from "./dom.js";
import { refusalOf } from "./refusals.js";
import * as shelf from "./shelf.js";
import { hush, publish, tell } from "./status.js";
import { has, t } from "./words.js";

/** @import { Changed, Outline, Step } from "./types.js" */
/** @typedef {"undo" | "redo"} Way */

const MOST_NAMES = 2;
/** @type {Record<Way, Way>} */
const OPPOSITE = { undo: "redo", redo: "undo" };
// These may change other disks too.
const OF_A_STICK = ["pack", "put"];

/** @param {Step} step */
function named({ verb, names }) {
  const what = t(has(`step.${verb}`) ? `step.${verb}` : "step.other");
  if (verb === "mvdisk" || !names.length) return what;
  const few = names.slice(0, MOST_NAMES).map((name) => t("quoted", { name }));
  const songs = names.length > MOST_NAMES ? t("songs", { n: names.length }) : few.join(", ");
  return t("stepWith", { what, songs });
}

/**
 * Going back past a change that something else made could lose a recording, so that is asked.
 * @param {string} disk
 * @param {Step} step
 * @param {Way} way
 */
async function send(disk, step, way) {
  const values = { disk, step: step.id, redo: way === "redo" ? "yes" : "" };
  if (way === "undo" && OF_A_STICK.includes(step.verb)) {
    if (!(await ask(named(step), t("aboutUndoStick"), [["yes", t("undo"), "danger"]]))) return;
  }
  try {
    return await api.post("undo", values);
  } catch (error) {
    if (refusalOf(error).code !== "changed-since") throw error;
    const answer = [["yes", t("undoAnyway"), "danger"]];
    if (!(await ask(t("changedSince"), t("aboutUndoAnyway"), answer))) return;
    return api.post("undo", { ...values, force: "yes" });
  }
}

/**
 * @param {string} disk
 * @param {Step} step
 * @param {Way} way
 */
async function take(disk, step, way) {
  const answer = await send(disk, step, way);
  if (!answer) return;
  const words = t(way === "undo" ? "undone" : "redone", { step: named(step) });
  await announce(words, answer, OPPOSITE[way], OF_A_STICK.includes(step.verb));
}

/**
 * For a disk that may not be in view, so a refusal shows at the foot of the page.
 * @param {string} disk
 * @param {Step} step
 * @param {Way} way
 */
export const takeFromAfar = (disk, step, way = "undo") =>
  take(disk, step, way).catch((error) => tell(errorBox(refusalOf(error))));

/**
 * @param {string | false} words false if nothing has changed
 * @param {Changed} answer
 * @param {Way} way that takes it back
 * @param {boolean} hasOthers whether other disks may have changed too
 */
export async function announce(words, answer, way = "undo", hasOthers = false) {
  const { name, steps } = answer.outline;
  const step = steps[way];
  /** @param {Step} step */
  async function goBack(step) {
    await takeFromAfar(name, step, way);
    document.querySelector("#status .undo")?.closest("button")?.focus();
  }
  const replaced = answer.gone.map((what) => t("replaced", { what }));
  const details = list(
    [...answer.done, ...replaced, ...weighed(answer.notes, answer.grave)],
    "notes",
  );
  const back = step && button(t(way), () => goBack(step), "undo");
  if (words) tell([el("strong", {}, words), details], back);
  else hush();
  if (answer.disk && shelf.has(name) && !hasOthers) return publish(answer.disk);
  await shelf.reveal(name);
}

/**
 * @param {Outline} disk
 * @param {(work: () => Promise<unknown>) => Promise<unknown>} attempt which shows a refusal
 */
export function historyButtons({ name, steps }, attempt) {
  return /** @type {Way[]} */ (["undo", "redo"]).map((way) => {
    const step = steps[way];
    const label = step ? t("wayAndStep", { way: t(way), step: named(step) }) : t(way);
    async function go() {
      if (step) await attempt(() => take(name, step, way));
      const buttons = [way, OPPOSITE[way]].map((each) => `[data-control="${each}"]:enabled`);
      const next = document.querySelector(buttons[0]) ?? document.querySelector(buttons[1]);
      next?.closest("button")?.focus();
    }
    const properties = { "data-control": way, disabled: !step, title: label };
    return button([icon(way), el("span", {}, label)], go, "step", properties);
  });
}
