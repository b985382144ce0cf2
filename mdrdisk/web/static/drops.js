// A drop that no row or card has claimed. It goes to the view, or the page says why it cannot.
import { el } from "./dom.js";
import { carries, dropped, hasFiles, SONG } from "./files.js";
import { tell } from "./status.js";
import { t } from "./words.js";

/** @import { Uploads } from "./files.js" */
/** @typedef {((files: Uploads) => unknown) | null} Taker */

/** @type {Taker} */
let take = null;

/** @param {Taker} taker of the view that is showing, if it has a use for files */
export function giveDropsTo(taker) {
  take = taker;
}

/** @param {DragEvent} event */
const isTextForAField = (event) =>
  event.target instanceof HTMLInputElement &&
  event.target.type !== "file" &&
  !hasFiles(event) &&
  !carries(event, SONG);

/** @param {DragEvent} event */
function ondrop(event) {
  if (isTextForAField(event)) return;
  event.preventDefault(); // or the browser would show the file in the page's place
  const dialog = [...document.querySelectorAll("dialog[open]")].at(-1);
  if (dialog instanceof HTMLDialogElement && dialog.ariaBusy === "true" && hasFiles(event)) {
    const files = dropped(event); // for the view that the finished form leads to
    const go = () => (dialog.returnValue && take ? take(files) : tell(t("dropAgain")));
    dialog.addEventListener("close", go);
  } else if (dialog) {
    dialog.querySelector(".no-drop")?.remove();
    dialog.firstChild?.after(el("p.error.no-drop", { role: "alert" }, t("dropAfterDialog")));
  } else if (carries(event, SONG)) {
    tell(t("whereSongsGo"));
  } else if (!hasFiles(event)) {
    tell(t("onlyFiles"));
  } else if (take) {
    take(dropped(event));
  } else {
    tell(t("noDropHere"));
  }
}

/** @param {Element} view */
export function catchDrops(view) {
  function dim() {
    for (const lit of document.querySelectorAll(".over")) lit.classList.remove("over");
  }
  for (const type of ["dragover", "dragleave", "drop"])
    addEventListener(type, dim, { capture: true });
  addEventListener("dragover", (event) => {
    if (!isTextForAField(event)) event.preventDefault();
    if (take && hasFiles(event) && !document.querySelector("dialog[open]"))
      view.classList.add("over");
  });
  addEventListener("drop", ondrop);
}
