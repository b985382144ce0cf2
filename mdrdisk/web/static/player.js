// The player at the foot of the page: its buttons, its clock and its picture of the notes.
import * as api from "./api.js";
import { REPEATS } from "./clicks.js";
import { el, errorBox, fill, find, iconButton, list } from "./dom.js";
import { redraw } from "./redraw.js";
import { notesCoded, refusalOf } from "./refusals.js";
import { Roll } from "./roll.js";
import { resume, Sound, suspend } from "./sound.js";
import { clock, t } from "./words.js";

/** @import { Values } from "./api.js" */
/** @import { Disk, Listening, Refusal, Song } from "./types.js" */

/**
 * What a song has when it is one of several.
 * @typedef {object} Series
 * @property {(way: 1 | -1) => boolean} has
 * @property {(way: 1 | -1) => unknown} go the song's end also leads on to the next
 */

/**
 * @typedef {object} Wanted
 * @property {Values} where
 * @property {Song} song
 * @property {(song: Song) => string} label
 * @property {Series} [series]
 * @property {string[]} [notes]
 * @property {boolean} [isTrial] it is not the song as it is stored, and so does not follow that
 */

/**
 * What the player had at one moment.
 * @typedef {{wanted: Wanted, position: number, isPaused: boolean}} Moment
 */

const place = find("#player");
place.setAttribute("aria-label", t("player"));
/** @type {Playback | null} */
let current = null;
let wishes = 0; // to play or to stop. Only the latest counts

class Playback {
  /**
   * @param {Wanted} wanted
   * @param {Listening} song
   */
  constructor(wanted, song) {
    this.wanted = wanted;
    this.song = song;
    this.digest = song.digest; // of the version that is heard, or is being fetched
    this.sound = new Sound(song, 0);
    this.isPaused = false;
    this.isSpent = false; // the sound has ended or failed
    this.animation = 0;
    /** @type {Promise<unknown> | null} */
    this.picture = null;
    /** @type {Refusal | null} */
    this.trouble = null;
    this.roll = new Roll(
      song.seconds,
      (time) => this.seek(time),
      () => this.sound.position,
    );
  }

  draw() {
    if (current !== this) return;
    const { song, label, series, notes = [] } = this.wanted;
    /** @param {"previous" | "next"} id */
    function skip(id) {
      const way = id === "next" ? 1 : -1;
      const properties = { ...REPEATS, id, "data-key": id, disabled: !series?.has(way) };
      return series && iconButton(id, t(`${id}Song`), () => series.go(way), properties);
    }
    const name = this.isPaused ? "play" : "pause";
    const toggle = { ...REPEATS, id: "toggle", "data-key": "toggle" };
    const bar = el(
      "div.row",
      {},
      [skip("previous"), iconButton(name, t(name), () => this.switch(), toggle), skip("next")],
      el("strong.title", {}, label(song)),
      el("span.length"),
      iconButton("close", t("close"), stop),
    );
    const told = this.wanted.isTrial ? this.song.grave : notesCoded(this.song, /^silent-on-model$/);
    const all = list([...notes, ...told], "notes");
    redraw(place, bar, all, this.trouble && errorBox(this.trouble), this.roll.canvas);
    place.hidden = false;
  }

  /**
   * The title follows the song. If its notes have changed, the new ones go on from the same place,
   * even at another tempo.
   * @param {Disk} disk
   */
  async follow(disk) {
    const song = disk.songs.find(({ id }) => id === this.wanted.song.id);
    const where = { ...this.wanted.where, disk: disk.name };
    if (song) this.wanted = { ...this.wanted, song, where };
    this.draw();
    if (!song || song.digest === this.digest || this.wanted.where.original) return;
    if (this.wanted.isTrial) return;
    this.digest = song.digest;
    try {
      const anew = await api.post("listen", this.wanted.where);
      if (current !== this || this.digest !== song.digest) return drop(anew);
      const playback = takeOver(this.wanted, anew);
      if (this.isPaused) playback.switch();
      playback.seek((this.sound.position / (this.song.seconds || 1)) * anew.seconds);
    } catch (error) {
      this.complain(error);
    }
  }

  get isWaiting() {
    return !this.isPaused && !this.sound.ahead;
  }

  frame() {
    const activity = this.isWaiting ? "waiting" : "playing";
    const { position } = this.sound;
    place.dataset.state = this.isPaused ? "paused" : activity;
    const isOver = position >= this.song.seconds;
    const words =
      this.isWaiting && !isOver
        ? t("preparing")
        : `${clock(position)} / ${clock(this.song.seconds)}`;
    const time = find(".length", place);
    if (time.textContent !== words) time.textContent = words;
    this.roll.draw(position);
    this.animation = requestAnimationFrame(() => this.frame());
  }

  /** The picture waits for the first sound, which matters more. */
  showNotes() {
    this.picture ??= api
      .get("roll", { listening: this.song.listening })
      .then(({ keys }) => this.roll.show(keys))
      .catch(() => {}); // the sound says what is wrong
  }

  /** @param {number} time */
  async seek(time) {
    this.sound.stop();
    const sound = new Sound(this.song, Math.max(0, Math.min(time, this.song.seconds)));
    [this.sound, this.isSpent, this.trouble] = [sound, false, null];
    this.draw();
    try {
      if (!(await sound.play(() => this.showNotes()))) return;
      if (!this.isPaused) await this.wanted.series?.go(1);
    } catch (error) {
      sound.stop();
      this.showNotes();
      this.complain(error);
    }
    if (current !== this || sound !== this.sound) return;
    this.isSpent = true;
    if (!this.isPaused) this.switch();
  }

  /** @param {unknown} error */
  complain(error) {
    this.trouble = refusalOf(error);
    this.draw();
  }

  /** @returns {void} */
  switch() {
    this.isPaused = !this.isPaused;
    this.draw();
    if (this.isPaused) suspend();
    else resume();
    const { position } = this.sound;
    if (!this.isPaused && this.isSpent) this.seek(position >= this.song.seconds ? 0 : position);
  }

  close() {
    this.sound.stop();
    cancelAnimationFrame(this.animation);
    drop(this.song);
  }
}

/** @param {Listening} song */
const drop = ({ listening }) => api.mention("stop_listening", { listening });

export const isPreparing = () => Boolean(current?.isWaiting);

export function stop() {
  wishes += 1;
  current?.close();
  current = null;
  delete place.dataset.state;
  fill(place).hidden = true;
}

/** Gives a way to ask whether this is still the latest wish. */
export function wish() {
  wishes += 1;
  const own = wishes;
  return () => own === wishes;
}

/**
 * @param {Wanted} wanted
 * @param {Listening} song
 */
function takeOver(wanted, song) {
  current?.close();
  resume();
  const hadFocus = current?.roll.canvas === document.activeElement;
  current?.roll.canvas.remove();
  current = new Playback(wanted, song);
  current.draw();
  current.frame();
  if (hadFocus) current.roll.canvas.focus();
  return current;
}

/**
 * Returns as soon as the player shows the song.
 * @param {Wanted} wanted
 */
export async function play(wanted, isWanted = wish()) {
  if (!current) resume();
  const song = await api.post("listen", wanted.where);
  if (isWanted()) takeOver(wanted, song).seek(0);
  else drop(song);
}

/**
 * @param {Values} where
 * @param {Song} song
 * @param {Wanted["label"]} label
 */
export const hear = (where, song, label) => play({ where, song, label });

/**
 * Plays a song in another way. If the player has it, it goes on from the same place in the music.
 * @param {Wanted} wanted
 * @param {() => boolean} isWanted
 * @param {Partial<Moment> & {isStored?: boolean}} from its `position` counts if the player has
 *   another song, or was paused. With `isStored`, what is being heard has just become the song itself.
 */
export async function goOnWith(wanted, isWanted, from = {}) {
  if (!current) resume();
  const song = await api.post("listen", wanted.where);
  if (!isWanted()) return drop(song);
  let position = from.position ?? 0;
  if (current?.wanted.song.id === wanted.song.id) {
    const { pace, skipped, seconds } = current.song;
    const heard = current.sound.position < seconds ? current.sound.position : 0;
    if (from.isStored) position = from.isPaused ? position / pace - skipped : heard;
    else if (!from.isPaused) position = ((heard + skipped) * pace) / song.pace - song.skipped;
  }
  const playback = takeOver(wanted, song);
  if (from.isPaused) playback.switch();
  playback.seek(position);
}

/** @returns {Moment | null} */
export function moment() {
  if (!current) return null;
  return { wanted: current.wanted, position: current.sound.position, isPaused: current.isPaused };
}

/**
 * Nothing behind a dialog can be reached, so the player moves into it. Gives the way back.
 * @param {HTMLDialogElement} box
 */
export function lendTo(box) {
  const home = place.parentElement;
  box.append(place);
  box.classList.add("with-player");
  return () => (home?.isConnected ? home : find("#dock")).append(place);
}

/** @param {Disk} disk */
export const follow = (disk) => current?.follow(disk);

/** @param {unknown} error */
export const complain = (error) => current?.complain(error);

addEventListener("pagehide", stop);
