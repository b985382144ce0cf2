// Changing the disk in view. Each change is sent at once, and its refusal is shown beside the song.
import { copySongs } from "./adding.js";
import { placeOf } from "./addresses.js";
import * as api from "./api.js";
import { ask } from "./ask.js";
import { announce } from "./changes.js";
import { dialog, el, find, reporting } from "./dom.js";
import { driveOf } from "./drives.js";
import {
  addressOf,
  addressOfAll,
  attempt,
  focusOn,
  lastNumber,
  rowOf,
  shown,
  titleOf,
} from "./open-disk.js";
import { refusalOf } from "./refusals.js";
import * as shelf from "./shelf.js";
import { t } from "./words.js";

/** @import { SongsAddress } from "./open-disk.js" */
/** @import { Disk, Song } from "./types.js" */

/**
 * @param {Disk} disk
 * @param {SongsAddress} from
 * @param {number} to
 */
export function move(disk, from, to) {
  const song = disk.songs.find(({ number }) => number === Number(from.song));
  if (!song || to === song.number || to < 1 || to > lastNumber(disk)) return;
  const focused = document.activeElement?.getAttribute("data-control");
  attempt(song.number, async () => {
    const answer = await api.post("move", { ...from, to });
    if (shown.expanded === song.number) shown.expanded = to;
    announce(t("moved", { title: titleOf(song), number: to }), answer);
    focusOn(to, focused);
  });
}

/**
 * A write-protected song is changed only after a question. Without a yes there is no answer.
 * @template Answer
 * @param {(force: string) => Promise<Answer>} send
 */
async function confirming(send) {
  try {
    return await send("");
  } catch (error) {
    const { code, cause } = refusalOf(error);
    if (code !== "write-protected") throw error;
    const force = await ask(t("changeProtected"), cause, [["yes", t("changeAnyway"), "danger"]]);
    return force ? send(force) : null;
  }
}

/** @param {Song[]} songs */
const called = (songs) =>
  songs.length > 1 ? t("songs", { n: songs.length }) : t("quoted", { name: titleOf(songs[0]) });

/** @param {Song[]} songs a refusal about several shows at the top */
const placeFor = (songs) => (songs.length > 1 ? undefined : songs[0].number);

/**
 * @param {Disk} disk
 * @param {Song[]} songs
 */
export function remove(disk, songs) {
  attempt(placeFor(songs), async () => {
    const where = addressOfAll(disk, songs);
    const answer = await confirming((force) => api.post("remove", { ...where, force }));
    if (!answer) return;
    shown.expanded = null;
    announce(t("removed", { songs: called(songs) }), answer);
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
      const values = { ...addressOf(disk, song), title: input.value };
      const answer = await confirming((force) => api.post("rename", { ...values, force }));
      if (!answer) return;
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
 * @param {Song[]} songs
 */
export function copy(disk, songs) {
  const where = addressOfAll(disk, songs);
  const trouble = el("div");
  const others = shelf.everyDisk().filter((other) => other.name !== disk.name && !other.error);
  const options = others.map((other) => {
    const drive = driveOf(placeOf(other.name));
    return el("option", { value: other.name }, drive && `${drive.title}: `, other.label);
  });
  const target = el("select", {}, options);

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    await reporting(trouble, () => copySongs(where, target.value).then(() => box.close()));
  }

  const field = el("label.field", {}, t("disk"), target);
  const form = el("form", { onsubmit }, field, trouble, el("button.primary", {}, t("copy")));
  const box = dialog(t("copyTitle", { songs: called(songs) }), t("close"), form);
}
