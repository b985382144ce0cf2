// The list of the disks in the served folder, or on the stick that was picked.

import { go, linkTo, listLink, placeOf } from "./addresses.js";
import * as api from "./api.js";
import { describe, forgetAll, watch } from "./cards.js";
import { button, el, fill, icon } from "./dom.js";
import * as drives from "./drives.js";
import { carries, dropTarget, hasFiles } from "./files.js";
import { matches, searchBox } from "./search.js";
import { whenChanged } from "./status.js";
import { t } from "./words.js";

/** @import { Glimpse, Outline, Step } from "./types.js" */

/**
 * What the list's controls do. The modules that do it need the list in turn.
 * @typedef {object} Actions
 * @property {() => unknown} newDisk
 * @property {(disk: string, event: DragEvent) => unknown} dropOn
 * @property {(disk: string, step: Step) => unknown} bringBack
 */

/** @type {Actions} */
let actions;

export const SONG = "application/x-mdrdisk-song";
/** @type {string | null} null until the first list has come */
export let place = null;
/** @type {Glimpse[]} */
export let disks = [];
/** @type {Map<string, Glimpse[]>} of each place that has been listed */
const lists = new Map();

const cards = el("ul.cards");
const deleted = el("div.deleted");
const heading = el("h2", {}, t("disks"));
const listing = el("div.stack.listing");
const make = el("span");
const search = searchBox(cards, () => place ?? "");
/** @type {Map<string | null, HTMLElement>} */
const byName = new Map();
/** @type {string | null} */
let chosen = null;

/** @param {Glimpse} disk */
function cardFor(disk) {
  const card = el("a.card", {
    href: linkTo(disk.name),
    "data-disk": disk.name,
    draggable: "false",
  });
  dropTarget(
    card,
    (event) => hasFiles(event) || (carries(event, SONG) && disk.name !== chosen),
    (event) => actions.dropOn(disk.name, event),
  );
  byName.set(disk.name, card);
  watch(card, disk);
  return el("li", {}, card);
}

/** @param {Outline} disk */
function deletedLine({ name, label, steps: { undo } }) {
  if (!undo) return null;
  const back = () => actions.bringBack(name, undo);
  const properties = { "aria-label": `${t("bringBack")}: ${label}` };
  return el("div.line", {}, el("span", {}, label), button(t("bringBack"), back, "", properties));
}

/**
 * @param {Glimpse[]} listed
 * @param {Outline[]} gone
 */
function draw(listed, gone) {
  disks = listed;
  const summary = el("summary", {}, t("deletedDisks"));
  const lines = gone.map(deletedLine);
  fill(deleted, lines.length > 0 && el("details", { open: !disks.length }, summary, lines));
  forgetAll();
  byName.clear();
  fill(cards, disks.map(cardFor));
  choose(chosen);
}

export async function refresh(drive = place ?? "") {
  const answer = await api.look("disks", { drive });
  lists.set(drive, answer.disks);
  if (drive === place) draw(answer.disks, answer.deleted);
}

/** @param {string} key */
export async function enter(key) {
  if (key === place && lists.has(key)) return;
  api.lookAway();
  place = key;
  lists.delete(key);
  drives.mark(key);
  draw([], []);
  search.value = "";
  search.dispatchEvent(new Event("input"));
  make.hidden = Boolean(key);
  if (key) await drives.choose(key);
  const drive = drives.driveOf(key);
  fill(heading, drive ? t("disksOn", { drive: drive.title }) : t("disks"));
  listing.hidden = Boolean(drive?.isFloppy);
  if (!drive?.isFloppy) await refresh(key);
}

drives.whenDrivesChange((gone) => {
  for (const { key } of gone) lists.delete(key);
});

/**
 * Lists the disks again, and shows this one if it is still among them.
 * @param {string} name
 */
export async function reveal(name) {
  await refresh(placeOf(name));
  go(has(name) ? linkTo(name) : listLink(placeOf(name)));
}

/** Those of the served folder, and of each stick that has been looked at. */
export const everyDisk = () => [...lists.values()].flat();

/** @param {string} name */
export const has = (name) => everyDisk().some((disk) => disk.name === name);

/** @param {string | null} name */
export function choose(name) {
  byName.get(chosen)?.removeAttribute("aria-current");
  chosen = name;
  byName.get(name)?.setAttribute("aria-current", "page");
}

whenChanged((changed) => {
  const disk = disks.find(({ name }) => name === changed.name);
  const card = byName.get(changed.name);
  if (!disk || !card) return;
  const { instrument, free, total, songs, problems } = changed;
  Object.assign(disk, {
    instrument,
    free,
    total,
    songs: songs.length,
    problems: problems.length,
    error: false,
  });
  describe(card, disk);
});

/**
 * @param {HTMLElement} shelf
 * @param {Actions} given
 */
export function build(shelf, given) {
  actions = given;
  shelf.setAttribute("aria-label", t("disks"));
  fill(make, api.setup.isFolder && button([icon("plus"), t("newDisk")], actions.newDisk));
  fill(listing, search, el("div.line", {}, heading, make), matches, cards, deleted);
  fill(shelf, el("h1.list-title", {}, api.setup.place), drives.driveList(), listing);
}
