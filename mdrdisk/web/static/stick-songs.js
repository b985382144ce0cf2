// The songs that are to go on a stick. Each choice of files adds to the others.
import { folderPutLink, go, indexLink } from "./addresses.js";
import * as api from "./api.js";
import { el, iconButton } from "./dom.js";
import { dropZone } from "./files.js";
import { action, isQueued } from "./queue.js";
import { tell } from "./status.js";
import { withFiles } from "./uploads.js";
import { firstFew, t } from "./words.js";

/** @import { Uploads } from "./files.js" */
/** @import { Choice, PackedFolder } from "./types.js" */

export const LANE = { lane: "stick" };
const MOST_NAMES = 3;
/** @type {Choice[]} */
export let choices = [];
let onChange = () => {};

/** @param {() => void} listener */
export function whenSongsChange(listener) {
  onChange = listener;
}

export const isWriting = () => ["write", "relay"].some((request) => isQueued({ request }));

const collect = action("collect", {
  done(answer) {
    ({ choices } = answer);
    onChange();
  },
  working: () => t("receiving"),
});

/** @param {Uploads} files */
export function collectFiles(files) {
  if (isWriting()) tell(t("dropAfterWriting"));
  else withFiles(collect, LANE, files);
}

/** @type {Record<string, string> | null} the answers that the next stick page starts with */
let updating = null;

/**
 * A link that starts the update of a stick.
 * @param {Record<string, string>} answers which say where that stick is
 */
export function updateLink(answers) {
  const onclick = () => {
    if (isWriting()) return;
    updating = { ...answers, update: "on" };
    collect({ ...LANE, update: "yes" });
    if (location.hash === "#stick") go("#stick");
  };
  return el("a.button", { href: "#stick", onclick }, t("updateStick"));
}

export function takeUpdate() {
  const answers = updating;
  updating = null;
  return answers;
}

/**
 * Asks the server what is unfinished. Songs that have arrived meanwhile are newer than its answer.
 * @param {string} source
 */
export async function unfinishedWork(source) {
  const before = choices;
  const work = await api.get("stick", { source });
  if (choices === before) ({ choices } = work);
  return work;
}

/** @param {Choice} choice */
function choiceLine({ key, names, files, isApart, isNewer }) {
  const few = firstFew(names, MOST_NAMES);
  const remove = iconButton("close", t("takeOut", { names: few }), () =>
    collect({ ...LANE, remove: key }),
  );
  const count = el(
    "span.quiet",
    {},
    ` – ${t("fileCount", { n: files })}`,
    isNewer ? t("tookItsPlace") : isApart && t("keptApart"),
  );
  return el("li.line", { "data-key": key }, el("span", {}, el("strong", {}, few), count), remove);
}

/** @param {PackedFolder} folder */
function folderLine({ name, disks }) {
  const words = t("disksInFolder", { folder: name, disks: t("diskCount", { n: disks }) });
  const index = { href: indexLink({ folder: name }), target: "_blank" };
  return el(
    "div.actions.small",
    {},
    el("span.quiet", {}, words),
    el("a.button", { href: folderPutLink(name) }, t("putTheseOnStick")),
    updateLink({ where: "new", name }),
    el("a.button", index, t("indexOfFolder")),
  );
}

/**
 * @param {PackedFolder[]} folders whose disks are offered until there are songs
 * @param {boolean} isUpdate
 */
export function songsField(folders, isUpdate) {
  const zone = dropZone(t(choices.length ? "dropMore" : "dropCollection"), collectFiles);
  const chosen = el("ul.chosen", {}, choices.map(choiceLine));
  const legend = el("legend", {}, t("yourSongs"));
  const advice = isUpdate && el("p.quiet", {}, t("aboutUpdateSongs"));
  const offers = !choices.length && !isUpdate && folders.map(folderLine);
  return el("fieldset", {}, legend, advice, zone, chosen, offers);
}
