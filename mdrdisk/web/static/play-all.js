// Playing a whole disk, song after song, in the order of their numbers.
import * as api from "./api.js";
import { button, icon } from "./dom.js";
import { publish, whenChanged } from "./news.js";
import { aimAt, attempt, titleOf } from "./open-disk.js";
import * as player from "./player.js";
import { afterEarlier } from "./queue.js";
import { refusalOf } from "./refusals.js";
import { t } from "./words.js";

/** @import { Disk, Song } from "./types.js" */

/** @param {Song} song */
const label = (song) => `${song.number} · ${titleOf(song)}`;

/** @type {Tour | null} */
let latest = null;

class Tour {
  /** @param {Disk} disk */
  constructor(disk) {
    this.disk = disk;
    this.at = ""; // the id of the song that is playing or is about to. It starts before the first
    this.playing = "";
    /** @type {string[]} the disk's songs, and `at` where it stood if it has been removed */
    this.order = [""];
    /** @type {Promise<unknown>} so that two quick clicks go two songs on */
    this.steps = Promise.resolve();
    this.follow(disk);
  }

  /** @param {Disk} disk */
  follow(disk) {
    const ids = disk.songs.map(({ id }) => id);
    if (disk.name !== this.disk.name && !ids.some((id) => this.order.includes(id))) return;
    if (!this.at) {
      ids.unshift(this.at);
    } else if (!ids.includes(this.at)) {
      const following = this.order.slice(this.order.indexOf(this.at) + 1);
      const next = following.find((id) => ids.includes(id));
      const behindOldOnes = ids.findLastIndex((id) => this.order.includes(id)) + 1;
      ids.splice(next ? ids.indexOf(next) : behindOldOnes, 0, this.at);
    }
    [this.disk, this.order] = [disk, ids];
  }

  /**
   * The songs that can be played before or after `at`, the nearest first.
   * @param {1 | -1} way
   */
  beyond(way) {
    const side = (/** @type {Song} */ { id }) =>
      this.order.indexOf(id) - this.order.indexOf(this.at);
    const songs = this.disk.songs.filter((song) => song.performance && way * side(song) > 0);
    return way > 0 ? songs : songs.reverse();
  }

  /** @param {1 | -1} way */
  has(way) {
    return this.beyond(way).length > 0;
  }

  /**
   * The disk is read afresh, since it may have changed while the last song played.
   * @param {1 | -1} way
   */
  async step(way) {
    const { name, seen } = this.disk;
    await afterEarlier({ disk: name, seen });
    if (this.playing) publish((await api.get("disk", { disk: name, seen })).disk);
    const songs = this.beyond(way);
    const promised = this.disk.songs.filter(({ id }) => id === this.at && id !== this.playing);
    this.at = songs[0]?.id ?? this.at;
    return songs.length ? songs : promised;
  }

  /**
   * Plays the first song in that direction that will.
   * @param {1 | -1} way
   */
  async play(way, isWanted = player.wish()) {
    const stepped = this.steps.then(() => this.step(way));
    this.steps = stepped.catch(() => {});
    const songs = await stepped;
    /** @type {string[]} */
    const notes = [];
    for (const song of songs) {
      if (!isWanted()) return;
      const { name, seen, model } = this.disk;
      const where = { disk: name, seen, song: song.id, model };
      this.at = song.id;
      try {
        await player.play({ where, song, label, series: this, notes }, isWanted);
        if (isWanted()) this.playing = song.id;
        return;
      } catch (error) {
        if (song === songs.at(-1) && isWanted()) throw error;
        notes.push(t("notPlayed", { title: label(song), reason: refusalOf(error).cause }));
      }
    }
  }

  /** @param {1 | -1} way */
  async go(way) {
    if (this.at === this.playing && !this.has(way)) return;
    await this.play(way).catch(player.complain);
  }
}

// The player's buttons ask the tour, so that has to know first.
whenChanged((disk) => {
  latest?.follow(disk);
  player.follow(disk);
});

/** @param {Disk} disk */
export function playAllButton(disk) {
  function play() {
    const tour = new Tour(disk);
    latest = tour;
    attempt(aimAt(disk), () => tour.play(1));
  }
  const playable = disk.songs.filter((song) => song.performance);
  return playable.length > 1 && button([icon("play"), t("playAll")], play);
}
