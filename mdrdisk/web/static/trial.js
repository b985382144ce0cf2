// Trying a song out in a dialog. The player moves in, and afterwards is as it was before.
import { reporting } from "./dom.js";
import { titleOf } from "./open-disk.js";
import * as player from "./player.js";

/** @import { Values } from "./api.js" */
/** @import { Song } from "./types.js" */

const SETTLING_MILLISECONDS = 120; // so that a slider's way is not all rendered

export class Trial {
  #timer = 0;
  #hasPlayed = false;
  /** @type {Promise<boolean> | null} whether what was last heard has been stored */
  #kept = null;

  /**
   * @param {HTMLDialogElement} box
   * @param {Values} where
   * @param {Song} song
   * @param {Element} trouble where a refusal is shown
   */
  constructor(box, where, song, trouble) {
    this.where = where;
    this.song = song;
    this.trouble = trouble;
    this.earlier = player.wantedOf(song);
    const giveBack = player.lendTo(box);
    box.addEventListener("close", () => {
      giveBack();
      this.#end();
    });
  }

  /**
   * @param {Values} values how it is to sound
   * @param {string} how in words
   */
  hear(values, how) {
    const label = (/** @type {Song} */ now) => `${titleOf(now)} · ${how}`;
    const wanted = { where: { ...this.where, ...values }, song: this.song, label };
    const isWanted = player.wish();
    this.#hasPlayed = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => isWanted() && reporting(this.trouble, () => player.goOnWith(wanted, isWanted)),
      SETTLING_MILLISECONDS,
    );
  }

  /** @param {Promise<boolean>} kept */
  keep(kept) {
    this.#kept = kept;
  }

  async #end() {
    const { earlier } = this;
    if (!this.#hasPlayed) return;
    if (!earlier) return player.stop();
    const isWanted = player.wish();
    if (this.#kept) player.takeFor(earlier);
    if ((await this.#kept) || !isWanted() || !player.wantedOf(this.song)) return;
    await player.goOnWith(earlier, isWanted, { staysPaused: true }).catch(player.complain);
  }
}
