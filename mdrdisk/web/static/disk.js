// Drawing one disk as the instrument will show it.
import * as additions from "./additions.js";
import { putLink } from "./addresses.js";
import { bar, el, fill, icon } from "./dom.js";
import { dropped, dropTarget, dropZone, hasFiles } from "./files.js";
import { heading, shown, view } from "./open-disk.js";
import { playAllButton } from "./play-all.js";
import { erasedPanel, rescuePanel } from "./rescue.js";
import * as selection from "./selection.js";
import { rows, take } from "./song-rows.js";
import { diskSize, firstFew, instrumentName, size, t } from "./words.js";

/** @import { Disk } from "./types.js" */

/** @param {Disk} disk */
function draw(disk) {
  const count = el("span", {}, t("songsOf", { n: disk.counted, most: disk.capacity }));
  const free = el("span", {}, t("free", { size: size(disk.free) }));
  const used = bar(1 - disk.free / disk.total, t("spaceUsed"));
  const others = t("otherFiles", { names: firstFew(disk.others, 12) });
  const facts = new Set([instrumentName(disk.instrument), disk.model, diskSize(disk.size)]);
  const toStick = el("a.button", { href: putLink(disk.name) }, icon("stick"), t("putOnStick"));
  const page = el(
    "article.disk",
    { "data-name": disk.name },
    heading(disk, el("p.quiet", {}, [...facts].filter(Boolean).join(" · "))),
    el(
      "div.line.room",
      {},
      el("div.space", {}, used, el("div.line", {}, count, free)),
      playAllButton(disk),
      toStick,
    ),
    disk.problems.length > 0 && rescuePanel(disk),
    !disk.songs.length && erasedPanel(disk),
    dropZone(t("dropSongs"), (files) => take(disk, files)),
    additions.panelFor(disk),
    el("div.trouble"),
    el("ol.songs", {}, rows(disk)),
    selection.barFor(disk),
    disk.songs.length > 0 && erasedPanel(disk),
    disk.remarks.map((remark) => el("p.quiet", {}, remark)),
    disk.songs.length > 0 && el("p.quiet.hint", {}, t("hint")),
    disk.others.length > 0 && el("p.quiet.hint", {}, others),
  );
  fill(
    view,
    dropTarget(page, hasFiles, (event) => take(disk, dropped(event))),
  );
}

/** @param {Disk} disk */
export function drawIfShown(disk) {
  if (disk.name !== shown.name) return;
  if (disk.version !== shown.disk?.version) shown.selected.clear();
  shown.disk = disk;
  draw(disk);
}
