// Adjusting songs: their key, tempo, loudness and parts. Each change is heard before it is kept.
import { announce } from "./announcing.js";
import * as api from "./api.js";
import { button, dialog, el, errorBox, fill, find, icon, reporting, valuesOf } from "./dom.js";
import { aimAtSongs, called } from "./edits.js";
import { whenChanged } from "./news.js";
import { aimAtSong, attempt } from "./open-disk.js";
import { chooseParts } from "./parts.js";
import { action } from "./queue.js";
import { redraw } from "./redraw.js";
import { tell } from "./status.js";
import { Trial } from "./trial.js";
import { t } from "./words.js";

/** @import { Adjustable, Disk, Refusal, Song } from "./types.js" */

const percent = (/** @type {number} */ n) => t("percent", { n });
const SLIDERS = {
  transpose: { min: -12, max: 12, step: 1, usual: 0, unit: "", words: semitones },
  tempo: { min: 25, max: 200, step: 5, usual: 100, unit: "%", words: percent },
  loudness: { min: 20, max: 150, step: 5, usual: 100, unit: "%", words: percent },
};

/** @param {number} n */
function semitones(n) {
  return n ? t(n > 0 ? "semitonesUp" : "semitonesDown", { n: Math.abs(n) }) : t("sameKey");
}

const queueAdjust = action("adjust", {
  done(answer, values) {
    const songs = answer.disk?.songs.filter(({ id }) => answer.songs.includes(id)) ?? [];
    const facts = { songs: songs.length ? called(songs) : values.title, how: answer.how };
    const key = values.copy ? "adjustedCopy" : "adjusted";
    const way = songs.length ? "undo" : null;
    announce(t(songs.length ? key : "neededNoAdjusting", facts), answer, values, { way });
  },
  hasChanged: ({ songs }) => songs.length > 0,
  working: ({ title }) => t("adjusting", { songs: title }),
});

/** @param {keyof typeof SLIDERS} name */
function slider(name) {
  const { min, max, step, usual, words } = SLIDERS[name];
  const shown = el("span", { "aria-hidden": "true" });
  const input = el("input", { type: "range", name, min, max, step, value: usual, oninput: show });
  function show() {
    shown.textContent = input.ariaValueText = words(input.valueAsNumber);
  }
  show();
  return el("label.slider", {}, el("span", {}, t(`adjust.${name}`)), input, shown);
}

class Adjuster {
  /** @type {Set<string>} */
  muted = new Set();
  /** @type {Adjustable["parts"][number] | null} the part that is heard alone */
  alone = null;
  trouble = el("div");
  parts = el("fieldset.parts-to-mute");
  buttons = el("div.actions.small");

  /**
   * @param {Disk} disk
   * @param {Song[]} songs of which the first is heard
   * @param {Adjustable} adjustable
   */
  constructor(disk, songs, adjustable) {
    this.disk = disk;
    this.songs = songs;
    this.adjustable = adjustable;
    const trim = el("input", { type: "checkbox", name: "trim" });
    this.form = el(
      "form.adjuster",
      { oninput: () => this.hear(), onsubmit: (event) => event.preventDefault() },
      /** @type {(keyof typeof SLIDERS)[]} */ (Object.keys(SLIDERS)).map(slider),
      el("label.line", {}, trim, t("adjust.trim")),
      this.parts,
    );
    this.box = dialog(
      t("adjustTitle", { songs: called(songs) }),
      t("close"),
      el("div.scrolling", {}, this.form),
      this.trouble,
      this.buttons,
    );
    const where = { ...aimAtSong(disk, songs[0]), model: disk.model };
    this.trial = new Trial(this.box, where, songs[0], this.trouble);
    this.draw();
    find("input", this.form).focus();
  }

  /** Only those that change something. */
  get adjustments() {
    const set = valuesOf(this.form);
    const moved = Object.entries(SLIDERS)
      .filter(([name, { usual }]) => Number(set[name]) !== usual)
      .map(([name, { unit }]) => [name, set[name] + unit]);
    const others = Object.entries({ mute: [...this.muted].join(), trim: set.trim });
    return Object.fromEntries([...moved, ...others.filter(([, value]) => value)]);
  }

  hear(alone = this.alone) {
    this.alone = alone;
    const values = { ...this.adjustments, ...(alone && { mute: alone.others }) };
    this.trial.hear(values, alone ? t("partAlone", { part: alone.name }) : t("notKeptYet"));
    this.draw();
  }

  /** @param {Adjustable["parts"][number]} part */
  row(part) {
    const isAlone = this.alone?.part === part.part;
    const oninput = () => {
      if (!this.muted.delete(part.part)) this.muted.add(part.part);
      this.alone = null;
    };
    const hearAlone = () => this.hear(isAlone ? null : part);
    const tick = el("input", { type: "checkbox", checked: !this.muted.has(part.part), oninput });
    const properties = {
      "aria-pressed": String(isAlone),
      "aria-label": t("hearAlone", { part: part.name }),
    };
    return el(
      "div.line",
      { "data-key": part.part },
      el("label.line", {}, tick, part.name),
      part.others && button([icon("play"), t("alone")], hearAlone, "", properties),
    );
  }

  draw() {
    const { parts, assign } = this.adjustable;
    const rows = parts.map((part) => this.row(part));
    redraw(this.parts, el("legend", {}, t("partsThatPlay")), rows).hidden = !parts.length;
    const disabled = !Object.keys(this.adjustments).length || this.disk.isCapture;
    redraw(
      this.buttons,
      button(t("keep"), () => this.keep(false), "primary", { disabled }),
      button(t("keepCopy"), () => this.keep(true), "", { disabled }),
      button([icon("play"), t("listen")], () => this.hear(null)),
      assign !== null && button(t("parts"), () => this.shareOut(assign)),
    );
  }

  /** @param {string} assign */
  async shareOut(assign) {
    if (!(await chooseParts(this.disk, this.songs[0], assign, this.extras.refused))) return;
    await reporting(this.trouble, async () => {
      this.adjustable = await adjustableOf(this.disk, this.songs);
      const parts = this.adjustable.parts.map(({ part }) => part);
      this.muted = new Set(parts.filter((part) => this.muted.has(part)));
      if (this.box.open) this.hear(null);
    });
  }

  /**
   * The box stays until the change is made, so that after a refusal the owner can choose again.
   * @param {boolean} isCopy
   */
  async keep(isCopy) {
    const { box } = this;
    if (!box.open || box.ariaBusy === "true") return;
    box.ariaBusy = "true";
    fill(this.trouble);
    const values = { ...aimAtSongs(this.disk, this.songs), ...this.adjustments };
    const isDone = await queueAdjust({ ...values, copy: isCopy ? "yes" : "" }, this.extras);
    box.ariaBusy = "false";
    this.trial.isStored = isDone && !isCopy;
    if (isDone) box.close();
  }

  get extras() {
    /** @param {Refusal} refusal */
    const refused = (refusal) =>
      this.box.open ? fill(this.trouble, errorBox(refusal)) : tell(errorBox(refusal));
    return { refused };
  }
}

/** @type {Adjuster | null} */
let latest = null;

// What was being tried out is another song, once a command or the instrument has changed the disk.
whenChanged(({ name, seen }) => {
  if (latest?.disk.name === name && latest.disk.seen !== seen) latest.box.close();
});

/**
 * @param {Disk} disk
 * @param {Song[]} songs
 */
function adjustableOf(disk, songs) {
  return api.get("adjustable", { ...aimAtSongs(disk, songs), model: disk.model });
}

/**
 * @param {Disk} disk
 * @param {Song[]} songs those that have only settings are left out
 */
export function adjustButton(disk, songs) {
  const played = songs.filter(({ performance }) => performance);
  async function open() {
    const adjustable = await adjustableOf(disk, played);
    if (!document.querySelector("dialog")) latest = new Adjuster(disk, played, adjustable);
  }
  const properties = { "data-control": "adjust", disabled: !played.length };
  return button(t("adjust"), () => attempt(aimAtSongs(disk, played), open), "", properties);
}
