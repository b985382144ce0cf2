// Ticking several songs, to copy or remove them together.
import { button, el, fill } from "./dom.js";
import { copy, remove } from "./edits.js";
import { selectedOn, shown, titleOf, view } from "./open-disk.js";
import * as shelf from "./shelf.js";
import { t } from "./words.js";

/** @import { Disk, Song } from "./types.js" */

const bar = el("div.selection.actions");
/** @type {number} the song that was ticked last, from which Shift ticks a range */
let anchor = 0;

/**
 * @param {Disk} disk
 * @param {Song[]} songs
 * @param {boolean} isSelected
 */
function select(disk, songs, isSelected) {
  for (const { number } of songs) {
    if (isSelected) shown.selected.add(number);
    else shown.selected.delete(number);
    const box = view.querySelector(`[data-song="${number}"] [data-control="select"]`);
    if (box instanceof HTMLInputElement) box.checked = isSelected;
  }
  barFor(disk);
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export function boxFor(disk, song) {
  /** @param {MouseEvent & {target: HTMLInputElement}} event */
  function onclick({ shiftKey, target }) {
    const from = shiftKey && shown.selected.size ? anchor : song.number;
    const [low, high] = [Math.min(from, song.number), Math.max(from, song.number)];
    const songs = disk.songs.filter(({ number }) => low <= number && number <= high);
    anchor = song.number;
    select(disk, songs, target.checked);
  }
  const box = el("input", {
    type: "checkbox",
    "data-control": "select",
    "aria-label": t("selectTitle", { title: titleOf(song) }),
    checked: shown.selected.has(song.number),
    onclick,
  });
  return el("label.tick", {}, box);
}

/** @param {Disk} disk */
export function barFor(disk) {
  const songs = selectedOn(disk);
  if (!songs.length) return fill(bar);
  /** @param {boolean} isSelected */
  function all(isSelected) {
    select(disk, disk.songs, isSelected);
    (bar.querySelector("button") ?? view).focus({ preventScroll: true });
  }
  return fill(
    bar,
    el("strong", {}, t("selected", { n: songs.length })),
    shelf.everyDisk().length > 1 && button(t("copyTo"), () => copy(disk, songs)),
    button(t("remove"), () => remove(disk, songs), "danger"),
    songs.length < disk.songs.length && button(t("selectAll"), () => all(true)),
    button(t("selectNone"), () => all(false)),
  );
}
