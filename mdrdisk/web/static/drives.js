// The drives that are plugged in, as they come and go.
import { listLink } from "./addresses.js";
import * as api from "./api.js";
import { el, icon } from "./dom.js";
import { redraw } from "./redraw.js";
import { refusalOf } from "./refusals.js";
import { repeat } from "./timing.js";
import { size, t } from "./words.js";

/** @import { Drive } from "./types.js" */

const LOOK_MILLISECONDS = 1500;
/** @type {Drive[]} */
export let drives = [];
/** why the system would not list them */
export let whyNone = "";
/** @type {((gone: Drive[]) => void)[]} */
const listeners = [];
const cards = el("ul.cards");
let current = "";

/** @param {(gone: Drive[]) => void} listener */
export function whenDrivesChange(listener) {
  listeners.push(listener);
}

/** @param {string} key */
export const driveOf = (key) => drives.find((drive) => drive.key === key);

/** @param {Drive} drive */
export function roomOn({ size: total, free, isFloppy }) {
  if (isFloppy) return t("floppyDrive");
  if (total === null) return t("reading");
  return free === null ? size(total) : t("freeOf", { free: size(free), size: size(total) });
}

/**
 * @param {string} key
 * @param {string} title
 * @param {string} details
 * @param {boolean} hasProblem
 */
function card(key, title, details, hasProblem) {
  const picture = icon(key ? (driveOf(key)?.isFloppy ? "floppy" : "stick") : "folder");
  const warning = hasProblem && el("span.tag.warn", {}, t("notUsable"));
  const words = el("span", {}, el("strong", {}, title), el("small", {}, details), warning);
  const properties = { href: listLink(key), "aria-current": key === current && "true" };
  return el(
    "li",
    { "data-key": key },
    el("a.card.drive", { ...properties, "data-key": key }, picture, words),
  );
}

function draw() {
  const others = drives.map((each) =>
    card(each.key, each.title, roomOn(each), each.isStick && !!each.problem),
  );
  redraw(cards, others.length > 0 && [card("", api.setup.place, t("onComputer"), false), others]);
}

/** @param {string} key of the place whose disks are listed */
export function mark(key) {
  current = key;
  draw();
}

async function update() {
  const before = drives;
  try {
    ({ drives } = await api.get("drives"));
    whyNone = "";
  } catch (error) {
    whyNone = refusalOf(error).cause;
  }
  if (JSON.stringify(drives) === JSON.stringify(before)) return;
  draw();
  for (const listener of listeners) listener(before.filter(({ key }) => !driveOf(key)));
}

/** Nothing but a drive's own view waits for this. */
export const firstListing = update();
firstListing.then(() => repeat(LOOK_MILLISECONDS, async () => document.hidden || update()));

/** @param {string} key from now on, requests may name this drive */
export async function choose(key) {
  await firstListing;
  await api.post("choose", { drive: key });
}

export const driveList = () =>
  el("section.drives", { "aria-label": t("drives"), "aria-live": "polite" }, cards);
