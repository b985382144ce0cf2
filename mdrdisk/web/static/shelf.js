// The list of disks, the search over their titles, and making a new one.
import { addFiles, copySongs } from "./adding.js";
import * as api from "./api.js";
import { describe, forgetAll, watch } from "./cards.js";
import { take } from "./changes.js";
import { button, el, errorBox, fill, icon, reporting } from "./dom.js";
import { carries, dropped, dropTarget, hasFiles } from "./files.js";
import { refusalOf } from "./refusals.js";
import { tell, whenChanged } from "./status.js";
import { t } from "./words.js";

/** @import { Glimpse, Outline } from "./types.js" */

export const SONG = "application/x-mdrdisk-song";
/**
 * @param {string} disk
 * @param {number} [song]
 */
export const linkTo = (disk, song) =>
  `#${new URLSearchParams(song ? { disk, song: String(song) } : { disk })}`;
/** @type {Glimpse[]} */
export let disks = [];

const cards = el("ul.cards");
const deleted = el("div.deleted");
const matches = el("div.matches", { "aria-live": "polite" });
/** @type {Map<string | null, HTMLElement>} */
const byName = new Map();
/** @type {string | null} */
let chosen = null;

/**
 * @param {string} name
 * @param {DragEvent} event
 */
async function dropOn(name, event) {
  const song = event.dataTransfer?.getData(SONG);
  try {
    if (song) return await copySongs(JSON.parse(song), name);
    const files = await dropped(event);
    const { version } = await api.get("version", { disk: name });
    await addFiles({ name, version }, files);
  } catch (error) {
    tell(errorBox(refusalOf(error)));
  }
}

/** @param {Glimpse} disk */
function cardFor(disk) {
  const card = el("a.card", {
    href: linkTo(disk.name),
    "data-disk": disk.name,
    draggable: "false",
  });
  dropTarget(
    card,
    (event) => hasFiles(event) || (carries(event, SONG) && disk.name !== chosen),
    (event) => dropOn(disk.name, event),
  );
  byName.set(disk.name, card);
  watch(card, disk);
  return el("li", {}, card);
}

/** @param {Outline} disk */
function deletedLine({ name, label, steps: { undo } }) {
  if (!undo) return null;
  const back = () => take(name, undo, "undo").catch((error) => tell(errorBox(refusalOf(error))));
  const properties = { "aria-label": `${t("bringBack")}: ${label}` };
  return el("div.line", {}, el("span", {}, label), button(t("bringBack"), back, "", properties));
}

export async function refresh() {
  const answer = await api.get("disks");
  disks = answer.disks;
  const lines = answer.deleted.map(deletedLine);
  const summary = el("summary", {}, t("deletedDisks"));
  fill(deleted, lines.length > 0 && el("details", { open: !disks.length }, summary, lines));
  forgetAll();
  byName.clear();
  fill(cards, disks.map(cardFor));
  choose(chosen);
}

/**
 * Lists the disks again, and shows this one if it is still among them.
 * @param {string} name
 */
export async function reveal(name) {
  await refresh();
  const link = has(name) ? linkTo(name) : "#list";
  if (location.hash === link) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = link;
}

/** @param {string} name */
export const has = (name) => byName.has(name);

/** @param {string | null} name */
export function choose(name) {
  byName.get(chosen)?.removeAttribute("aria-current");
  chosen = name;
  byName.get(name)?.setAttribute("aria-current", "page");
}

whenChanged((changed) => {
  const disk = disks.find(({ name }) => name === changed.name);
  const card = byName.get(changed.name);
  if (!disk || !card) return;
  const { instrument, free, total, songs, problems } = changed;
  Object.assign(disk, {
    instrument,
    free,
    total,
    songs: songs.length,
    problems: problems.length,
    error: false,
  });
  describe(card, disk);
});

function searchBox() {
  let timer = 0;
  const box = el("input.search", {
    type: "search",
    placeholder: t("search"),
    "aria-label": t("search"),
  });
  async function search() {
    const words = box.value.trim();
    const found = words && (await reporting(matches, () => api.get("search", { words })));
    if (words !== box.value.trim()) return;
    cards.hidden = Boolean(words);
    if (!words) fill(matches);
    if (!found) return;
    const links = found.matches.map(({ disk, number, title }) =>
      el(
        "li",
        {},
        el(
          "a.card",
          { href: linkTo(disk, number) },
          el("strong", {}, title),
          el("small", {}, t("whereFound", { disk, number })),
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

/**
 * @param {HTMLElement} place
 * @param {() => void} newDisk
 */
export function build(place, newDisk) {
  place.setAttribute("aria-label", t("disks"));
  const make = api.setup.isFolder && button([icon("plus"), t("newDisk")], newDisk);
  fill(
    place,
    searchBox(),
    el("div.line", {}, el("h2", {}, t("disks")), make),
    matches,
    cards,
    deleted,
  );
}
