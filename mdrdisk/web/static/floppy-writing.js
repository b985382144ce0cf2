// Writing a disk to a real floppy, once the owner has seen what is on that.
import { ask, untilNoTitleIsTyped } from "./ask.js";
import { button, dialog, el, list, weighed } from "./dom.js";
import { explained, pickDrive } from "./floppy-drives.js";
import { aimAt, shown } from "./open-disk.js";
import { action, isQueued } from "./queue.js";
import { mapAndSongs } from "./sector-map.js";
import * as shelf from "./shelf.js";
import { hush, say, tell } from "./status.js";
import { capitalised, t } from "./words.js";

/** @import { Values } from "./queue.js" */
/** @import { LookedAt, Outline, Refusal } from "./types.js" */

const relist = () => shelf.refresh("").catch(() => {}); // the old floppy is a deleted disk now

/**
 * It stays until it is closed, since it may say that the floppy is not to be used.
 * @param {Refusal} refusal
 * @param {Values} values
 */
async function refused(refusal, values) {
  const content = await explained(refusal, "write_floppy", values);
  relist();
  untilNoTitleIsTyped().then(() =>
    dialog(t("notWritten", { disk: values.label }), t("close"), content),
  );
}

const write = action("write_floppy", {
  done(answer, values) {
    const words = t(answer.wasThere ? "floppyHasIt" : "floppyWritten", { disk: values.label });
    say({ content: [el("strong", {}, words), weighed(answer)], warnings: answer.grave });
    return relist();
  },
  refused,
  working: ({ label }) => t("writingFloppy", { disk: label }),
  keepsDisk: true,
});

/**
 * @param {LookedAt} answer
 * @param {Values} values of the look
 */
async function confirm(answer, { disk, seen, label, drive, lane, ticket }) {
  const { floppy, album, losses } = answer;
  if (answer.wasThere) return tell(el("strong", {}, t("floppyHasIt", { disk: label })));
  const losesAny = losses.length > 0 || Boolean(floppy?.songs?.length || floppy?.erased);
  const content = [
    el("h3", {}, t("onFloppyNow"), album && ` ${t("quoted", { name: album })}`),
    floppy && mapAndSongs(floppy),
    list(losses.map(capitalised), "scroll"),
    losesAny && el("p", {}, t(floppy ? "aboutWritingOver" : "aboutUnreadFloppy")),
    weighed(answer),
  ];
  const yes = losesAny ? ["yes", t("writeOverIt"), "danger"] : ["yes", t("writeIt"), "primary"];
  await untilNoTitleIsTyped();
  if (await ask(t("writeToFloppyTitle", { disk: label }), content, [yes], "")) {
    write({ disk, seen, label, drive, lane, look: ticket });
  }
}

const look = action("look_at_floppy", {
  done: (answer, values) => void confirm(answer, values),
  refused,
  working: () => t("lookingAtFloppy"),
  canCancel: true,
  keepsDisk: true,
});

/** @param {Outline} disk */
export function writeButton(disk) {
  const isUnderWay = () =>
    ["look_at_floppy", "write_floppy"].some((request) => isQueued({ request, disk: disk.name }));
  async function go() {
    const aim = aimAt(shown.disk ?? disk);
    const where = !isUnderWay() && (await pickDrive(t("writeToFloppy")));
    if (!where || isUnderWay()) return;
    hush(); // what was said of the last floppy is not true of this one
    look({ ...aim, ...where });
  }
  return button(t("writeToFloppy"), go);
}
