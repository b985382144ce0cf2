// A disk's songs, one to a row, with what can be done to each.
import { addFiles } from "./adding.js";
import { adjustButton } from "./adjusting.js";
import { REPEATS } from "./clicks.js";
import { chooseTarget } from "./copying.js";
import { button, el, errorBox, icon, iconButton } from "./dom.js";
import { aimAtSongs, move, remove, waitingFor } from "./edits.js";
import { carries, dropped, dropTarget, hasFiles, SONG } from "./files.js";
import { showFocus } from "./focus.js";
import {
  aimAtSong,
  attempt,
  focusOn,
  lastNumber,
  selectedOn,
  shown,
  titleOf,
  update,
} from "./open-disk.js";
import { hear } from "./player.js";
import { save } from "./saving.js";
import * as selection from "./selection.js";
import { showSettings } from "./settings.js";
import * as shelf from "./shelf.js";
import { editorFor, startEditing } from "./title-editor.js";
import { clock, t } from "./words.js";

/** @import { Properties } from "./dom.js" */
/** @import { Disk, Song } from "./types.js" */

/** @param {string} place a song's id, or "" for the whole disk */
export function troubleAt(place) {
  const refusal = shown.troubles.get(place);
  return refusal && el("div.trouble", {}, errorBox(refusal));
}

/**
 * @param {Disk} disk
 * @param {Song} song
 * @param {number} by
 */
function step(disk, song, by) {
  move({ ...aimAtSongs(disk, [song]), by });
  showFocus();
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
function drawer(disk, song) {
  /**
   * @param {string} key
   * @param {() => unknown} work
   * @param {Properties} properties
   */
  function act(key, work, enabled = true, properties = {}) {
    return button(t(key), work, "", { "data-control": key, disabled: !enabled, ...properties });
  }

  const changes = [
    act("rename", () => startEditing(song)),
    act("up", () => step(disk, song, -1), song.number > 1, REPEATS),
    act("down", () => step(disk, song, 1), song.number < lastNumber(disk), REPEATS),
    act("copyTo", () => chooseTarget(disk, [song]), shelf.everyDisk().length > 1),
    adjustButton(disk, [song]),
    act("remove", () => remove(disk, [song]), true, { class: "danger" }),
  ];
  const downloads = [
    el("span.quiet", {}, t("download")),
    act("asStored", () => save(disk, song, "stored")),
    act("asMidi", () => save(disk, song, "midi"), song.performance),
    act("asSound", () => save(disk, song, "sound"), song.performance),
  ];
  return el("div.drawer", {}, el("div.actions", {}, changes), el("div.actions", {}, downloads));
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
function tags(disk, song) {
  const settings = () => attempt(aimAtSong(disk, song), () => showSettings(disk, song));
  return el(
    "span.tags",
    {},
    song.damage && el("span.tag.warn", { title: song.damage }, t("damaged")),
    song.protected && el("span.tag", {}, t("protected")),
    song.standard && el("span.tag", {}, song.standard),
    song.settings && button([icon("sliders"), t("settings")], settings, "tag"),
    song.performance && (disk.slots || song.settings) && el("span.tag", {}, t("performance")),
  );
}

/**
 * Files are aimed at a row only on an organ's disk. Elsewhere they are for the disk as a whole.
 * @param {HTMLElement} row
 * @param {Disk} disk
 * @param {Song | number} place a song, or an empty slot
 */
function acceptDrops(row, disk, place) {
  const isOrgans = disk.slots || disk.size === "folder";
  const onto = typeof place === "number" ? "" : place.id;
  /** @param {DragEvent} event */
  function ondrop(event) {
    const songs = event.dataTransfer?.getData(SONG);
    if (songs) move({ ...JSON.parse(songs), ...(onto ? { onto } : { to: Number(place) }) });
    else addFiles(disk.name, dropped(event), onto ? { onto } : { at: Number(place) });
  }
  return dropTarget(row, (event) => carries(event, SONG) || (isOrgans && hasFiles(event)), ondrop);
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
function cells(disk, song) {
  const [title, isOpen] = [titleOf(song), shown.expanded === song.id];
  function play() {
    const where = aimAtSong(disk, song);
    attempt(where, () => hear({ ...where, model: disk.model }, song, titleOf));
  }
  const toggle = () => update({ expanded: isOpen ? "" : song.id });
  const rename = { "data-control": "title", title: t("rename") };
  return [
    selection.boxFor(disk, song),
    el("span.number", {}, song.number),
    iconButton("play", t("playTitle", { title }), play, {
      "data-control": "play",
      disabled: !song.performance,
    }),
    shown.editing === song.id
      ? editorFor(song)
      : button(title, () => startEditing(song), "title", rename),
    tags(disk, song),
    el("span.length", {}, song.seconds === null ? "" : clock(song.seconds)),
    iconButton("more", t("moreFor", { title }), toggle, {
      "data-control": "more",
      "aria-expanded": String(isOpen),
    }),
  ];
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
function songRow(disk, song) {
  const waiting = waitingFor(disk, song.id);
  const leaves = waiting.includes("remove");
  const together = () => (shown.selected.has(song.id) ? selectedOn(disk) : [song]);

  /** @param {KeyboardEvent & {target: HTMLElement}} event */
  function onkeydown(event) {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0;
    if (!by && !["F2", "Delete"].includes(event.key)) return;
    event.preventDefault();
    const neighbour = disk.songs[disk.songs.indexOf(song) + by] ?? song;
    const isAtEnd = song.number + by < 1 || song.number + by > lastNumber(disk);
    if (by && !event.altKey) focusOn(neighbour.id, event.target.dataset.control);
    else if (leaves || (isAtEnd && event.repeat)) return;
    else if (by) step(disk, song, by);
    else if (event.key === "F2") startEditing(song);
    else remove(disk, together());
  }

  /** @param {DragEvent} event */
  const ondragstart = ({ dataTransfer, target }) =>
    target instanceof HTMLLIElement &&
    dataTransfer?.setData(SONG, JSON.stringify(aimAtSongs(disk, together())));

  const row = el(
    "li.song",
    {
      "data-key": song.id,
      "data-song": song.number,
      draggable: String(shown.editing !== song.id),
      ondragstart,
      onkeydown,
    },
    el("div.row", {}, cells(disk, song)),
    shown.expanded === song.id && drawer(disk, song),
    troubleAt(song.id),
  );
  row.classList.toggle("found", shown.found === song.id);
  row.classList.toggle("unsaved", waiting.length > 0);
  row.classList.toggle("leaving", leaves);
  return acceptDrops(row, disk, song);
}

/**
 * @param {Disk} disk
 * @param {number} number
 */
function emptyRow(disk, number) {
  const words = el("div.row", {}, el("span.number", {}, number), el("span", {}, t("empty")));
  const row = el("li.song.empty", { "data-key": number, "data-song": number }, words);
  return acceptDrops(row, disk, number);
}

/** @param {Disk} disk */
export function rows(disk) {
  if (!disk.slots) return disk.songs.map((song) => songRow(disk, song));
  const slots = Array.from({ length: disk.capacity }, (_, index) => {
    const song = disk.songs.find(({ number }) => number === index + 1);
    return song ? songRow(disk, song) : emptyRow(disk, index + 1);
  });
  const beyond = disk.songs.filter(({ number }) => number > disk.capacity);
  return [...slots, ...beyond.map((song) => songRow(disk, song))];
}
