// Which disk is in view, and keeping it as the server has it.
import { labelOf, listLink, placeOf } from "./addresses.js";
import * as api from "./api.js";
import { historyButtons } from "./changes.js";
import { backLink, el, errorBox, fill, find } from "./dom.js";
import { refusalOf } from "./refusals.js";
import { rescuePanel } from "./rescue.js";
import { publish, standingMessage, tell } from "./status.js";
import { repeat } from "./timing.js";
import { diskButtons } from "./whole-disk.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */
/** @import { Disk, Outline, Song } from "./types.js" */
/** @typedef {{disk: string, version: string, song: number, model: string}} SongAddress */
/** @typedef {{disk: string, version: string, song: number | string}} SongsAddress as in "1,3" */

export const view = find("#view");

/**
 * `disk` is null until it has been read, and `expanded` is the song whose actions are out.
 * @type {{name: string | null, disk: Disk | null, expanded: number | null, selected: Set<number>}}
 */
export const shown = { name: null, disk: null, expanded: null, selected: new Set() };
let busy = 0;
const PATIENCE = 400; // milliseconds, until a wait is shown as one

export const reading = () => el("article.welcome", {}, el("h1.quiet", {}, t("reading")));

/** @param {Song} song */
export const titleOf = (song) => song.title || song.file.replace(/\.[^.]*$/, "");

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export function addressOf(disk, song) {
  return { disk: disk.name, version: disk.version, song: song.number, model: disk.model };
}

/**
 * @param {Disk} disk
 * @param {Song[]} songs
 */
export function addressOfAll(disk, songs) {
  return { disk: disk.name, version: disk.version, song: songs.map((s) => s.number).join(",") };
}

/** @param {Disk} disk */
export const selectedOn = (disk) => disk.songs.filter(({ number }) => shown.selected.has(number));

/** @param {Disk} disk */
export const lastNumber = (disk) => (disk.slots ? disk.capacity : (disk.songs.at(-1)?.number ?? 0));

/**
 * @param {number} [number]
 * @returns {HTMLElement | null}
 */
export const rowOf = (number) => view.querySelector(`[data-song="${number}"]`);

/**
 * @param {number} number
 * @param {string | null | undefined} control
 */
export function focusOn(number, control) {
  const row = rowOf(number);
  const wanted = row?.querySelector(`[data-control="${control}"]:enabled`);
  const target = wanted ?? row?.querySelector("button") ?? view;
  if (target instanceof HTMLElement) target.focus();
}

/**
 * A refusal shows beside the song, or at the top. If the disk has changed, so does the page.
 * @param {number | undefined} number
 * @param {() => Promise<unknown>} work
 */
export async function attempt(number, work) {
  const place = find(".trouble", rowOf(number) ?? view);
  busy += 1;
  view.setAttribute("aria-busy", "true");
  try {
    for (const each of view.querySelectorAll(".trouble")) fill(each);
    await work();
  } catch (error) {
    const refusal = refusalOf(error);
    if (refusal.stale) await load();
    const visible = place.isConnected ? place : find(".trouble", view);
    fill(visible, errorBox(refusal)).scrollIntoView({ block: "nearest" });
  } finally {
    busy -= 1;
    view.removeAttribute("aria-busy");
  }
}

/**
 * @param {Outline} disk
 * @param {Child} [details]
 */
export function heading(disk, details) {
  /** @param {() => Promise<unknown>} work */
  const atTheTop = (work) => attempt(undefined, work);
  return [
    backLink(listLink(placeOf(disk.name))),
    el(
      "header.heading",
      {},
      el("div", {}, el("h1", {}, disk.label), details),
      el("div.actions.small", {}, diskButtons(disk, atTheTop)),
    ),
    el("div.actions.history", {}, historyButtons(disk, atTheTop)),
  ];
}

export async function load() {
  const { name } = shown;
  if (name === null) return;
  try {
    publish((await api.look("disk", { disk: name })).disk);
  } catch (error) {
    const trouble = el("div.trouble", {}, errorBox(refusalOf(error)));
    if (name !== shown.name) return;
    const unknown = { name, label: labelOf(name), stays: true, steps: { undo: null, redo: null } };
    const outline = await api.look("outline", { disk: name }).catch(() => unknown);
    if (name !== shown.name) return;
    shown.disk = null;
    const rescue = rescuePanel({ ...outline, version: "", problems: [] });
    fill(view, el("article.disk", {}, heading(outline), trouble, rescue));
  }
}

/**
 * @param {string | null} name
 * @param {import("./addresses.js").Hit | null} hit the song to point out
 */
export async function open(name, hit) {
  Object.assign(shown, { name, disk: null, expanded: null });
  const patience = setTimeout(() => {
    if (name && name === shown.name) fill(view, reading());
  }, PATIENCE);
  await load().finally(() => clearTimeout(patience));
  if (!hit || !shown.disk || shown.name !== name) return;
  const alike = shown.disk.songs.filter(
    ({ title, file, bytes }) => (title || file) === hit.title && bytes === hit.bytes,
  );
  const song = alike.find(({ number }) => number === hit.number) ?? alike[0];
  if (!song) return tell(t("hitIsGone", { title: hit.title }));
  rowOf(song.number)?.classList.add("found");
  focusOn(song.number, "play");
}

// A command or the instrument may change the disk while the page is open.
repeat(2000, async () => {
  const { disk } = shown;
  if (!disk || busy || document.hidden) return;
  const now = await api.look("version", { disk: disk.name }).catch(() => ({ version: null }));
  if (disk !== shown.disk || busy || now.version === disk.version) return;
  shown.expanded = null;
  const message = standingMessage();
  await load();
  if (standingMessage() !== message) return; // the page made the change, and has just said so
  if (shown.disk && shown.disk.version !== disk.version) tell(t("changedElsewhere"));
});
