// A disk's songs, one to a row, with what can be done to each.
import { addFiles } from "./adding.js";
import * as api from "./api.js";
import { button, el, fill, icon, iconButton } from "./dom.js";
import { copy, move, remove, rename } from "./edits.js";
import { carries, dropped, dropTarget, hasFiles } from "./files.js";
import * as jobs from "./jobs.js";
import {
  addressOf,
  addressOfAll,
  attempt,
  focusOn,
  lastNumber,
  rowOf,
  selectedOn,
  shown,
  titleOf,
  view,
} from "./open-disk.js";
import * as player from "./player.js";
import * as selection from "./selection.js";
import { showSettings } from "./settings.js";
import * as shelf from "./shelf.js";
import { publish } from "./status.js";
import { clock, t } from "./words.js";

/** @import { Uploads } from "./files.js" */
/** @import { Disk, Song } from "./types.js" */

/**
 * @param {Disk} disk
 * @param {Uploads} files
 * @param {number} [at]
 */
export const take = (disk, files, at) => attempt(at, () => addFiles(disk, files, at));

/**
 * @param {Disk} disk
 * @param {Song} song
 */
async function saveSound(disk, song) {
  const { job } = await api.post("record", addressOf(disk, song));
  const place = (rowOf(song.number)?.querySelector(".drawer") ?? view).appendChild(el("div"));
  const result = /** @type {{name: string} | undefined} */ (
    await jobs.watch(job, place, t("preparing")).finally(() => place.remove())
  );
  if (result) api.downloadDirectly("recording", { job }, result.name);
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
function actions(disk, song) {
  const where = addressOf(disk, song);

  /**
   * @param {string} key
   * @param {() => unknown} work
   */
  function act(key, work, enabled = true, look = "") {
    return button(t(key), work, look, { "data-control": key, disabled: !enabled });
  }

  /** @param {string} as */
  const save = (as) => attempt(song.number, () => api.download("download", { ...where, as }));

  const changes = [
    act("rename", () => rename(disk, song)),
    act("up", () => move(disk, where, song.number - 1), song.number > 1),
    act("down", () => move(disk, where, song.number + 1), song.number < lastNumber(disk)),
    act("copyTo", () => copy(disk, [song]), shelf.everyDisk().length > 1),
    act("remove", () => remove(disk, [song]), true, "danger"),
  ];
  const downloads = [
    el("span.quiet", {}, t("download")),
    act("asStored", () => save("stored")),
    act("asMidi", () => save("midi"), song.performance),
    act("asSound", () => attempt(song.number, () => saveSound(disk, song)), song.performance),
  ];
  return el("div.drawer", {}, el("div.actions", {}, changes), el("div.actions", {}, downloads));
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
function tags(disk, song) {
  const where = addressOf(disk, song);
  const settings = () => attempt(song.number, () => showSettings(where, titleOf(song)));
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
 * @param {HTMLElement} row
 * @param {Disk} disk
 * @param {number} number
 */
function acceptDrops(row, disk, number) {
  const isEmpty = row.classList.contains("empty");
  return dropTarget(
    row,
    (event) => carries(event, shelf.SONG) || (isEmpty && hasFiles(event)),
    (event) => {
      const song = event.dataTransfer?.getData(shelf.SONG);
      if (!song) return take(disk, dropped(event), number);
      const from = JSON.parse(song);
      if (from.disk === disk.name) move(disk, from, number);
    },
  );
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
function songRow(disk, song) {
  const title = titleOf(song);
  const where = addressOf(disk, song);
  const isOpen = shown.expanded === song.number;
  const together = () => (shown.selected.has(song.number) ? selectedOn(disk) : [song]);
  const play = () => attempt(song.number, () => player.play(where, title));

  function toggle() {
    shown.expanded = isOpen ? null : song.number;
    publish(disk);
    focusOn(song.number, "more");
  }

  /** @param {KeyboardEvent & {target: HTMLElement}} event */
  function onkeydown(event) {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0;
    const neighbour = disk.songs[disk.songs.indexOf(song) + step] ?? song;
    if (step && event.altKey) move(disk, where, song.number + step);
    else if (step) focusOn(neighbour.number, event.target.dataset.control);
    else if (event.key === "F2") rename(disk, song);
    else if (event.key === "Delete") remove(disk, together());
    else return;
    event.preventDefault();
  }

  /** @param {DragEvent} event */
  const ondragstart = (event) =>
    event.dataTransfer?.setData(shelf.SONG, JSON.stringify(addressOfAll(disk, together())));

  const cells = [
    selection.boxFor(disk, song),
    el("span.number", {}, song.number),
    iconButton("play", t("playTitle", { title }), play, {
      "data-control": "play",
      disabled: !song.performance,
    }),
    button(title, () => rename(disk, song), "title", {
      "data-control": "title",
      title: t("rename"),
    }),
    tags(disk, song),
    el("span.length", {}, song.seconds === null ? "" : clock(song.seconds)),
    iconButton("more", t("moreFor", { title }), toggle, {
      "data-control": "more",
      "aria-expanded": String(isOpen),
    }),
  ];
  const row = el("li.song", {
    "data-song": song.number,
    draggable: "true",
    ondragstart,
    onkeydown,
  });
  fill(row, el("div.row", {}, cells), isOpen && actions(disk, song), el("div.trouble"));
  return acceptDrops(row, disk, song.number);
}

/**
 * @param {Disk} disk
 * @param {number} number
 */
function emptyRow(disk, number) {
  const cells = el("div.row", {}, el("span.number", {}, number), el("span", {}, t("empty")));
  const row = el("li.song.empty", { "data-song": number }, cells, el("div.trouble"));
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
