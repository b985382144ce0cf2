// Renaming, downloading and deleting a disk, and taking in a dropped image.

import * as api from "./api.js";
import { ask } from "./ask.js";
import { announce } from "./changes.js";
import { button, dialog, el, list, reporting } from "./dom.js";
import { inOneLine } from "./refusals.js";
import * as shelf from "./shelf.js";
import { tell } from "./status.js";
import { t } from "./words.js";

/** @import { Upload } from "./files.js" */
/** @import { Outline } from "./types.js" */
/** @typedef {Outline & {version?: string, songs?: unknown[]}} Known an unreadable disk has neither */

/** @param {string} name */
const endingOf = (name) => api.setup.imageEndings.find((each) => name.toLowerCase().endsWith(each));

/** @param {string} label */
export const stemOf = (label) =>
  label.slice(label.lastIndexOf("/") + 1, label.length - (endingOf(label)?.length ?? 0));

/** @param {Upload[]} files */
export const areImages = (files) =>
  api.setup.isFolder &&
  files.length > 0 &&
  files.every(([path]) => endingOf(path) && !path.includes("/"));

/** @param {Upload[]} files */
export async function takeIn(files) {
  const { disks, skipped } = await api.post("take_in", { drive: shelf.place ?? "" }, files);
  const words = disks.length > 0 && el("strong", {}, t("takenIn", { n: disks.length }));
  tell([words, list(skipped.map(inOneLine), "notes")]);
  if (disks.length) await shelf.reveal(disks[0]);
}

/** @param {Known} disk */
function rename({ name, label, version = "" }) {
  const stem = stemOf(label);
  const input = el("input", { value: stem, required: true, autofocus: true });
  const trouble = el("div");

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (input.value.trim() === stem) return box.close();
    const values = { disk: name, version, name: input.value };
    const answer = await reporting(trouble, () => api.post("rename_disk", values));
    if (!answer) return;
    box.close();
    const title = answer.outline.label;
    await announce(t("renamed", { old: label, title }), answer);
  }

  const field = el("label.field", {}, t("name"), input);
  const form = el("form", { onsubmit }, field, trouble, el("button.primary", {}, t("renameIt")));
  const box = dialog(t("renameDisk"), t("close"), form);
  box.classList.add("small");
  input.select();
}

/** @param {Known} disk */
async function remove({ name, label, version = "", songs }) {
  const disk = songs
    ? t("diskWithSongs", { disk: label, songs: t("songs", { n: songs.length }) })
    : label;
  const answers = [["yes", t("deleteIt"), "danger"]];
  if (!(await ask(t("deleteTitle", { disk }), t("aboutDelete"), answers))) return;
  const answer = await api.post("delete_disk", { disk: name, version });
  await announce(t("deleted", { disk }), answer);
}

/**
 * @param {Known} disk
 * @param {(work: () => Promise<unknown>) => unknown} attempt which shows a refusal
 */
export function diskButtons(disk, attempt) {
  const save = () => attempt(() => api.download("download_disk", { disk: disk.name }));
  return [
    !disk.stays && button(t("renameDisk"), () => rename(disk)),
    button(t("downloadDisk"), save),
    !disk.stays && button(t("deleteDisk"), () => attempt(() => remove(disk)), "danger"),
  ];
}
