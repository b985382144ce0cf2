// Renaming, downloading, writing out and deleting a disk.
import { announce } from "./announcing.js";
import * as api from "./api.js";
import { ask, askFor } from "./ask.js";
import { button, el } from "./dom.js";
import { writeButton } from "./floppy-writing.js";
import { aimAt, attempt } from "./open-disk.js";
import { action } from "./queue.js";
import { t } from "./words.js";

/** @import { Disk, Outline } from "./types.js" */
/** @typedef {Outline & Partial<Pick<Disk, "songs" | "size" | "album" | "takesAlbum">>} Known more, if it can be read */

/** @param {string} name */
export const endingOf = (name) =>
  api.setup.imageEndings.find((each) => name.toLowerCase().endsWith(each));

/** @param {string} label */
export const stemOf = (label) =>
  label.slice(label.lastIndexOf("/") + 1, label.length - (endingOf(label)?.length ?? 0));

const queueRename = action("rename_disk", {
  done: (answer, values) =>
    announce(t("renamed", { old: values.label, title: answer.outline.label }), answer, values),
});
const queueDelete = action("delete_disk", {
  done: (answer, values) => announce(t("deleted", { disk: values.title }), answer, values),
});

/** @param {Known} disk */
function rename(disk) {
  const stem = stemOf(disk.label);
  const input = el("input", { name: "name", value: stem, required: true, autofocus: true });
  const field = el("label.field", {}, t("name"), input);
  const box = askFor(t("renameDisk"), field, t("renameIt"), async ({ name }, refused) =>
    name.trim() === stem ? true : queueRename({ ...aimAt(disk), name }, { refused }),
  );
  box.classList.add("small");
  input.select();
}

const queueAlbum = action("name_album", {
  done: (answer, values) => {
    const title = answer.disk?.album ?? "";
    announce(t(title ? "albumNamed" : "albumGone", { disk: values.label, title }), answer, values);
  },
});

/** @param {Known} disk */
function nameAlbum(disk) {
  const input = el("input", { name: "album", value: disk.album, autofocus: true });
  const fields = [el("label.field", {}, t("album"), input), el("p.quiet", {}, t("aboutAlbum"))];
  const box = askFor(t("album"), fields, t("renameIt"), async ({ album }, refused) =>
    queueAlbum({ ...aimAt(disk), album }, { refused }),
  );
  box.classList.add("small");
  input.select();
}

/** @param {Known} disk */
async function remove(disk) {
  const songs = disk.songs && t("songs", { n: disk.songs.length });
  const title = songs ? t("diskWithSongs", { disk: disk.label, songs }) : disk.label;
  const answers = [["yes", t("deleteIt"), "danger"]];
  if (await ask(t("deleteTitle", { disk: title }), t("aboutDelete"), answers)) {
    queueDelete({ ...aimAt(disk), title });
  }
}

/** @param {Known} disk */
export function diskButtons(disk) {
  const save = () => attempt(aimAt(disk), () => api.download("download_disk", { disk: disk.name }));
  return [
    !disk.stays && button(t("renameDisk"), () => rename(disk)),
    disk.takesAlbum && button(t("nameAlbum"), () => nameAlbum(disk)),
    button(t("downloadDisk"), save),
    disk.size && disk.size !== "folder" && writeButton(disk),
    !disk.stays && button(t("deleteDisk"), () => remove(disk), "danger"),
  ];
}
