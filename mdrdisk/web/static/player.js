// Listening. The start of a song is rendered first and plays while the rest is made.
import * as api from "./api.js";
import { el, errorBox, fill, find, icon, iconButton, list } from "./dom.js";
import { notesCoded, RefusedError, refusalOf } from "./refusals.js";
import { Roll } from "./roll.js";
import { clock, t } from "./words.js";

/** @import { Values } from "./api.js" */
/** @import { Score } from "./types.js" */

const place = find("#player");
place.setAttribute("aria-label", t("player"));
const LOUDEST_GAIN = 4;
/** @type {AudioContext} made at the first click, before which a browser allows no sound */
let audio;
/** @type {Playback | null} */
let current = null;

class Playback {
  /**
   * @param {string} title
   * @param {Score} score
   */
  constructor(title, score) {
    const { seconds, keys } = score;
    this.seconds = seconds;
    /** @type {AudioBuffer | null} as much as has been rendered */
    this.sound = null;
    /** @type {AudioBufferSourceNode | null} */
    this.source = null;
    /** @type {AudioNode | null} */
    this.output = null;
    this.animation = 0;
    this.from = 0; // where in the song it was last started or stopped
    this.since = 0; // and when, by the audio clock
    this.wanted = true; // it plays whenever there is sound to play
    this.toggle = iconButton("pause", t("pause"), () => this.switch(), { id: "toggle" });
    this.time = el("span.length");
    this.trouble = el("div");
    this.roll = new Roll(
      keys,
      seconds,
      (time) => this.seek(time),
      () => this.position,
    );
    const close = iconButton("close", t("close"), stop);
    const bar = el("div.row", {}, this.toggle, el("strong.title", {}, title), this.time, close);
    const silent = notesCoded(score, /^silent-on-model$/);
    fill(place, bar, list(silent, "notes"), this.trouble, this.roll.canvas).hidden = false;
    this.frame();
  }

  get position() {
    return Math.min(this.seconds, this.from + (this.source ? audio.currentTime - this.since : 0));
  }

  frame() {
    const isWaiting = this.wanted && !this.source;
    const silence = isWaiting ? "waiting" : "paused";
    place.dataset.state = this.source ? "playing" : silence;
    this.time.textContent = isWaiting
      ? t("preparing")
      : `${clock(this.position)} / ${clock(this.seconds)}`;
    this.roll.draw(this.position);
    this.animation = requestAnimationFrame(() => this.frame());
  }

  /**
   * @param {Values} where
   * @param {number} [seconds] if not the whole song
   */
  async fetch(where, seconds) {
    const response = await api.getFile("sound", seconds ? { ...where, seconds } : where);
    this.sound = await audio.decodeAudioData(await response.arrayBuffer());
    this.output ??= amplifier(this.sound);
    if (current === this) this.seek(this.position);
  }

  silence() {
    this.from = this.position;
    if (this.source) {
      this.source.onended = null;
      this.source.stop();
    }
    this.source = null;
  }

  /**
   * @param {number} time
   * @returns {void}
   */
  seek(time) {
    this.silence();
    this.from = Math.max(0, Math.min(time, this.seconds));
    const { sound, output } = this;
    if (!this.wanted || !sound || !output) return;
    if (this.from >= this.seconds - 0.01) return this.switch();
    if (this.from >= sound.duration - 0.01) return;
    this.source = new AudioBufferSourceNode(audio, { buffer: sound });
    this.source.connect(output);
    this.source.onended = () => this.seek(sound.duration);
    this.since = audio.currentTime;
    this.source.start(0, this.from);
  }

  switch() {
    this.wanted = !this.wanted;
    const name = this.wanted ? "pause" : "play";
    fill(this.toggle, icon(name)).setAttribute("aria-label", t(name));
    this.toggle.title = t(name);
    this.seek(this.wanted && this.position >= this.seconds - 0.01 ? 0 : this.position);
  }
}

/**
 * The sound comes quiet. The gain goes by its start, so a limiter guards the rest.
 * @param {AudioBuffer} sound
 */
function amplifier(sound) {
  const peak = sound
    .getChannelData(0)
    .reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const gain = new GainNode(audio, { gain: Math.min(LOUDEST_GAIN, 0.7 / (peak || 1)) });
  gain
    .connect(new DynamicsCompressorNode(audio, { threshold: -3, knee: 0, ratio: 20 }))
    .connect(audio.destination);
  return gain;
}

export const isPreparing = () => Boolean(current?.wanted && !current.source);

export function stop() {
  if (current) {
    current.silence();
    cancelAnimationFrame(current.animation);
  }
  current = null;
  fill(place).hidden = true;
}

/**
 * @param {Values} where
 * @param {string} title
 */
export async function play(where, title) {
  audio ??= new AudioContext({ sampleRate: 48_000 });
  audio.resume();
  const roll = await api.get("roll", where);
  stop();
  current = new Playback(title, roll);
  render(current, where); // the page is not busy meanwhile
}

/**
 * @param {Playback} playback
 * @param {Values} where
 */
async function render(playback, where) {
  const start = Math.max(10, Math.round(playback.seconds / 16));
  try {
    if (api.setup.noSound) throw new RefusedError(api.setup.noSound);
    await playback.fetch(where, start);
    if (current === playback && playback.seconds > start) await playback.fetch(where);
  } catch (error) {
    const refusal = refusalOf(error);
    if (playback.wanted) playback.switch();
    fill(playback.trouble, errorBox(refusal));
  }
}
