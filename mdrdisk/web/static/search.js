// Searching the titles on all the disks that are listed. The matches follow every change.
import { linkTo } from "./addresses.js";
import * as api from "./api.js";
import { el, errorBox } from "./dom.js";
import { setTabStop, withArrowKeys } from "./focus.js";
import { redraw } from "./redraw.js";
import { refusalOf } from "./refusals.js";
import { t } from "./words.js";

/** @import { Match } from "./types.js" */

const PAUSE_MILLISECONDS = 250;
export const matches = withArrowKeys(el("div.matches", { "aria-live": "polite" }));

/** @param {Match} match */
function card(match) {
  const { disk, label, number, title } = match;
  const key = { "data-key": `${disk} ${number}` };
  const where = el(
    "small",
    {},
    t(number ? "whereFound" : "albumOf", { disk: label, number: number ?? 0 }),
  );
  const inAlbum = number && match.album && el("small.album", {}, match.album);
  const properties = {
    ...key,
    href: linkTo(disk, number ? { ...match, number } : undefined),
    tabindex: -1,
  };
  return el("li", key, el("a.card", properties, el("strong", {}, title), where, inAlbum));
}

/**
 * @param {string} words
 * @param {string} drive
 */
async function found(words, drive) {
  try {
    const { matches: first, total } = await api.get("search", { words, drive });
    const cut = total > first.length && el("p.quiet", {}, t("onlyFirst", { n: first.length }));
    return [el("p.quiet", {}, t("found", { n: total })), cut, el("ul.cards", {}, first.map(card))];
  } catch (error) {
    return errorBox(refusalOf(error));
  }
}

/**
 * Gives the box, and a way to search again.
 * @param {HTMLElement} cards the list that the matches stand in for
 * @param {() => string} place
 */
export function searchBox(cards, place) {
  let [timer, turn] = [0, 0];
  async function search() {
    const [words, mine] = [box.value.trim(), ++turn];
    const content = words && (await found(words, place()));
    if (mine !== turn) return;
    cards.hidden = Boolean(words);
    setTabStop(redraw(matches, content));
  }
  function again() {
    clearTimeout(timer);
    timer = setTimeout(search, PAUSE_MILLISECONDS);
  }
  const words = { placeholder: t("search"), "aria-label": t("search") };
  const box = el("input.search", { type: "search", ...words, oninput: again });
  return { box, again };
}
