// The list of the disks in the served folder, or on the stick that was picked.

import { linkTo } from "./addresses.js";
import * as api from "./api.js";
import { describe, forgetAll, watch } from "./cards.js";
import { button, el, fill, icon } from "./dom.js";
import * as drives from "./drives.js";
import { carries, dropTarget, hasFiles, SONG } from "./files.js";
import { setTabStop, withArrowKeys } from "./focus.js";
import { whenChanged } from "./news.js";
import { redraw } from "./redraw.js";
import { matches, searchBox } from "./search.js";
import { aboutStick, lookAtStick } from "./stick-facts.js";
import { t } from "./words.js";

/** @import { Glimpse, Outline, Shelf, Step } from "./types.js" */

/**
 * What the list's controls do. The modules that do it need the list in turn.
 * @typedef {object} Actions
 * @property {() => unknown} newDisk
 * @property {(disk: string, event: DragEvent) => unknown} dropOn
 * @property {(disk: {name: string}, step: Step) => unknown} bringBack
 */

/** @type {Actions} */
let actions;

/** @type {string | null} null until the first list has come */
export let place = null;
/** @type {Glimpse[]} */
export let disks = [];
/** @type {Map<string, Glimpse[]>} of each place that has been listed */
const lists = new Map();

const cards = withArrowKeys(el("ul.cards"));
const deleted = el("div.deleted");
const heading = el("h2", {}, t("disks"));
const listing = el("div.stack.listing");
const make = el("span");
const search = searchBox(cards, () => place ?? "");
/** @type {Map<string | null, HTMLElement>} */
let byName = new Map();
/** @type {Map<string, string>} of the disks that have been shown */
const versions = new Map();
let listed = 0;
let wantsAllDeleted = false;
/** @type {string | null} */
let chosen = null;

/** @param {string} name */
function newCard(name) {
  const properties = { href: linkTo(name), "data-disk": name, draggable: "false", tabindex: -1 };
  const card = dropTarget(
    el("a.card", properties),
    (event) => hasFiles(event) || (carries(event, SONG) && name !== chosen),
    (event) => actions.dropOn(name, event),
  );
  el("li", { "data-key": name }, card);
  return card;
}

/** @param {Outline} disk */
function deletedLine({ name, label, steps: { undo } }) {
  if (!undo) return null;
  const back = () => actions.bringBack({ name }, undo);
  const properties = { "aria-label": `${t("bringBack")}: ${label}` };
  return el(
    "div.line",
    { "data-key": name },
    el("span", {}, label),
    button(t("bringBack"), back, "", properties),
  );
}

/** @param {Shelf} shelf */
function drawDeleted({ deleted: gone, allDeleted }) {
  function showAll() {
    wantsAllDeleted = true;
    refresh().catch(() => {});
  }
  const rest = gone.length < allDeleted && [
    el("p", {}, t("onlyLatest", { n: gone.length, all: allDeleted })),
    button(t("showAll"), showAll),
  ];
  const content = [el("summary", {}, t("deletedDisks")), gone.map(deletedLine), rest];
  redraw(deleted, gone.length > 0 && el("details", { open: !disks.length }, content));
}

/** @param {Shelf} shelf a disk that was listed before keeps its card */
function draw(shelf) {
  ({ disks, listing: listed } = shelf);
  drawDeleted(shelf);
  forgetAll();
  const before = byName;
  byName = new Map();
  const items = disks.map((disk) => {
    const card = before.get(disk.name) ?? newCard(disk.name);
    byName.set(disk.name, card);
    watch(card, disk);
    return card.parentElement;
  });
  redraw(cards, items);
  choose(chosen);
  search.again();
}

export async function refresh(drive = place ?? "") {
  const answer = await api.look("disks", { drive, all: wantsAllDeleted ? "yes" : "" });
  lists.set(drive, answer.disks);
  if (drive !== place) return;
  draw(answer);
  lookAtStick(drive, disks.length > 0);
}

/** @param {string} key */
export async function enter(key) {
  if (key === place && lists.has(key)) return;
  api.lookAway();
  place = key;
  lists.delete(key);
  drives.mark(key);
  draw({ disks: [], deleted: [], allDeleted: 0, listing: 0 });
  lookAtStick(key, false);
  search.box.value = "";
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

/** Tells whether something else has put a disk in the served folder, or has taken one away. */
export async function noticeOthers() {
  if (place !== "" || !lists.has(place)) return false;
  const before = listed;
  if ((await api.get("listing")).listing === listed) return false;
  await refresh();
  return listed !== before;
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
  setTabStop(cards);
}

whenChanged((changed) => {
  if (versions.get(changed.name) !== changed.version) search.again();
  versions.set(changed.name, changed.version);
  const disk = disks.find(({ name }) => name === changed.name);
  const card = byName.get(changed.name);
  if (!disk || !card) return;
  const { album, instrument, free, total, songs, problems } = changed;
  Object.assign(disk, {
    album,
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
  fill(listing, search.box, el("div.line", {}, heading, make), aboutStick, matches, cards, deleted);
  fill(shelf, el("h1.list-title", {}, api.setup.place), drives.driveList(), listing);
}
