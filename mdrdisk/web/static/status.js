// What the last change did, with Undo beside it.
import * as api from "./api.js";
import { button, el, errorBox, fill, iconButton, list } from "./dom.js";
import { t } from "./words.js";

const place = document.getElementById("status");
export const changes = new EventTarget();

export function publish(disk) {
  changes.dispatchEvent(new CustomEvent("disk", { detail: disk }));
}

export function tell(content, action) {
  const close = iconButton("close", t("close"), () => fill(place));
  fill(place, el("div.message", {}, el("div.words", {}, content), action, close));
}

export function announce(words, answer, redo = false) {
  const { name, version } = answer.disk;
  async function undo() {
    try {
      const again = await api.post("undo", { disk: name, version, redo: redo ? "yes" : "" });
      announce(t(redo ? "redone" : "undone"), again, !redo);
      place.querySelector(".undo").focus();
    } catch (error) {
      if (!error.refusal) throw error;
      tell(errorBox(error.refusal));
    }
  }
  const replaced = answer.gone.map((what) => t("replaced", { what }));
  const details = list([...(answer.done ?? []), ...replaced, ...answer.notes], ".notes");
  tell([el("strong", {}, words), details], button(t(redo ? "redo" : "undo"), undo, ".undo"));
  publish(answer.disk);
}

export function announceAdded(answer) {
  const [{ title, number }, n, disk] = [answer.added[0], answer.added.length, answer.disk.name];
  const one = () => t("addedOne", { title: title || t("untitled"), number, disk });
  announce(n === 1 ? one() : t("addedMany", { n, disk }), answer);
}
