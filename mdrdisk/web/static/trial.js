// Trying a song out in a dialog. The player moves in, and afterwards is as it was before.
import { reporting } from "./dom.js";
import { titleOf } from "./open-disk.js";
import * as player from "./player.js";

/** @import { Values } from "./api.js" */
/** @import { Song } from "./types.js" */

const SETTLING_MILLISECONDS = 120; // so that a slider's way is not all rendered

export class Trial {
  #timer = 0;
  /** @type {player.Moment | null | undefined} what the player had, until the trial took it */
  #earlier;
  isStored = false; // what was last heard has become the song itself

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
    const label = (/** @type {Song} */ now) => `${how} · ${titleOf(now)}`;
    const wanted = { where: { ...this.where, ...values }, song: this.song, label, isTrial: true };
    const isWanted = player.wish();
    if (this.#earlier === undefined) this.#earlier = player.moment();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => isWanted() && reporting(this.trouble, () => player.goOnWith(wanted, isWanted)),
      SETTLING_MILLISECONDS,
    );
  }

  #end() {
    const [earlier, { isStored }] = [this.#earlier, this];
    if (earlier === undefined) return;
    if (!earlier || !player.moment()) return player.stop();
    player.goOnWith(earlier.wanted, player.wish(), { ...earlier, isStored }).catch(player.stop);
  }
}
