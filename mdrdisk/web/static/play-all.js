// Playing a whole disk, song after song, in the order of their numbers.
import * as api from "./api.js";
import { button, icon } from "./dom.js";
import { addressOf, attempt, titleOf } from "./open-disk.js";
import * as player from "./player.js";
import { refusalOf } from "./refusals.js";
import { t } from "./words.js";

/** @import { Disk } from "./types.js" */

/**
 * Plays the first song that will, going up or down from a number, which is itself left out.
 * @param {Disk} disk
 * @param {number} number
 * @param {1 | -1} way
 * @param {() => boolean} isWanted
 */
async function playBeyond(disk, number, way, isWanted) {
  const songs = disk.songs.filter((song) => song.performance);
  const beyond = songs.filter((song) => way * song.number > way * number);
  /** @type {string[]} */
  const notes = [];
  for (const song of way > 0 ? beyond : beyond.reverse()) {
    const title = `${song.number} · ${titleOf(song)}`;
    const series = {
      previous: song === songs[0] ? null : () => goOn(disk.name, song.number, -1),
      next: song === songs.at(-1) ? null : () => goOn(disk.name, song.number, 1),
      notes,
    };
    try {
      return await player.play(addressOf(disk, song), title, series, isWanted);
    } catch (error) {
      if (!isWanted()) return;
      if (song === beyond.at(-1)) throw error;
      notes.push(t("notPlayed", { title, reason: refusalOf(error).cause }));
    }
  }
}

/**
 * The disk is read afresh, since it may have changed while the last song played.
 * @param {string} name
 * @param {number} number
 * @param {1 | -1} way
 */
async function goOn(name, number, way) {
  const isWanted = player.wish();
  try {
    await playBeyond((await api.get("disk", { disk: name })).disk, number, way, isWanted);
  } catch (error) {
    if (isWanted()) player.complain(error);
  }
}

/** @param {Disk} disk */
export function playAllButton(disk) {
  const play = () => attempt(undefined, () => playBeyond(disk, 0, 1, player.wish()));
  const playable = disk.songs.filter((song) => song.performance);
  return playable.length > 1 && button([icon("play"), t("playAll")], play);
}
