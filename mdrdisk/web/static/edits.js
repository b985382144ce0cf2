// Changing the disk in view. Each change is sent at once, and its refusal is shown beside the song.
import { copySongs } from "./adding.js";
import * as api from "./api.js";
import { announce } from "./changes.js";
import { dialog, el, find, reporting } from "./dom.js";
import { addressOf, attempt, focusOn, lastNumber, rowOf, shown, titleOf } from "./open-disk.js";
import * as shelf from "./shelf.js";
import { t } from "./words.js";

/** @import { Disk, Song, SongAddress } from "./types.js" */

/**
 * @param {Disk} disk
 * @param {SongAddress} from
 * @param {number} to
 */
export function move(disk, from, to) {
  const song = disk.songs.find(({ number }) => number === from.song);
  if (!song || to === from.song || to < 1 || to > lastNumber(disk)) return;
  const focused = document.activeElement?.getAttribute("data-control");
  attempt(from.song, async () => {
    const answer = await api.post("move", { ...from, to });
    if (shown.expanded === from.song) shown.expanded = to;
    announce(t("moved", { title: titleOf(song), number: to }), answer);
    focusOn(to, focused);
  });
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export function remove(disk, song) {
  attempt(song.number, async () => {
    const answer = await api.post("remove", addressOf(disk, song));
    shown.expanded = null;
    announce(t("removed", { title: titleOf(song) }), answer);
    document.querySelector("#status .undo")?.closest("button")?.focus();
  });
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export function rename(disk, song) {
  const row = rowOf(song.number);
  if (!row) return;
  const old = find(".title", row);
  const input = el("input.title", { value: song.title, "aria-label": t("title") });
  let isDone = false;

  /** @param {boolean} keep */
  function finish(keep) {
    if (isDone) return;
    isDone = true;
    input.replaceWith(old);
    old.focus();
    if (!keep || input.value.trim() === song.title) return;
    attempt(song.number, async () => {
      const answer = await api.post("rename", { ...addressOf(disk, song), title: input.value });
      announce(t("renamed", { old: titleOf(song), title: answer.title }), answer);
      focusOn(song.number, "title");
    });
  }

  input.addEventListener("blur", () => setTimeout(() => finish(true)));
  input.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    finish(event.key === "Enter");
  });
  old.replaceWith(input);
  row.draggable = false;
  input.select();
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export function copy(disk, song) {
  const where = addressOf(disk, song);
  const trouble = el("div");
  const others = shelf.disks.filter((other) => other.name !== disk.name && !other.error);
  const options = others.map((other) => el("option", { value: other.name }, other.name));
  const target = el("select", {}, options);

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    await reporting(trouble, () => copySongs(where, target.value).then(() => box.close()));
  }

  const field = el("label.field", {}, t("disk"), target);
  const form = el("form", { onsubmit }, field, trouble, el("button.primary", {}, t("copy")));
  const box = dialog(t("copyTitle", { title: titleOf(song) }), t("close"), form);
}
