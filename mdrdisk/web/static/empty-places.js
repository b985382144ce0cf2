// What is shown of a folder or a stick that has no disks.
import { addToNewDisk } from "./adding.js";
import * as api from "./api.js";
import { backLink, button, el, errorBox, icon, reporting } from "./dom.js";
import { roomOn } from "./drives.js";
import { dropped, dropTarget, dropZone, hasFiles } from "./files.js";
import { newDisk } from "./new-disk.js";
import { t } from "./words.js";

/** @import { Uploads } from "./files.js" */
/** @import { Drive, Refusal } from "./types.js" */

export const stickLink = () => el("a.button", { href: "#stick" }, icon("stick"), t("makeStick"));

export function welcome() {
  const trouble = el("div");
  /** @param {Uploads} files */
  const take = (files) => reporting(trouble, () => addToNewDisk(files));
  const page = el(
    "article.welcome",
    {},
    el("img", { src: "/static/icon.svg", alt: "" }),
    el("h1", {}, t("welcome")),
    el("p", {}, t("howToBegin")),
    dropZone(t("dropSongs"), take),
    trouble,
    el("div.actions", {}, button([icon("plus"), t("newDisk")], newDisk, "primary"), stickLink()),
    el("p.quiet", {}, t("haveImages", { folder: api.setup.place })),
  );
  return dropTarget(page, hasFiles, (event) => take(dropped(event)));
}

/**
 * @param {Drive | undefined} drive
 * @param {Refusal | null} [refusal] why its disks cannot be listed
 */
export function emptyDrive(drive, refusal) {
  const problem = drive?.problem ?? refusal;
  return el(
    "article",
    {},
    backLink(),
    el(
      "header",
      {},
      el("h1", {}, drive?.title ?? t("disks")),
      drive && el("p.quiet", {}, roomOn(drive)),
    ),
    problem
      ? errorBox(problem)
      : [el("p", {}, t("noDisksOnStick")), el("div.actions", {}, stickLink())],
  );
}
