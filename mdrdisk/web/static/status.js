// What the last change did, with Undo beside it.
import * as api from "./api.js";
import { button, el, errorBox, fill, find, iconButton, list } from "./dom.js";
import { refusalOf } from "./refusals.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */
/** @import { Changed, Disk } from "./types.js" */

const place = find("#status");
/** @type {((disk: Disk) => void)[]} */
const listeners = [];

/** @param {(disk: Disk) => void} listener it is shown each disk as it is after a change */
export function whenChanged(listener) {
  listeners.push(listener);
}

/** @param {Disk} disk */
export function publish(disk) {
  for (const listener of listeners) listener(disk);
}

/**
 * @param {Child} content
 * @param {Child} [action]
 */
export function tell(content, action) {
  const close = iconButton("close", t("close"), () => fill(place));
  fill(place, el("div.message", {}, el("div.words", {}, content), action, close));
}

/**
 * @param {string | false} words false if nothing has changed
 * @param {Changed} answer
 * @param {boolean} redo whether the change was itself an undo
 */
export function announce(words, answer, redo = false) {
  const { name, version } = answer.disk;
  async function undo() {
    try {
      const again = await api.post("undo", { disk: name, version, redo: redo ? "yes" : "" });
      announce(t(redo ? "redone" : "undone"), again, !redo);
      find(".undo", place).focus();
    } catch (error) {
      tell(errorBox(refusalOf(error)));
    }
  }
  const replaced = answer.gone.map((what) => t("replaced", { what }));
  const details = list([...(answer.done ?? []), ...replaced, ...answer.notes], "notes");
  const opposite = button(t(redo ? "redo" : "undo"), undo, "undo");
  if (words) tell([el("strong", {}, words), details], opposite);
  else fill(place);
  publish(answer.disk);
}
