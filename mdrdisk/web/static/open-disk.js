// Which disk is in view, what the owner has begun there, and keeping it as the server has it.
import { go, labelOf, linkTo } from "./addresses.js";
import * as api from "./api.js";
import { el, errorBox, fill, find } from "./dom.js";
import { publish, whenChanged } from "./news.js";
import { afterEarlier, aheadOf } from "./queue.js";
import { refusalOf } from "./refusals.js";
import { tell } from "./status.js";
import { LOOK_MILLISECONDS, PATIENCE, repeat } from "./timing.js";
import { t } from "./words.js";

/** @import { Hit } from "./addresses.js" */
/** @import { Values } from "./queue.js" */
/** @import { Disk, Outline, Refusal, Song } from "./types.js" */

export const view = find("#view");

/**
 * All that the view is drawn from. Songs go by their ids.
 * @typedef {object} Shown
 * @property {string | null} name
 * @property {Disk | null} disk null until it has been read
 * @property {{outline: Outline, refusal: Refusal} | null} unread if it cannot be
 * @property {string} expanded the song whose actions are out
 * @property {string} editing the one whose title is being typed
 * @property {string} found by a search
 * @property {Set<string>} selected
 * @property {Map<string, Refusal>} troubles by song, or "" for the whole disk
 */

/** @returns {Omit<Shown, "name">} */
const untouched = () => ({
  disk: null,
  unread: null,
  expanded: "",
  editing: "",
  found: "",
  selected: new Set(),
  troubles: new Map(),
});
/** @type {Shown} */
export const shown = { name: null, ...untouched() };
let paint = () => {};

/** @param {() => void} painter */
export function whenShownChanges(painter) {
  paint = painter;
}

/** @param {Partial<Shown>} changes */
export function update(changes = {}) {
  Object.assign(shown, changes);
  paint();
}

export const reading = () => el("article.welcome", {}, el("h1.quiet", {}, t("reading")));

/** @param {Song} song */
export const titleOf = (song) => song.title || song.file.replace(/\.[^.]*$/, "");

/**
 * How a request names a disk. Refusals from the last action are cleared by the next.
 * @param {Outline & {seen?: string}} disk
 */
export function aimAt({ name, label, seen = "" }) {
  if (name === shown.name) shown.troubles.clear();
  return { disk: name, seen, label };
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export const aimAtSong = (disk, song) => ({ ...aimAt(disk), song: song.id, title: titleOf(song) });

/** @param {Disk} disk */
export const selectedOn = (disk) => disk.songs.filter(({ id }) => shown.selected.has(id));

/** @param {Disk} disk */
export const lastNumber = (disk) => (disk.slots ? disk.capacity : (disk.songs.at(-1)?.number ?? 0));

/**
 * @param {string} id
 * @param {string | null | undefined} control
 */
export function focusOn(id, control) {
  const row = view.querySelector(`.song[data-key="${id}"]`);
  const wanted = row?.querySelector(`[data-control="${control}"]:enabled`);
  const target = wanted ?? row?.querySelector("button:enabled") ?? view;
  if (target instanceof HTMLElement) target.focus();
}

/**
 * A refusal shows beside its song, or at the top. One about another disk shows at the foot.
 * @param {Refusal} refusal
 * @param {Values} values of the action
 */
export async function showRefusal(refusal, { disk, seen, song, songs, title }) {
  const isShown = () => disk === shown.name || (seen && seen === shown.disk?.seen);
  if (isShown() && (refusal.stale || refusal.code === "song-gone")) await load();
  const place = shown.disk?.songs.find(({ id }) => id === (song ?? songs))?.id ?? "";
  const cause = title && !place ? `${title}: ${refusal.cause}` : refusal.cause;
  const named = cause === refusal.cause ? refusal : { ...refusal, cause, file: title };
  if (!isShown()) return tell(errorBox(named));
  shown.troubles.set(place, named);
  update();
  view.querySelector(".trouble .error")?.scrollIntoView({ block: "nearest" });
}

/**
 * Does something that changes nothing, once the disk's earlier actions have had their turn.
 * @param {Values} values
 * @param {() => Promise<unknown>} work
 */
export async function attempt(values, work) {
  update();
  try {
    await afterEarlier(values);
    await work();
  } catch (error) {
    await showRefusal(refusalOf(error), values);
  }
}

whenChanged((disk) => {
  if (disk.name !== shown.name) return;
  if (shown.disk && shown.disk.seen !== disk.seen) tell(t("changedElsewhere"));
  const ids = disk.songs.map(({ id }) => id);
  const selected = new Set([...shown.selected].filter((id) => ids.includes(id)));
  const editing = ids.includes(shown.editing) ? shown.editing : "";
  update({ disk, unread: null, selected, editing });
});

/** @param {Refusal} refusal to read a disk */
export const isGone = ({ code }) => code === "no-such-disk" || code === "no-such-file";

export async function load() {
  const { name } = shown;
  if (name === null) return;
  try {
    const { disk } = await api.look("disk", { disk: name, seen: shown.disk?.seen ?? "" });
    publish(disk);
    if (disk.name !== name && name === shown.name) go(linkTo(disk.name)); // another tab renamed it
  } catch (error) {
    const refusal = refusalOf(error);
    if (name !== shown.name) return;
    const unknown = { name, label: labelOf(name), stays: true, steps: { undo: null, redo: null } };
    const outline = isGone(refusal)
      ? unknown
      : await api.look("outline", { disk: name }).catch(() => unknown);
    if (name === shown.name) update({ disk: null, editing: "", unread: { outline, refusal } });
  }
}

/** @param {Hit} hit */
function pointOut(hit) {
  const alike = (shown.disk?.songs ?? []).filter(
    ({ title, file, bytes }) => (title || file) === hit.title && bytes === hit.bytes,
  );
  const song = alike.find(({ number }) => number === hit.number) ?? alike[0];
  update({ found: song?.id ?? "" });
  history.replaceState(null, "", linkTo(shown.name ?? "")); // a reload is no new search
  if (song) focusOn(song.id, "play");
  else tell(t("hitIsGone", { title: hit.title }));
}

/**
 * @param {string | null} name
 * @param {Hit | null} hit the song to point out
 */
export async function open(name, hit) {
  const isAnother = name !== shown.name;
  if (isAnother) update({ name, ...untouched() });
  const patience = setTimeout(() => {
    if (name && name === shown.name && isAnother) fill(view, reading());
  }, PATIENCE);
  await load().finally(() => clearTimeout(patience));
  if (hit && shown.disk && name === shown.name) pointOut(hit);
}

// A command or the instrument may change the disk while the page is open.
repeat(LOOK_MILLISECONDS, async () => {
  const { disk, unread } = shown;
  if (unread && isGone(unread.refusal) && !document.hidden) return load();
  const isIdle = () => disk && disk === shown.disk && !aheadOf({ disk: disk.name }).length;
  if (!disk || !isIdle() || document.hidden) return;
  const now = await api.look("version", { disk: disk.name }).catch(() => ({ version: null }));
  if (isIdle() && now.version !== disk.version) await load();
});
