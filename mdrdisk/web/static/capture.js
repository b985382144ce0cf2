// A capture of a floppy. It is never changed, so it offers a copy in place of the drop zone.
import { announce } from "./announcing.js";
import * as api from "./api.js";
import { button, el } from "./dom.js";
import { aimAt } from "./open-disk.js";
import { action, isQueued } from "./queue.js";
import { t } from "./words.js";

/** @import { Disk } from "./types.js" */

const copyToChange = action("copy_to_change", {
  done: (answer, values) =>
    announce(t("madeEditable", { disk: answer.outline.label }), answer, values),
  keepsDisk: true,
});

/** @param {Disk} disk */
export function capturePanel(disk) {
  const copy = () =>
    isQueued({ request: "copy_to_change", disk: disk.name }) || copyToChange(aimAt(disk));
  return el(
    "section.panel",
    {},
    el("p", {}, t("aboutCapture")),
    api.setup.isFolder && el("div.actions", {}, button(t("makeEditable"), copy)),
  );
}
