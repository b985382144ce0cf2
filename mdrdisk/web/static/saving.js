// Saving a song on the computer.
import * as api from "./api.js";
import { aimAt, attempt, titleOf } from "./open-disk.js";
import { action, entries } from "./queue.js";
import { t } from "./words.js";

/** @import { Disk, Song } from "./types.js" */

const record = action("record", {
  done: ({ name }, { ticket }) => api.downloadDirectly("recording", { ticket }, name),
  working: ({ title }) => t("recording", { title }),
  canCancel: true,
  keepsDisk: true,
  onlyReads: true,
});

/**
 * @param {Disk} disk
 * @param {Song} song
 * @param {"stored" | "midi" | "sound"} as
 */
export function save(disk, song, as) {
  const values = { ...aimAt(disk), song: song.id, title: titleOf(song), model: disk.model };
  if (as !== "sound") return attempt(values, () => api.download("download", { ...values, as }));
  const isUnderWay = entries.some(
    (each) => each.request === "record" && each.values.song === song.id,
  );
  return isUnderWay || record(values);
}
