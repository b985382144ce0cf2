// Searching the titles on all the disks that are listed.
import { linkTo } from "./addresses.js";
import * as api from "./api.js";
import { el, fill, reporting } from "./dom.js";
import { t } from "./words.js";

export const matches = el("div.matches", { "aria-live": "polite" });

/**
 * @param {HTMLElement} cards the list that the matches stand in for
 * @param {() => string} place
 */
export function searchBox(cards, place) {
  let timer = 0;
  const box = el("input.search", {
    type: "search",
    placeholder: t("search"),
    "aria-label": t("search"),
  });
  async function search() {
    const words = box.value.trim();
    const found =
      words && (await reporting(matches, () => api.get("search", { words, drive: place() })));
    if (words !== box.value.trim()) return;
    cards.hidden = Boolean(words);
    if (!words) fill(matches);
    if (!found) return;
    const links = found.matches.map(({ disk, label, number, title }) =>
      el(
        "li",
        {},
        el(
          "a.card",
          { href: linkTo(disk, number) },
          el("strong", {}, title),
          el("small", {}, t("whereFound", { disk: label, number })),
        ),
      ),
    );
    fill(matches, el("p.quiet", {}, t("found", { n: found.total })), el("ul.cards", {}, links));
  }
  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, 250);
  });
  return box;
}
