// Typing a song's title in its row. One title is open at a time, and leaving it keeps what was typed.
import { el } from "./dom.js";
import { rename } from "./edits.js";
import { focusOn, shown, update, view } from "./open-disk.js";
import { t } from "./words.js";

/** @import { Song } from "./types.js" */

function field() {
  const found = view.querySelector("input.title");
  return found instanceof HTMLInputElement ? found : null;
}

export function finishEditing(keep = true) {
  const [{ disk, editing }, input] = [shown, field()];
  const song = disk?.songs.find(({ id }) => id === editing);
  if (!disk || !song || !input) return;
  const [title, typed] = [input.defaultValue, input.value];
  shown.editing = "";
  if (keep && typed.trim() !== title) rename(disk, { ...song, title }, typed);
  update();
}

/** @param {Song} song */
export function startEditing(song) {
  finishEditing();
  update({ editing: song.id });
  field()?.focus();
  field()?.select();
}

/** @param {Song} song */
export function editorFor(song) {
  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    event.stopPropagation();
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    finishEditing(event.key === "Enter");
    focusOn(song.id, "title");
  }
  // It stays open while the owner looks something up in another window.
  const onblur = () => document.activeElement !== field() && finishEditing();
  return el("input.title", { value: song.title, "aria-label": t("title"), onkeydown, onblur });
}

addEventListener("pagehide", () => finishEditing());
