// The plan for a stick, and what to do when it has been written.

import { folderPutLink, indexLink } from "./addresses.js";
import * as api from "./api.js";
import { button, el, list } from "./dom.js";
import { notesCoded } from "./refusals.js";
import { has, t } from "./words.js";

/** @import { Children } from "./dom.js" */
/** @import { Values } from "./queue.js" */
/** @import { Packed, PackedDisk, SongChange, Survey, Told } from "./types.js" */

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

/** @param {SongChange} change */
function changeLine({ deed, number, title }) {
  const song = deed !== "reordered" && ` ${number}. ${title || t("untitled")}`;
  return el("li", {}, el(`span.deed.${deed}`, {}, t(`deed.${deed}`)), song);
}

/**
 * Nothing is folded away, since this is what the owner agrees to.
 * @param {SongChange[]} changes
 */
function changedDisks(changes) {
  return [...new Set(changes.map(({ disk }) => disk))].map((name) => {
    const lines = changes.filter(({ disk }) => disk === name).map(changeLine);
    return el("div.changed", {}, el("strong", {}, name), el("ul", {}, lines));
  });
}

/** @param {Packed} packed */
function duplicatesIn({ duplicates, unique }) {
  const summary = t(unique ? "duplicatesLeftOut" : "duplicates", { n: duplicates.length });
  return (
    duplicates.length > 0 &&
    el("details", {}, el("summary", {}, summary), list(duplicates, "scroll"))
  );
}

/** @param {Packed} packed */
function contents(packed) {
  const { disks, changes, already, unusable, notes, grave } = packed;
  const routine = list(
    notes.filter((note) => !grave.includes(note)),
    "scroll",
  );
  return [
    already > 0 && el("p", {}, t("already", { n: already })),
    packed.keptOff > 0 && el("p", {}, t("keptOff", { n: packed.keptOff })),
    el("div.plan", {}, changedDisks(changes), disks.map(plannedDisk)),
    duplicatesIn(packed),
    unusable.length > 0 && [el("h3", {}, t("passedOver")), list(unusable, "scroll")],
    routine && el("details", {}, el("summary", {}, t("notes")), routine),
  ];
}

/** @param {Packed} packed */
function totals({ disks }) {
  const songs = disks.reduce((sum, { titles }) => sum + titles.length, 0);
  return { songs: t("songs", { n: songs }), disks: t("diskCount", { n: disks.length }) };
}

/** @param {Packed} packed one that changes old disks */
function updateTotals({ disks, changes }) {
  const count = (/** @type {string} */ wanted) =>
    changes.filter(({ deed }) => deed === wanted).length;
  const added = disks.reduce((sum, { titles }) => sum + titles.length, count("joined"));
  return { replaced: count("replaced"), removed: count("removed"), added };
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
 * @param {(answers: Record<string, string>) => unknown} planWith
 */
export function planPanel(packed, write, planWith) {
  const { disks, changes, already, duplicates, unique } = packed;
  const disabled = !disks.length && !changes.length && !already;
  const isBehind = notesCoded(packed, /^update-would$/).length > 0;
  const [title, verb, remark] = changes.length
    ? [t("updatePlanned", updateTotals(packed)), "updateNow", "nothingChangedYet"]
    : disks.length
      ? [t("planned", totals(packed)), "write", "nothingYet"]
      : [t("nothingNew"), "write", "onlyIndex"];
  return panel(
    title,
    warnings(packed),
    el(
      "div.actions",
      {},
      button(t(verb), write, "primary", { disabled }),
      isBehind && button(t("updateStick"), () => planWith({ update: "on" })),
      duplicates.length > 0 && !unique && button(t("unique"), () => planWith({ unique: "yes" })),
      el("span", {}, t(remark)),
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
  const title = packed.disks.length ? t("packed", totals(packed)) : t("upToDate");
  return panel(
    packed.changes.length ? t("updated", updateTotals(packed)) : title,
    drive && [el("p", {}, t("allWritten", { drive: stick })), onAStick],
    !drive && !isForLater && [el("p", {}, t("ifThatIsTheStick", { folder: stick })), onAStick],
    isForLater && el("p", {}, t("inFolderNow", { folder })),
    el(
      "div.actions",
      {},
      el("a.button", index, t("printIndex")),
      isForLater && el("a.button", { href: folderPutLink(folder) }, t("putTheseOnStick")),
    ),
    packed.changes.length > 0 && el("p.quiet", {}, t("howToUndoUpdate")),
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
