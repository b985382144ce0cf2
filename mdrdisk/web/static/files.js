// Files from the computer, dropped or chosen.
import { el, icon, listen } from "./dom.js";
import { t } from "./words.js";

/** @import { Properties } from "./dom.js" */
/** @typedef {[path: string, file: File]} Upload */
/** @typedef {Upload[] | Promise<Upload[]>} Uploads */

/** What a dragged row carries. */
export const SONG = "application/x-mdrdisk-song";

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Upload[]>}
 */
async function filesUnder(entry) {
  if (entry.isFile) {
    const source = /** @type {FileSystemFileEntry} */ (entry);
    const file = await new Promise((resolve, reject) => source.file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!entries.length) return found;
    for (const inner of entries) found.push(...(await filesUnder(inner)));
  }
}

/**
 * @param {DragEvent} event
 * @param {string} type
 */
export const carries = (event, type) => event.dataTransfer?.types.includes(type) ?? false;

/** @param {DragEvent} event */
export const hasFiles = (event) => carries(event, "Files");

/** @param {DragEvent} event */
export async function dropped(event) {
  const items = [...(event.dataTransfer?.items ?? [])].filter((item) => item.kind === "file");
  return (await Promise.all(items.map(filesIn))).flat();
}

/**
 * @param {DataTransferItem} item
 * @returns {Uploads}
 */
function filesIn(item) {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (entry) return filesUnder(entry);
  return file ? [[file.name, file]] : [];
}

/**
 * Lights an element up while something that it `accepts` is over it.
 * @template {HTMLElement} Target
 * @param {Target} element
 * @param {(event: DragEvent) => boolean} accepts
 * @param {(event: DragEvent) => unknown} ondrop
 */
export function dropTarget(element, accepts, ondrop) {
  /** @param {DragEvent} event */
  function claims(event) {
    if (!accepts(event)) return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  }
  listen(
    element,
    "dragover",
    (event) => claims(event) && event.currentTarget.classList.add("over"),
  );
  listen(element, "drop", (event) => claims(event) && ondrop(event));
  return element;
}

/**
 * @param {string} words
 * @param {(files: Upload[]) => unknown} take
 * @param {HTMLElement} [choice] one that applies to these files
 */
export function dropZone(words, take, choice) {
  /**
   * @param {string} label
   * @param {Properties} properties
   */
  function chooser(label, properties) {
    /** @param {{target: HTMLInputElement}} event */
    function onchange({ target }) {
      /** @type {Upload[]} */
      const files = [...(target.files ?? [])].map((file) => [
        file.webkitRelativePath || file.name,
        file,
      ]);
      if (files.length) take(files);
      target.value = "";
    }
    return el(
      "label.button",
      {},
      label,
      el("input.unseen", { type: "file", onchange, ...properties }),
    );
  }
  return el(
    "div.zone",
    {},
    el("span.invite", {}, icon("drop"), words),
    el(
      "span.actions.small",
      {},
      chooser(t("chooseFiles"), { multiple: true }),
      chooser(t("chooseFolder"), { webkitdirectory: true }),
      choice,
    ),
  );
}
