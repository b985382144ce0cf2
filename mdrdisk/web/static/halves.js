// Joining an organ's settings to a performance on the same disk, and parting them.
import { announce } from "./announcing.js";
import { button } from "./dom.js";
import { aimAtSongs } from "./edits.js";
import { aimAtSong, shown, update } from "./open-disk.js";
import { action, isQueued } from "./queue.js";
import { t } from "./words.js";

/** @import { Disk, Song } from "./types.js" */

// The song that "replaces" the performance is that same performance, which is no news.
const join = action("join_halves", {
  done: (answer, values) =>
    announce(t("halvesJoined", { number: answer.number }), { ...answer, gone: [] }, values),
});
const part = action("part_halves", {
  done: (answer, values) =>
    announce(t("halvesParted", { title: values.title, number: answer.number }), answer, values),
});

/**
 * The button that suits the ticked songs, if any does.
 * @param {Disk} disk
 * @param {Song[]} songs
 */
export function halvesButton(disk, songs) {
  const hasOneEach =
    songs.filter((song) => song.settings).length === 1 &&
    songs.filter((song) => song.performance).length === 1 &&
    songs.every((song) => song.settings || song.performance);
  if (!disk.slots || !hasOneEach) return null;
  const isWhole = songs.length === 1;
  function go() {
    const request = isWhole ? "part_halves" : "join_halves";
    const values = isWhole ? aimAtSong(disk, songs[0]) : aimAtSongs(disk, songs);
    if (!isQueued({ request, ...values })) (isWhole ? part : join)(values);
    shown.selected.clear();
    update();
  }
  return button(t(isWhole ? "partHalves" : "joinHalves"), go);
}
