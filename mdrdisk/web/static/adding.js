// Putting songs on a disk: from the computer, from another disk, or onto a new one.
import * as additions from "./additions.js";
import * as api from "./api.js";
import { ask } from "./ask.js";
import { errorBox } from "./dom.js";
import { dropped } from "./files.js";
import { refusalOf } from "./refusals.js";
import * as shelf from "./shelf.js";
import { tell } from "./status.js";
import { areImages, takeIn } from "./whole-disk.js";
import { t } from "./words.js";

/** @import { Uploads } from "./files.js" */
/** @import { SongsAddress } from "./open-disk.js" */
/** @import { Added } from "./types.js" */

/**
 * An owner of several instruments may have to say which one is meant.
 * @param {(model: string) => Promise<Added>} send
 */
async function forAModel(send) {
  let answer;
  try {
    answer = await send("");
  } catch (error) {
    const { code, values } = refusalOf(error);
    if (code !== "which-model") throw error;
    const names = /** @type {string[]} */ (values?.names);
    const options = names.map((name) => [name, name]);
    const model = await ask(t("instrument"), "", options);
    if (!model) return;
    answer = await send(model);
  }
  await additions.show(answer);
}

/**
 * @param {{name: string, version: string}} disk
 * @param {Uploads} uploads
 * @param {number} [at] the number that the first is to get
 */
export async function addFiles({ name, version }, uploads, at) {
  const files = await uploads;
  if (areImages(files)) {
    const answers = [
      ["open", t("openAsDisk"), "primary"],
      ["add", t("addItsSongs")],
    ];
    const answer = await ask(t("isAnImage", { n: files.length }), "", answers);
    if (answer === "open") await takeIn(files);
    if (answer !== "add") return;
  }
  await forAModel((model) => api.post("add", { disk: name, version, at: at ?? "", model }, files));
}

/** @param {Uploads} uploads */
export async function addToNewDisk(uploads) {
  const [files, name] = [await uploads, t("diskName", { n: shelf.disks.length + 1 })];
  if (areImages(files)) return takeIn(files);
  await forAModel((model) => api.post("add_to_new", { name, model }, files));
}

/**
 * @param {SongsAddress} songs
 * @param {string} to
 */
export const copySongs = (songs, to) =>
  forAModel((model) => api.post("copy", { ...songs, to, model }));

/**
 * A drop on a disk in the list.
 * @param {string} name
 * @param {DragEvent} event
 */
export async function dropOn(name, event) {
  const song = event.dataTransfer?.getData(shelf.SONG);
  try {
    if (song) return await copySongs(JSON.parse(song), name);
    const files = await dropped(event);
    const { version } = await api.get("version", { disk: name });
    await addFiles({ name, version }, files);
  } catch (error) {
    tell(errorBox(refusalOf(error)));
  }
}
