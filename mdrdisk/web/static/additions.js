// What became of the songs that were dropped on a disk, and the choices that are left about them.
import { ADDING, leftOut, showAdded } from "./adding.js";
import * as api from "./api.js";
import { button, el, icon, iconButton, list, weighed } from "./dom.js";
import { publish } from "./news.js";
import { aimAt, aimAtSong, attempt, titleOf } from "./open-disk.js";
import { chooseParts, rearrange } from "./parts.js";
import { hear } from "./player.js";
import { action, isQueued } from "./queue.js";
import { t } from "./words.js";

/** @import { AddedSong, Disk, Song } from "./types.js" */

const addWaiting = action("add_waiting", ADDING);
const carryOn = action("carry_on", {
  ...ADDING,
  done(answer, values) {
    publish(answer.full);
    showAdded(answer, values);
  },
  keepsDisk: true,
});
const dismiss = action("dismiss", { done: ({ disk }) => publish(disk), keepsDisk: true });

/**
 * A button for an action that would have nothing left to do if it were queued twice.
 * @param {Disk} disk
 * @param {string} key of its words
 * @param {(values: api.Values) => unknown} queue
 */
function once(disk, key, queue, look = "") {
  const go = () =>
    isQueued({ disk: disk.name, button: key }) || queue({ ...aimAt(disk), button: key });
  return button(t(key), go, look);
}

/**
 * @param {Disk} disk
 * @param {Song} song
 * @param {AddedSong} added
 */
function choices(disk, song, { model, hasParts, isArranged, assign, asIs }) {
  const where = () => aimAtSong(disk, song);
  /**
   * @param {string} label
   * @param {{model: string} | {original: string}} how
   */
  const listen = (label, how) =>
    button([icon("play"), label], () =>
      attempt(where(), () =>
        hear({ ...where(), ...how }, song, (now) => `${titleOf(now)} · ${label}`),
      ),
    );
  const parts = () => chooseParts(disk, song, assign);
  const toggle = () => rearrange({ ...where(), asIs: asIs ? "" : "yes" });
  const hasChoice = isArranged || asIs;
  if (!song.performance || !model || !(hasChoice || hasParts)) return null;
  return el(
    "div.actions.small",
    {},
    listen(t("onModel", { model }), { model }),
    listen(t("original"), { original: "yes" }),
    hasParts && button(t("parts"), parts),
    hasChoice && button(t(asIs ? "arrangeIt" : "keepAsIs"), toggle, "", { "data-key": "as-is" }),
  );
}

/**
 * @param {Disk} disk
 * @param {AddedSong} added
 */
function line(disk, added) {
  const song = disk.songs.find(({ id }) => id === added.song);
  if (!song) return null;
  const { model, asIs, notes, grave } = added;
  const routine = notes.filter((note) => !grave.includes(note)).join("; ");
  const usual = !notes.length && t(asIs ? "leftAsItIs" : "playsAsItIs", { model });
  const words = (routine || usual) && ` – ${routine || usual}`;
  return el(
    "li",
    { "data-key": song.id },
    el("p", {}, el("strong", {}, titleOf(song)), words),
    weighed({ notes: grave, grave }),
    choices(disk, song, added),
  );
}

/** @param {Disk} disk */
function twinsOn(disk) {
  const lines = disk.additions.twins.map(({ name, song: id }) => {
    const song = disk.songs.find((each) => each.id === id);
    return song && t("isTwinOf", { name, number: song.number, title: titleOf(song) });
  });
  const words = el("strong", {}, t("thereAlready", { n: lines.length, disk: disk.label }));
  const again = once(disk, "addAgain", (values) => addWaiting({ ...values, twins: "yes" }));
  return (
    lines.length > 0 &&
    el("div.twins", {}, el("div.actions.small", {}, words, again), list(lines, "scroll"))
  );
}

/**
 * It stays until the songs have been added somewhere, or the owner lets them go.
 * @param {Disk} disk
 */
function leftOverPanel(disk) {
  const { leftOver } = disk.additions;
  if (!leftOver.length) return null;
  const hasRoom = disk.counted < disk.capacity;
  return el(
    "section.rescue.left-over",
    { "data-key": "left-over" },
    el("h2", {}, t("didNotFit", { n: leftOver.length })),
    list(leftOver, "scroll"),
    el(
      "div.actions",
      {},
      api.setup.isFolder && once(disk, "restOnNewDisk", carryOn, "primary"),
      hasRoom && once(disk, "tryHereAgain", addWaiting),
      once(disk, "leaveThemOut", (values) => dismiss({ ...values, leftOver: "yes" })),
    ),
  );
}

/** @param {Disk} disk */
function addedPanel(disk) {
  const { songs, twins, unusable } = disk.additions;
  const told = songs.filter((song) => song.model || song.notes.length);
  if (!told.length && !twins.length && !unusable.length) return null;
  // The list scrolls, so the songs with a loss or a warning come first.
  const byWeight = [...told].sort((a, b) => Number(!a.grave.length) - Number(!b.grave.length));
  const lines = byWeight.map((song) => line(disk, song));
  const words = songs.length ? t("justAdded", { n: songs.length }) : t("nothingAdded");
  const close = iconButton("close", t("close"), () => dismiss(aimAt(disk)));
  return el(
    "section.panel.additions",
    {},
    el("div.line", {}, el("h2", {}, words), close),
    twinsOn(disk),
    leftOut(unusable),
    lines.length > 0 && el("ul.added", { tabindex: 0, "aria-label": words }, lines),
  );
}

/** @param {Disk} disk */
export const panelsFor = (disk) => [leftOverPanel(disk), addedPanel(disk)];
