// A damaged or erased disk: what is wrong, Repair, and Recover.

import { announce } from "./announcing.js";
import * as api from "./api.js";
import { button, el, fill, list, reporting } from "./dom.js";
import { aimAt, attempt, shown, update } from "./open-disk.js";
import { action, isQueued } from "./queue.js";
import { readAgainButton } from "./read-again.js";
import { kept } from "./redraw.js";
import { sectorMap } from "./sector-map.js";
import { stemOf } from "./whole-disk.js";
import { capitalised, t } from "./words.js";

/** @import { Disk, Outline } from "./types.js" */

// A change is drawn first, and a run of changes is not held up by searches between them.
const SEARCH_DELAY = 500;
/** Of the disk that was searched last. Its answer stays until the next search has one. */
let searched = { name: "", version: "", songs: 0 };
let timer = 0;

const repair = action("repair", {
  done: (answer, values) => announce(t("repaired", values), answer, values),
});
const recoverToDisk = action("recover_to_disk", {
  done(answer, values) {
    const told = { ...answer, grave: [...answer.skipped, ...answer.grave] };
    announce(t("recoveredSongs", { n: answer.songs }), told, values);
  },
  working: ({ label }) => t("recovering", { disk: label }),
  keepsDisk: true,
});

/**
 * @param {Outline} disk
 * @param {boolean} onlyErased
 */
function toNewDiskButton(disk, onlyErased, look = "primary") {
  const name = t("recoveredName", { name: stemOf(disk.label) });
  const go = () =>
    isQueued({ request: "recover_to_disk", disk: disk.name }) ||
    recoverToDisk({ ...aimAt(disk), name, erased: onlyErased ? "yes" : "" });
  return button(t("recoverToDisk"), go, look);
}

/** @param {Disk} disk */
async function search({ name, version }) {
  if (shown.disk?.version !== version || shown.name !== name) return;
  searched = { name, version, songs: searched.name === name ? searched.songs : 0 };
  const { songs } = await api.look("erased", { disk: name }).catch(() => ({ songs: 0 }));
  if (searched.name !== name || searched.version !== version) return;
  searched.songs = songs;
  update();
}

/** @param {Disk} disk */
export function erasedPanel(disk) {
  clearTimeout(timer);
  if (searched.name !== disk.name || searched.version !== disk.version) {
    timer = setTimeout(() => search(disk), disk.songs.length ? SEARCH_DELAY : 0);
  }
  if (searched.name !== disk.name || !searched.songs) return null;
  const save = () =>
    attempt(aimAt(disk), () => api.download("recover", { disk: disk.name, download: "" }));
  const look = disk.songs.length ? "" : "primary";
  const go = api.setup.isFolder
    ? toNewDiskButton(disk, true, look)
    : button(t("recover"), save, look);
  const words = el("p", {}, t("erasedSongs", { n: searched.songs }));
  return el(`section.erased.${disk.songs.length ? "quiet" : "rescue"}`, {}, words, go);
}

/** @param {Outline & Pick<Disk, "version" | "problems"> & Partial<Disk>} disk */
export function rescuePanel(disk) {
  const { name, version, problems, sectors, isCapture } = disk;
  const [outcome, trouble] = [el("div"), el("div")];
  const mend = () =>
    isQueued({ request: "repair", disk: name }) || repair(aimAt(shown.disk ?? disk));
  const save = () =>
    reporting(trouble, () => api.download("recover", { disk: name, download: "" }));
  const recover = () =>
    reporting(trouble, async () => {
      const { files } = await api.get("recover", { disk: name });
      const whole = files.filter((file) => file.whole).length;
      const lines = files.map(({ file, reason }) => [
        file,
        reason && el("span.quiet", {}, ` – ${reason}`),
      ]);
      fill(
        outcome,
        el("h3", {}, t("recovered", { n: files.length, whole })),
        list(lines, "scroll"),
        el(
          "div.actions",
          {},
          api.setup.isFolder && toNewDiskButton(disk, false),
          button(t("saveRecovered"), save),
        ),
      );
    });
  const sentences = problems.map(({ message }) => capitalised(message));
  const canRepair = problems.some((problem) => problem.repairable);
  const panel = el(
    "section.rescue",
    {},
    el("h2", {}, t(problems.length ? "needsCare" : "cannotOpen")),
    list(sentences, "scroll"),
    sectors && sectorMap(sectors),
    el(
      "div.actions",
      {},
      sectors && !isCapture && readAgainButton(() => aimAt(shown.disk ?? disk)),
      canRepair && button(t("repair"), mend, sectors ? "" : "primary"),
      button(t("recover"), recover),
    ),
    el("p.quiet", {}, canRepair && `${t("aboutRepair")} `, t("aboutRecover")),
    trouble,
    outcome,
  );
  return kept(`rescue ${version}`, panel);
}
