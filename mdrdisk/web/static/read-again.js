// Trying a floppy's bad sectors once more.
import { announce } from "./announcing.js";
import { button, dialog } from "./dom.js";
import { explained, pickDrive } from "./floppy-drives.js";
import { action, isQueued } from "./queue.js";
import { t } from "./words.js";

/** @import { Values } from "./queue.js" */
/** @import { ReadFloppy } from "./types.js" */

/** @param {ReadFloppy} answer */
export const gainIn = ({ mended, bad }) =>
  [
    mended ? t("sectorsGained", { n: mended }) : t("nothingGained"),
    t(bad ? "stillBad" : "nowWhole", { n: bad }),
  ].join(" ");

const readAgain = action("read_again", {
  done(answer, values) {
    const words = `${answer.outline.label}: ${gainIn(answer)}`;
    return announce(words, answer, values, { way: answer.mended ? "undo" : null, stays: true });
  },
  async refused(refusal, values) {
    dialog(t("readAgain"), t("close"), await explained(refusal, "read_again", values));
  },
  hasChanged: (answer) => answer.mended > 0,
  working: ({ label }) => t("readingAgain", { disk: label }),
  canCancel: true,
});

/**
 * @param {() => Values} aim how a request names the disk
 * @param {Values} [drive] how it names the drive, if that is known
 */
export function readAgainButton(aim, drive) {
  async function go() {
    const values = aim();
    if (isQueued({ request: "read_again", disk: values.disk })) return;
    const where = drive ?? (await pickDrive(t("readAgain")));
    if (where) readAgain({ ...values, ...where });
  }
  return button(t("readAgain"), go);
}
