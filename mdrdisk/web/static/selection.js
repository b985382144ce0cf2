// Ticking several songs, to move, copy, adjust or remove them together.
import { adjustButton } from "./adjusting.js";
import { chooseTarget } from "./copying.js";
import { button, el, find } from "./dom.js";
import { remove } from "./edits.js";
import { halvesButton } from "./halves.js";
import { selectedOn, shown, titleOf, update } from "./open-disk.js";
import { redraw } from "./redraw.js";
import * as shelf from "./shelf.js";
import { t } from "./words.js";

/** @import { Disk, Song } from "./types.js" */

const bar = find("#selection");
bar.setAttribute("aria-label", t("tickedSongs"));
let anchor = ""; // the song that was ticked last, from which Shift ticks a range

/**
 * @param {Song[]} songs
 * @param {boolean} isSelected
 */
function select(songs, isSelected) {
  for (const { id } of songs) {
    if (isSelected) shown.selected.add(id);
    else shown.selected.delete(id);
  }
  update();
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export function boxFor(disk, song) {
  /** @param {MouseEvent & {target: HTMLInputElement}} event */
  function onclick({ shiftKey, target }) {
    const from = shiftKey && shown.selected.size && disk.songs.find(({ id }) => id === anchor);
    const ends = [from || song, song].map((each) => disk.songs.indexOf(each));
    anchor = song.id;
    select(disk.songs.slice(Math.min(...ends), Math.max(...ends) + 1), target.checked);
  }
  const box = el("input", {
    type: "checkbox",
    "data-control": "select",
    "aria-label": t("selectTitle", { title: titleOf(song) }),
    checked: shown.selected.has(song.id),
    onclick,
  });
  return el("label.tick", {}, box);
}

/**
 * The buttons stand below the view and not over it, so they can hide no song.
 * @param {Disk | null} disk
 */
export function drawBar(disk) {
  const songs = disk ? selectedOn(disk) : [];
  bar.hidden = !songs.length;
  if (!disk || !songs.length) return redraw(bar);
  const hasAll = songs.length === disk.songs.length;
  return redraw(
    bar,
    el("strong", {}, t("selected", { n: songs.length })),
    shelf.everyDisk().length > 1 && button(t("copyTo"), () => chooseTarget(disk, songs)),
    adjustButton(disk, songs),
    halvesButton(disk, songs),
    button(t("remove"), () => remove(disk, songs), "danger"),
    !hasAll && button(t("selectAll"), () => select(disk.songs, true)),
    button(t("selectNone"), () => select(disk.songs, false)),
  );
}
