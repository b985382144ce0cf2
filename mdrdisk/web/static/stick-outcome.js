// The plan for a stick, and what to do when it has been written.

import { folderPutLink, indexLink } from "./addresses.js";
import * as api from "./api.js";
import { button, el, list } from "./dom.js";
import { notesCoded } from "./refusals.js";
import { has, t } from "./words.js";

/** @import { Children } from "./dom.js" */
/** @import { Values } from "./queue.js" */
/** @import { Packed, PackedDisk, Survey, Told } from "./types.js" */

// The stick may not play until the owner has acted on these, so they are not left among the rest.
const ABOUT_THE_EMULATOR =
  /^(set-the-jumper|settings-(lacking|ignored)|interface-|hxc-|dump-|stick-has-gpt)/;
const MOST_TITLES_AT_ONCE = 20;

/**
 * @param {string} key of its heading
 * @param {string[]} lines
 */
const box = (key, lines) =>
  lines.length > 0 && el("div.rescue", {}, el("h3", {}, t(key)), list(lines, "scroll"));

/** @param {Told} told */
function warnings(told) {
  const toDo = notesCoded(told, ABOUT_THE_EMULATOR);
  const others = told.grave.filter((note) => !toDo.includes(note));
  return [box("aboutEmulator", toDo), box("warnings", others)];
}

/**
 * @param {PackedDisk} disk
 * @param {number} index
 */
function plannedDisk({ name, album, titles, numbers }, index) {
  const count = el(
    "span.quiet",
    {},
    [album, t("songs", { n: titles.length })].filter(Boolean).join(" · "),
  );
  const songs = titles.map((title, n) => el("li", { value: numbers[n] }, title || t("untitled")));
  const open = index === 0 && titles.length <= MOST_TITLES_AT_ONCE;
  return el(
    "details",
    { open },
    el("summary", {}, el("strong", {}, name), count),
    el("ol", {}, songs),
  );
}

/** @param {Packed} packed */
function contents({ disks, already, unusable, notes, grave }) {
  const routine = list(
    notes.filter((note) => !grave.includes(note)),
    "scroll",
  );
  return [
    already > 0 && el("p", {}, t("already", { n: already })),
    el("div.plan", {}, disks.map(plannedDisk)),
    unusable.length > 0 && [el("h3", {}, t("passedOver")), list(unusable, "scroll")],
    routine && el("details", {}, el("summary", {}, t("notes")), routine),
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
  el("section.panel", { "data-key": title }, el("h2", { tabindex: -1 }, title), rest);

/**
 * A stick that was pulled out after its last disk still lacks its index, so that is written too.
 * @param {Packed} packed
 * @param {() => unknown} write
 */
export function planPanel(packed, write) {
  const disabled = !packed.disks.length && !packed.already;
  return panel(
    packed.disks.length ? t("planned", totals(packed)) : t("nothingNew"),
    warnings(packed),
    el(
      "div.actions",
      {},
      button(t("write"), write, "primary", { disabled }),
      el("span", {}, t(packed.disks.length ? "nothingYet" : "onlyIndex")),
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
 * @param {Values} values of the write
 */
export function donePanel(packed, { ticket, drive, folder, stick }) {
  const eject = has(`eject.${api.setup.system}`) ? `eject.${api.setup.system}` : "eject.linux";
  const steps = [t(eject, { drive: stick }), whatToChoose(packed)].filter(Boolean);
  const onAStick = el(
    "ol.steps",
    {},
    steps.map((step) => el("li", {}, step)),
  );
  const isForLater = !drive && folder !== ".";
  const index = { href: indexLink({ ticket, drive, folder }), target: "_blank" };
  return panel(
    packed.disks.length ? t("packed", totals(packed)) : t("upToDate"),
    drive && [el("p", {}, t("allWritten", { drive: stick })), onAStick],
    !drive && !isForLater && [el("p", {}, t("ifThatIsTheStick", { folder: stick })), onAStick],
    isForLater && el("p", {}, t("inFolderNow", { folder })),
    el(
      "div.actions",
      {},
      el("a.button", index, t("printIndex")),
      isForLater && el("a.button", { href: folderPutLink(folder) }, t("putTheseOnStick")),
    ),
    warnings(packed),
    contents(packed),
  );
}

/**
 * @param {Survey} survey
 * @param {string} emulator the one that the owner has named instead
 * @param {() => unknown} relay
 */
export function relayPanel({ disks }, emulator, relay) {
  const values = { disks: t("diskCount", { n: disks }), emulator: t(`emulator.${emulator}`) };
  return panel(
    t("needsRelaying"),
    el("p", {}, t("aboutRelaying", values)),
    el("div.actions", {}, button(t("relay"), relay, "primary")),
  );
}
