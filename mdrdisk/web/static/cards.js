// One disk in the list. It is opened and checked only when it comes into sight.
import * as api from "./api.js";
import { bar, el } from "./dom.js";
import { isPreparing } from "./player.js";
import { redraw } from "./redraw.js";
import { pause } from "./timing.js";
import { instrumentName, size, t } from "./words.js";

/** @import { Glimpse } from "./types.js" */

/** @type {WeakMap<Element, Glimpse>} */
const disks = new WeakMap();
/** @type {Set<Element>} */
const inSight = new Set();
// One disk at a time. Checking reads all of a disk, so it has a queue of its own.
let [opening, checking] = [Promise.resolve(), Promise.resolve()];

const watcher = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    if (isIntersecting) {
      inSight.add(target);
      opening = opening.then(() => openCard(target));
      checking = Promise.all([checking, opening]).then(() => checkCard(target));
    } else {
      inSight.delete(target);
    }
  }
});

/** @param {Element} card */
async function openCard(card) {
  const disk = disks.get(card);
  if (!disk || !inSight.has(card) || disk.error !== undefined) return;
  const glimpse = await api.look("glimpse", { disk: disk.name }).catch(() => ({}));
  if (disk.error === undefined) describe(card, Object.assign(disk, glimpse));
}

/** @param {Element} card */
async function checkCard(card) {
  while (isPreparing()) await pause(200); // the owner is waiting for that, and not for this
  const disk = disks.get(card);
  if (!disk || !inSight.has(card) || disk.error || disk.problems !== undefined) return;
  const health = await api.look("health", { disk: disk.name }).catch(() => null);
  disk.problems ??= health?.problems;
  describe(card, disk);
}

/**
 * @param {Element} card
 * @param {Glimpse} disk
 */
export function describe(card, disk) {
  const { label, album, instrument, songs = 0, free = 0, total, error, problems } = disk;
  if (error === undefined) return redraw(card, el("strong", {}, label), el("small", {}, "…"));
  const facts = [
    instrumentName(instrument ?? ""),
    t("songs", { n: songs }),
    t("free", { size: size(free) }),
  ];
  const warning = Boolean(error || problems) && t(error ? "unreadable" : "damaged");
  return redraw(
    card,
    el("span.line", {}, el("strong", {}, label), warning && el("span.tag.warn", {}, warning)),
    !error && [
      album && el("small.album", {}, album),
      el("small", {}, facts.join(" · ")),
      bar(total ? 1 - free / total : 0, t("spaceUsed")),
    ],
  );
}

/**
 * @param {Element} card
 * @param {Glimpse} disk
 */
export function watch(card, disk) {
  disks.set(card, disk);
  if (disk.error !== undefined || !card.firstChild) describe(card, disk);
  watcher.observe(card);
}

export function forgetAll() {
  watcher.disconnect();
  inSight.clear();
}
