// Drawing one disk as the instrument will show it.

import { addFiles } from "./adding.js";
import { panelsFor } from "./additions.js";
import { listLink, placeOf, putLink } from "./addresses.js";
import { capturePanel } from "./capture.js";
import { backLink, bar, el, errorBox, icon } from "./dom.js";
import { asExpected } from "./edits.js";
import { dropZone } from "./files.js";
import { historyButtons } from "./history.js";
import { isGone, shown, view } from "./open-disk.js";
import { playAllButton } from "./play-all.js";
import { aheadOf } from "./queue.js";
import { redraw } from "./redraw.js";
import { erasedPanel, rescuePanel } from "./rescue.js";
import { drawBar } from "./selection.js";
import { rows, troubleAt } from "./song-rows.js";
import { titleChoice } from "./title-choice.js";
import { diskButtons } from "./whole-disk.js";
import { diskSize, firstFew, instrumentName, size, t } from "./words.js";

/** @import { Child } from "./dom.js" */
/** @import { Disk, Outline } from "./types.js" */

const MOST_OTHER_FILES = 12;

/**
 * @param {Outline} disk
 * @param {Child} [facts]
 */
function heading(disk, facts) {
  const buttons = el("div.actions.small", {}, diskButtons(disk));
  return [
    backLink(listLink(placeOf(disk.name))),
    el("header.heading", {}, el("h1", {}, disk.label), buttons, facts),
    el("div.actions.small.history", {}, historyButtons(disk)),
  ];
}

/** @param {Disk} disk */
function factsOf(disk) {
  const kind = new Set([instrumentName(disk.instrument), disk.model, diskSize(disk.size)]);
  const toStick = el("a.button", { href: putLink(disk.name) }, icon("stick"), t("putOnStick"));
  return el(
    "div.space",
    {},
    disk.album && el("strong.album", { title: t("album") }, disk.album),
    el("span.quiet", {}, [...kind].filter(Boolean).join(" · ")),
    el("span", {}, t("songsOf", { n: disk.counted, most: disk.capacity })),
    bar(1 - disk.free / disk.total, t("spaceUsed")),
    el("span", {}, t("free", { size: size(disk.free) })),
    el("div.actions.small", {}, playAllButton(disk), toStick),
  );
}

/** @param {Disk} disk */
function contentOf(disk) {
  const others = t("otherFiles", { names: firstFew(disk.others, MOST_OTHER_FILES) });
  return [
    heading(disk, factsOf(disk)),
    disk.problems.length > 0 && rescuePanel(disk),
    !disk.songs.length && erasedPanel(disk),
    disk.isCapture
      ? capturePanel(disk)
      : dropZone(t("dropSongs"), (files) => addFiles(disk.name, files), titleChoice()),
    panelsFor(disk),
    troubleAt(""),
    el("ol.songs", {}, rows(disk)),
    disk.songs.length > 0 && erasedPanel(disk),
    disk.remarks.map((remark) => el("p.quiet", {}, remark)),
    disk.songs.length > 0 && !disk.isCapture && el("p.quiet.hint", {}, t("hint")),
    disk.others.length > 0 && el("p.quiet.hint", {}, others),
  ];
}

/** @param {NonNullable<typeof shown.unread>} unread */
function withoutSongs({ outline, refusal }) {
  if (isGone(refusal)) {
    const back = backLink(listLink(placeOf(outline.name)));
    return [
      back,
      el("h1", {}, outline.label),
      el("p", { role: "alert" }, t("diskIsGone")),
      troubleAt(""),
    ];
  }
  return [
    heading(outline),
    el("div.trouble", {}, errorBox(refusal)),
    troubleAt(""),
    refusal.code !== "pianodisc-disk" && rescuePanel({ ...outline, version: "", problems: [] }),
  ];
}

function ticketsWaiting() {
  const waiting = aheadOf({ disk: shown.name ?? "", seen: shown.disk?.seen ?? "" });
  return waiting.map(({ values }) => values.ticket).join();
}

let drawnFor = ""; // the actions that were waiting at the last drawing

export function drawIfQueueDiffers() {
  if (ticketsWaiting() !== drawnFor) drawShown();
}

/** Draws whatever `shown` has. Until a disk has been read, the last view stays but takes no clicks. */
export function drawShown() {
  const { name, unread } = shown;
  const disk = shown.disk && asExpected(shown.disk);
  drawBar(disk);
  drawnFor = ticketsWaiting();
  view.setAttribute("aria-busy", String(drawnFor !== ""));
  const content = disk ? contentOf(disk) : unread && withoutSongs(unread);
  const properties = { "data-key": `disk ${name}`, "data-name": name };
  if (content) redraw(view, el("article.disk", properties, content));
  else view.querySelector("article.disk")?.setAttribute("inert", "");
}
