// The plan for a stick, and what to do when it has been written.

import * as api from "./api.js";
import { button, el, list, weighed } from "./dom.js";
import { driveOf } from "./drives.js";
import { notesCoded, sorted } from "./refusals.js";
import { has, t } from "./words.js";

/** @import { Children } from "./dom.js" */
/** @import { Packed } from "./types.js" */

// The stick may not play until the owner has acted on these, so they are not left among the rest.
const ABOUT_THE_EMULATOR = /^(set-the-jumper|settings-(lacking|ignored)|interface-|hxc-|dump-)/;

/** @param {Packed} packed */
function contents(packed) {
  const { disks, already } = packed;
  const plan = disks.map(({ name, titles, numbers }, index) =>
    el(
      "details",
      { open: index === 0 && titles.length <= 20 },
      el(
        "summary",
        {},
        el("strong", {}, name),
        el("span.quiet", {}, t("songs", { n: titles.length })),
      ),
      el(
        "ol",
        {},
        titles.map((title, n) => el("li", { value: numbers[n] }, title || t("untitled"))),
      ),
    ),
  );
  const toDo = notesCoded(packed, ABOUT_THE_EMULATOR);
  const { left, others: all } = sorted(packed);
  const others = all.filter((note) => !toDo.includes(note));
  return [
    toDo.length > 0 && el("div.rescue", {}, el("h3", {}, t("aboutEmulator")), list(toDo, "scroll")),
    already > 0 && el("p", {}, t("already", { n: already })),
    el("div.plan", {}, plan),
    left.length > 0 && [el("h3", {}, t("passedOver")), list(left, "scroll")],
    others.length > 0 && [el("h3", {}, t("notes")), list(weighed(others, packed.grave), "scroll")],
  ];
}

/** @param {Packed} packed */
function totals({ disks }) {
  const songs = disks.reduce((sum, { titles }) => sum + titles.length, 0);
  return { songs: t("songs", { n: songs }), disks: t("diskCount", { n: disks.length }) };
}

/**
 * @param {string} title
 * @param {Children} rest
 */
export const panel = (title, ...rest) =>
  el("section.panel", {}, el("h2", { tabindex: -1 }, title), rest);

/**
 * A stick that was pulled out after its last disk still lacks its index, so that is written too.
 * @param {Packed} packed
 * @param {() => unknown} write
 */
export function planPanel(packed, write) {
  const disabled = !packed.disks.length && !packed.already;
  return panel(
    packed.disks.length ? t("planned", totals(packed)) : t("nothingNew"),
    el(
      "div.actions",
      {},
      button(t("write"), write, "primary", { disabled }),
      el("span", {}, t("nothingYet")),
    ),
    contents(packed),
  );
}

/** @param {Packed} packed */
function whatToChoose({ disks, isFolders }) {
  if (!disks.length) return null;
  const [first, last] = [disks[0].shown, disks[disks.length - 1].shown];
  const choose = t(isFolders ? "chooseOnInstrument" : "chooseOnEmulator", { disk: first });
  return [choose, disks.length > 1 && ` ${t("newOnes", { first, last })}`];
}

/**
 * @param {Packed} packed
 * @param {string} job
 * @param {{drive: string, folder: string}} target
 */
export function donePanel(packed, job, { drive, folder }) {
  const title = driveOf(drive)?.title ?? api.setup.place;
  const eject = has(`eject.${api.setup.system}`) ? `eject.${api.setup.system}` : "eject.linux";
  const steps = [t(eject, { drive: title }), whatToChoose(packed)].filter(Boolean);
  const onAStick = el(
    "ol.steps",
    {},
    steps.map((step) => el("li", {}, step)),
  );
  const href = `/api/index?${new URLSearchParams({ job, drive })}`;
  return panel(
    packed.disks.length ? t("packed", totals(packed)) : t("upToDate"),
    drive && [el("p", {}, t("allWritten", { drive: title })), onAStick],
    !drive && folder === "." && [el("p", {}, t("ifThatIsTheStick", { folder: title })), onAStick],
    !drive && folder !== "." && el("p", {}, t("inFolderNow", { folder })),
    el("div.actions", {}, el("a.button", { href, target: "_blank" }, t("printIndex"))),
    contents(packed),
  );
}
