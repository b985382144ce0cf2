// What the last change did, with Undo beside it.
import * as api from "./api.js";
import { button, el, errorBox, fill, find, iconButton, list } from "./dom.js";
import { refusalOf } from "./refusals.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */
/** @import { Added, Changed, Disk } from "./types.js" */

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
 * @param {string} words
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
  tell([el("strong", {}, words), details], button(t(redo ? "redo" : "undo"), undo, "undo"));
  publish(answer.disk);
}

/** @param {Added} answer */
export function announceAdded(answer) {
  const { title, number } = answer.added[0];
  const n = answer.added.length;
  const disk = answer.disk.name;
  const one = () => t("addedOne", { title: title || t("untitled"), number, disk });
  announce(n === 1 ? one() : t("addedMany", { n, disk }), answer);
}
