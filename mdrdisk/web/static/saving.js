// Saving a song on the computer.
import * as api from "./api.js";
import { aimAtSong, attempt } from "./open-disk.js";
import { action, isQueued } from "./queue.js";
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
  const values = { ...aimAtSong(disk, song), model: disk.model };
  if (as !== "sound") return attempt(values, () => api.download("download", { ...values, as }));
  return isQueued({ request: "record", song: song.id }) || record(values);
}
