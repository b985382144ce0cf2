// A damaged or erased disk: what is wrong, Repair, and Recover.

import * as api from "./api.js";
import { announce } from "./changes.js";
import { button, el, fill, list, reporting } from "./dom.js";
import { inOneLine } from "./refusals.js";
import { stemOf } from "./whole-disk.js";
import { capitalised, t } from "./words.js";

/** @import { Disk } from "./types.js" */

// A change is drawn first, and a run of changes is not held up by searches between them.
const SEARCH_DELAY = 500;
/** @type {{version: string, songs: number}} of the disk that was searched last */
let searched = { version: "", songs: 0 };

/**
 * @param {Pick<Disk, "name" | "label">} disk
 * @param {boolean} onlyErased
 * @param {Element} trouble
 */
function toNewDiskButton({ name, label }, onlyErased, trouble) {
  const values = {
    disk: name,
    name: t("recoveredName", { name: stemOf(label) }),
    erased: onlyErased ? "yes" : "",
  };
  async function go() {
    made.disabled = true;
    await reporting(trouble, async () => {
      const answer = await api.post("recover_to_disk", values);
      const notes = [...answer.skipped.map(inOneLine), ...answer.notes];
      await announce(t("recoveredSongs", { n: answer.songs }), { ...answer, notes });
    });
    made.disabled = false;
  }
  const made = button(t("recoverToDisk"), go, "primary");
  return made;
}

/** @param {Disk} disk */
export function erasedPanel(disk) {
  const place = el("div");
  function draw() {
    if (!searched.songs) return;
    const trouble = el("div");
    const save = () => api.download("recover", { disk: disk.name, download: "" });
    const action = api.setup.isFolder
      ? toNewDiskButton(disk, true, trouble)
      : button(t("recover"), () => reporting(trouble, save));
    action.classList.toggle("primary", !disk.songs.length);
    const words = el("p", {}, t("erasedSongs", { n: searched.songs }));
    const look = disk.songs.length ? "quiet" : "rescue";
    fill(place, el(`section.erased.${look}`, {}, words, action, trouble));
  }
  async function search() {
    if (!place.isConnected) return;
    const { songs } = await api.look("erased", { disk: disk.name }).catch(() => ({ songs: 0 }));
    searched = { version: disk.version, songs };
    draw();
  }
  if (searched.version === disk.version) draw();
  else setTimeout(search, disk.songs.length ? SEARCH_DELAY : 0);
  return place;
}

/** @param {Pick<Disk, "name" | "label" | "version" | "problems">} disk */
export function rescuePanel(disk) {
  const { name, version, problems } = disk;
  const [outcome, trouble] = [el("div"), el("div")];
  const repair = () =>
    reporting(trouble, async () =>
      announce(t("repaired"), await api.post("repair", { disk: name, version })),
    );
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
          api.setup.isFolder && toNewDiskButton(disk, false, trouble),
          button(t("saveRecovered"), save),
        ),
      );
    });
  const sentences = problems.map(({ message }) => capitalised(message));
  const canRepair = problems.some((problem) => problem.repairable);
  return el(
    "section.rescue",
    {},
    el("h2", {}, t(problems.length ? "needsCare" : "cannotOpen")),
    list(sentences, "scroll"),
    el(
      "div.actions",
      {},
      canRepair && button(t("repair"), repair, "primary"),
      button(t("recover"), recover),
    ),
    el("p.quiet", {}, canRepair && `${t("aboutRepair")} `, t("aboutRecover")),
    trouble,
    outcome,
  );
}
