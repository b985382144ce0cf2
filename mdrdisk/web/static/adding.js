// Putting files on a disk, or on a new one.
import { labelOf } from "./addresses.js";
import { announce, reveal } from "./announcing.js";
import * as api from "./api.js";
import { ask } from "./ask.js";
import { el, list } from "./dom.js";
import { aimAt, shown, titleOf } from "./open-disk.js";
import { action, entries } from "./queue.js";
import * as shelf from "./shelf.js";
import { tell } from "./status.js";
import { titleFrom } from "./title-choice.js";
import { withFiles } from "./uploads.js";
import { endingOf } from "./whole-disk.js";
import { t } from "./words.js";

/** @import { Upload, Uploads } from "./files.js" */
/** @import { Entry, Values } from "./queue.js" */
/** @import { Added, Disk } from "./types.js" */

/** @param {string[]} lines */
export const leftOut = (lines) =>
  lines.length > 0 &&
  el("div.error", { role: "alert" }, el("strong", {}, t("notAdded")), list(lines, "scroll"));

/**
 * @param {Added} answer
 * @param {Disk} disk
 */
function headline({ added, isJoined, twins, leftOver, unusable }, disk) {
  const first = disk.songs.find(({ id }) => id === added[0]);
  const one = first && { title: titleOf(first), number: first.number, disk: disk.label };
  const sentences = [
    one && added.length === 1 && t(isJoined ? "joined" : "addedOne", one),
    added.length > 1 && t("addedMany", { n: added.length, disk: disk.label }),
    twins > 0 && t("thereAlready", { n: twins, disk: disk.label }),
    leftOver > 0 && t("didNotFit", { n: leftOver }),
    added.length > 0 && unusable.length > 0 && t("notUsed", { n: unusable.length }),
  ];
  return sentences.filter(Boolean).join("\n") || t("nothingAddedTo", { disk: disk.label });
}

/**
 * The notes on each song are in its disk's view. If that is not to be shown, the message has them.
 * @param {Added} answer
 * @param {Values} values
 */
export async function showAdded(answer, values) {
  const { disk, added, onSongs, unusable, twins, leftOver } = answer;
  if (!disk) return tell(leftOut(unusable));
  const isShown = disk.name === shown.name;
  const lacksSome = unusable.length + twins + leftOver > 0;
  const needsLook = lacksSome && !isShown;
  const hasPanel = (isShown || needsLook || !shelf.has(disk.name)) && !answer.isJoined;
  const more = hasPanel ? { notes: [], grave: [] } : onSongs;
  const told = { notes: [...answer.notes, ...more.notes], grave: [...answer.grave, ...more.grave] };
  const way = added.length ? "undo" : null;
  await announce(headline(answer, disk), { ...answer, ...told }, values, { way, needsLook });
  const panel = lacksSome && !shown.editing && document.querySelector(".left-over, .additions");
  if (panel && disk.name === shown.name) panel.scrollIntoView({ block: "nearest" });
}

/** @param {Values} values */
const targetOf = ({ target, label }) => ({ disk: target ? labelOf(target) : label });

/** What all the actions that add songs have in common. */
export const ADDING = {
  done: showAdded,
  hasChanged: (/** @type {Added} */ { added }) => added.length > 0,
  working: (/** @type {Values} */ values) => t("adding", targetOf(values)),
  cancelled: (/** @type {Values} */ values) => tell(t("nothingAddedTo", targetOf(values))),
  canCancel: true,
};
const add = action("add", ADDING);

const addToNew = action("add_to_new", {
  ...ADDING,
  done(answer, values) {
    // What was dropped meanwhile is meant for the same disk.
    for (const entry of entries) {
      if (!answer.disk || entry.request !== "add_to_new") continue;
      entry.request = "add";
      Object.assign(entry.values, aimAt(answer.disk));
    }
    showAdded(answer, values);
  },
});

action("take_in", {
  async done({ disks, skipped }, values) {
    if (disks.length) await reveal(disks[0], values);
    const words = disks.length > 0 && el("strong", {}, t("takenIn", { n: disks.length }));
    tell([words, list(skipped, "notes")]);
  },
  working: () => t("receiving"),
});

/** @param {Upload[]} files */
const areImages = (files) =>
  api.setup.isFolder &&
  files.length > 0 &&
  files.every(([path]) => endingOf(path) && !path.includes("/"));

/**
 * @param {Upload[]} files
 * @param {Entry} entry
 */
async function askAboutImages(files, entry) {
  if (!areImages(files)) return true;
  const answers = [
    ["open", t("openAsDisk"), "primary"],
    ["add", t("addItsSongs")],
  ];
  const hasDisk = entry.request === "add";
  const answer = hasDisk ? await ask(t("isAnImage", { n: files.length }), "", answers) : "open";
  if (answer === "open") entry.request = "take_in";
  return Boolean(answer);
}

/**
 * @param {string} name
 * @param {Uploads} files
 * @param {{at?: number, onto?: string}} where the empty slot or the song that they were dropped on
 */
export function addFiles(name, files, where = {}) {
  const known = shown.disk?.name === name && aimAt(shown.disk);
  const disk = known || { disk: name, label: labelOf(name) };
  const values = { ...disk, ...where, drive: shelf.place ?? "", titleFrom: titleFrom() };
  withFiles(add, values, files, askAboutImages);
}

/** @param {Uploads} files */
export function addToNewDisk(files) {
  const name = t("diskName", { n: shelf.disks.length + 1 });
  const values = { name, label: name, lane: "new", titleFrom: titleFrom() };
  withFiles(addToNew, values, files, askAboutImages);
}
