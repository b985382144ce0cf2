// What is shown of a folder or a stick that has no disks.
import { addToNewDisk } from "./adding.js";
import * as api from "./api.js";
import { backLink, button, el, errorBox, icon } from "./dom.js";
import { roomOn } from "./drives.js";
import { dropZone } from "./files.js";
import { newDisk } from "./new-disk.js";
import { titleChoice } from "./title-choice.js";
import { t } from "./words.js";

/** @import { Drive, Refusal } from "./types.js" */

export const stickLink = () => el("a.button", { href: "#stick" }, icon("stick"), t("makeStick"));

export function welcome() {
  return el(
    "article.welcome",
    {},
    el("img", { src: "/static/icon.svg", alt: "" }),
    el("h1", {}, t("welcome")),
    el("p", {}, t("howToBegin")),
    dropZone(t("dropSongs"), addToNewDisk, titleChoice()),
    el("div.actions", {}, button([icon("plus"), t("newDisk")], newDisk, "primary"), stickLink()),
    el("p.quiet", {}, t("haveImages", { folder: api.setup.place })),
  );
}

/**
 * @param {Drive | undefined} drive
 * @param {Refusal | null} [refusal] why its disks cannot be listed
 */
export function emptyDrive(drive, refusal) {
  const problem = drive?.problem ?? refusal;
  return el(
    "article.empty-drive",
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
