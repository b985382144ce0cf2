// The message at the foot of the page, and who has to know that a disk has changed.
import { el, fill, find, iconButton } from "./dom.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */
/** @import { Disk } from "./types.js" */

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

export const standingMessage = () => place.firstChild;

export const hush = () => fill(place);

/**
 * @param {Child} content
 * @param {Child} [action]
 */
export function tell(content, action) {
  const close = iconButton("close", t("close"), hush);
  fill(place, el("div.message", {}, el("div.words", {}, content), action, close));
}
