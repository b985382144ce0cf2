// The steps of a disk's history, in words.
import { el } from "./dom.js";
import { has, t } from "./words.js";

/** @import { Step } from "./types.js" */
/** @typedef {"undo" | "redo"} Way */

const MOST_NAMES = 2;
const SONGS = "\0"; // it marks their place in a step's words

/**
 * The songs that a step was about, and its words round them.
 * @param {Step} step
 */
function wordsOf({ verb, names }) {
  const what = t(has(`step.${verb}`) ? `step.${verb}` : "step.other");
  if (verb === "mvdisk" || !names.length) return { words: what, songs: "" };
  const few = names.slice(0, MOST_NAMES).map((name) => t("quoted", { name }));
  const songs = names.length > MOST_NAMES ? t("songs", { n: names.length }) : few.join(", ");
  return { words: t("stepWith", { what, songs: SONGS }), songs };
}

/** @param {Step} step */
export function named(step) {
  const { words, songs } = wordsOf(step);
  return words.split(SONGS).join(songs);
}

/**
 * Only the songs' titles are cut short, since in some languages the verb comes after them.
 * @param {Way} way
 * @param {Step} step
 */
export function labelFor(way, step) {
  const { words, songs } = wordsOf(step);
  const [before, after] = t("wayAndStep", { way: t(way), step: words }).split(SONGS);
  return [
    el("span", {}, before),
    songs && el("span.songs-of-step", {}, songs),
    el("span", {}, after),
  ];
}
