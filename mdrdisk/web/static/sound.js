// A song's sound from some point on. It is fetched a window at a time, and only a little ahead.
import * as api from "./api.js";
import { pause } from "./timing.js";

/** @import { Listening } from "./types.js" */

// In seconds. The first window is short so that it comes soon, and later ones waste less.
const [FIRST_WINDOW, LONGEST_WINDOW, AHEAD, HEAD_START] = [1.5, 12, 8, 0.03];
const RATE = 48_000;
const GAIN = 1.6; // songs come with peaks of about a half, and a limiter guards the louder ones
/** @type {AudioContext} made at the first click, before which a browser allows no sound */
let audio;
/** @type {AudioNode} */
let amplifier;
let turn = 0;

/** Sound goes on from where it was. The first call has to come from a click or a key. */
export function resume() {
  if (!audio) {
    audio = new AudioContext({ sampleRate: RATE });
    amplifier = new GainNode(audio, { gain: GAIN });
    amplifier
      .connect(new DynamicsCompressorNode(audio, { threshold: -3, knee: 0, ratio: 20 }))
      .connect(audio.destination);
  }
  audio.resume();
}

export const suspend = () => audio.suspend();

export class Sound {
  #song;
  #from;
  #reached; // where in the song the last window ends
  #endsAt = 0; // and when, by the audio clock
  #wish = new AbortController();
  /** @type {Set<AudioBufferSourceNode>} */
  #sources = new Set();

  /**
   * @param {Listening} song
   * @param {number} from
   */
  constructor(song, from) {
    this.#song = song;
    this.#from = this.#reached = Math.round(10 * from) / 10;
  }

  /** How many seconds are ready and not yet played. */
  get ahead() {
    return Math.max(0, this.#endsAt - audio.currentTime);
  }

  get position() {
    return Math.max(this.#from, Math.min(this.#reached, this.#song.seconds) - this.ahead);
  }

  /**
   * Returns whether it played to the end, and was not stopped.
   * @param {() => void} whenReady called for each window
   */
  async play(whenReady) {
    const { signal } = this.#wish;
    try {
      let length = FIRST_WINDOW;
      while (this.#reached < this.#song.seconds) {
        await this.#fetch(length);
        whenReady();
        length = Math.min(2 * length, LONGEST_WINDOW);
        await this.#until(AHEAD);
      }
      await this.#until(0);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    return !signal.aborted;
  }

  /** @param {number} ahead */
  async #until(ahead) {
    while (this.ahead > ahead) {
      await pause(100);
      this.#wish.signal.throwIfAborted();
    }
  }

  /** @param {number} length */
  async #fetch(length) {
    const [{ listening }, from, { signal }] = [this.#song, this.#reached, this.#wish];
    turn += 1;
    const window = { listening, turn, from: from.toFixed(1), until: (from + length).toFixed(1) };
    const response = await api.getFile("sound", window, signal);
    const buffer = await audio.decodeAudioData(await response.arrayBuffer());
    signal.throwIfAborted();
    const soonest = Math.ceil((audio.currentTime + HEAD_START) * RATE) / RATE;
    const start = this.ahead ? this.#endsAt : soonest;
    const source = new AudioBufferSourceNode(audio, { buffer });
    source.connect(amplifier);
    source.onended = () => this.#sources.delete(source);
    source.start(start);
    this.#sources.add(source);
    [this.#reached, this.#endsAt] = [from + length, start + buffer.duration];
  }

  stop() {
    [this.#from, this.#endsAt] = [this.position, 0];
    this.#reached = this.#from;
    this.#wish.abort();
    for (const source of this.#sources) source.stop();
  }
}
