// Sending files for an action. They travel at once, while the action waits its turn.
import * as api from "./api.js";
import { newTicket } from "./jobs.js";
import { RefusedError, refusalOf } from "./refusals.js";
import { t } from "./words.js";

/** @import { Upload, Uploads } from "./files.js" */
/** @import { Entry, Extras } from "./queue.js" */

/**
 * @param {(values: api.Values, extras: Extras) => Promise<boolean>} queue of one kind of action
 * @param {api.Values} values
 * @param {Uploads} uploads
 * @param {(files: Upload[], entry: Entry) => Promise<boolean>} isWanted it may amend the action
 */
export function withFiles(queue, values, uploads, isWanted = async () => true) {
  const upload = newTicket();
  /** @param {Entry} entry */
  async function prepare(entry) {
    const files = await Promise.resolve(uploads).catch(() => {
      throw new RefusedError({ cause: t("cannotReadFiles"), remedy: t("cannotReadFilesRemedy") });
    });
    if (!(await isWanted(files, entry))) return false;
    await api.post("upload", { upload }, files).catch((error) => {
      if (refusalOf(error).code !== api.NO_SERVER) throw error; // else the action will find out
    });
    return true;
  }
  return queue({ ...values, upload }, { prepare });
}
