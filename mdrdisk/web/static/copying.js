// Copying songs to another disk.
import { ADDING } from "./adding.js";
import { placeOf } from "./addresses.js";
import { dialog, el } from "./dom.js";
import { driveOf } from "./drives.js";
import { aimAtSongs, called } from "./edits.js";
import { action } from "./queue.js";
import * as shelf from "./shelf.js";
import { t } from "./words.js";

/** @import { Disk, Song } from "./types.js" */

/** It takes `aimAtSongs` and the name of the `target`. */
export const copy = action("copy", ADDING);

/**
 * @param {Disk} disk
 * @param {Song[]} songs
 */
export function chooseTarget(disk, songs) {
  const others = shelf.everyDisk().filter((other) => other.name !== disk.name && !other.error);
  const options = others.map((other) => {
    const drive = driveOf(placeOf(other.name));
    return el("option", { value: other.name }, drive && `${drive.title}: `, other.label);
  });
  const target = el("select", { required: true }, options);

  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    if (box.open) copy({ ...aimAtSongs(disk, songs), target: target.value });
    box.close();
  }

  const field = el("label.field", {}, t("disk"), target);
  const form = el("form", { onsubmit }, field, el("button.primary", {}, t("copy")));
  const box = dialog(t("copyTitle", { songs: called(songs) }), t("close"), form);
}
