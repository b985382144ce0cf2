// The message at the foot of the page. It belongs to one view, and does not follow the owner.
import { el, fill, find, iconButton } from "./dom.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */

/**
 * @typedef {object} Message
 * @property {Child} content
 * @property {Child} [action]
 * @property {string[]} [warnings] those that its content has
 */

const place = find("#status");
let current = "";
/** @type {(Message & {told: number}) | null} */
let standing = null;
/** @type {Map<string, Message | null>} by view, for when the owner comes back to it */
const held = new Map();

/** The view that is showing: a disk's name, or the address of any other. */
export const here = () => current;

export function hush() {
  standing = null;
  fill(place);
}

/** @param {Message} message */
export function say(message) {
  standing = { ...message, told: Date.now() };
  const close = iconButton("close", t("close"), hush);
  fill(place, el("div.message", {}, el("div.words", {}, message.content), message.action, close));
}

/** @param {Child} content */
export const tell = (content) => say({ content });

/**
 * @param {string} view
 * @param {Message | null} message
 */
export const holdFor = (view, message) => held.set(view, message);

/** @param {string} view */
export function enter(view) {
  if (view === current) return;
  current = view;
  const message = held.get(view);
  held.delete(view);
  if (message) say(message);
  else hush();
}

/**
 * The warnings that came while an action was already waiting, and so cannot have been read.
 * @param {number} asked when that action was
 */
export const unreadSince = (asked) =>
  (standing && standing.told >= asked && standing.warnings) || [];
