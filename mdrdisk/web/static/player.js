// The player at the foot of the page: its buttons, its clock and its picture of the notes.
import * as api from "./api.js";
import { REPEATS } from "./clicks.js";
import { el, errorBox, fill, find, icon, iconButton, list } from "./dom.js";
import { notesCoded, refusalOf } from "./refusals.js";
import { Roll } from "./roll.js";
import { resume, Sound, suspend } from "./sound.js";
import { clock, t } from "./words.js";

/** @import { Values } from "./api.js" */
/** @import { Listening } from "./types.js" */

/**
 * What a song has when it is one of several.
 * @typedef {object} Series
 * @property {(() => unknown) | null} previous
 * @property {(() => unknown) | null} next which also follows the song's end
 * @property {string[]} notes
 */

const place = find("#player");
place.setAttribute("aria-label", t("player"));
/** @type {Playback | null} */
let current = null;
let wishes = 0; // to play or to stop. Only the latest counts

class Playback {
  /**
   * @param {string} title
   * @param {Listening} song
   * @param {Series} [series]
   */
  constructor(title, song, series) {
    this.song = song;
    this.series = series;
    this.sound = new Sound(song, 0);
    this.isPaused = false;
    this.isSpent = false; // the sound has ended or failed
    this.animation = 0;
    /** @type {Promise<unknown> | null} */
    this.picture = null;
    this.toggle = iconButton("pause", t("pause"), () => this.switch(), {
      id: "toggle",
      ...REPEATS,
    });
    this.time = el("span.length");
    this.trouble = el("div");
    this.roll = new Roll(
      song.seconds,
      (time) => this.seek(time),
      () => this.sound.position,
    );
    /** @param {"previous" | "next"} way */
    const skip = (way) =>
      series &&
      iconButton(way, t(`${way}Song`), () => series[way]?.(), { id: way, disabled: !series[way] });
    const close = iconButton("close", t("close"), stop);
    const buttons = [skip("previous"), this.toggle, skip("next")];
    const bar = el("div.row", {}, buttons, el("strong.title", {}, title), this.time, close);
    const notes = [...(series?.notes ?? []), ...notesCoded(song, /^silent-on-model$/)];
    const focused = place.querySelector(":focus")?.id; // the next song's buttons take over
    fill(place, bar, list(notes, "notes"), this.trouble, this.roll.canvas).hidden = false;
    const heir = buttons.find((each) => each && each.id === focused && !each.disabled);
    if (focused) (heir || this.toggle).focus();
    this.frame();
  }

  get isWaiting() {
    return !this.isPaused && !this.sound.ahead;
  }

  frame() {
    const activity = this.isWaiting ? "waiting" : "playing";
    const { position } = this.sound;
    place.dataset.state = this.isPaused ? "paused" : activity;
    const isOver = position >= this.song.seconds;
    this.time.textContent =
      this.isWaiting && !isOver
        ? t("preparing")
        : `${clock(position)} / ${clock(this.song.seconds)}`;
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
    [this.sound, this.isSpent] = [sound, false];
    fill(this.trouble);
    try {
      if (!(await sound.play(() => this.showNotes()))) return;
      if (!this.isPaused) await this.series?.next?.();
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
    fill(this.trouble, errorBox(refusalOf(error)));
  }

  /** @returns {void} */
  switch() {
    this.isPaused = !this.isPaused;
    const name = this.isPaused ? "play" : "pause";
    fill(this.toggle, icon(name)).setAttribute("aria-label", t(name));
    this.toggle.title = t(name);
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
 * Returns as soon as the player shows the song.
 * @param {Values} where
 * @param {string} title
 * @param {Series} [series]
 */
export async function play(where, title, series, isWanted = wish()) {
  if (!current) resume();
  const song = await api.post("listen", where);
  if (!isWanted()) return drop(song);
  current?.close();
  resume();
  current = new Playback(title, song, series);
  current.seek(0);
}

/** @param {unknown} error */
export const complain = (error) => current?.complain(error);

addEventListener("pagehide", stop);
