// What became of the songs that were just added, and the choices that are left about them.
import { linkTo } from "./addresses.js";
import * as api from "./api.js";
import { announce } from "./changes.js";
import { button, el, fill, find, icon, iconButton, list, reporting, weighed } from "./dom.js";
import { shown } from "./open-disk.js";
import { chooseParts } from "./parts.js";
import * as player from "./player.js";
import { sorted } from "./refusals.js";
import * as shelf from "./shelf.js";
import { tell } from "./status.js";
import { t } from "./words.js";

/** @import { Added, AddedSong, Disk } from "./types.js" */

/** @type {Added | null} it is shown until its disk changes in some other way */
let last = null;

/** @param {string[]} lines */
const leftOut = (lines) =>
  lines.length > 0 &&
  el("div.error", { role: "alert" }, el("strong", {}, t("notAdded")), list(lines, "scroll"));

/** @param {Added} answer */
export async function show(answer) {
  const { disk, added, leftOver } = answer;
  const { left, others } = sorted(answer);
  if (!disk) return tell(leftOut(left));
  // The list scrolls, so the songs with a loss or a warning come first.
  const byWeight = [...added].sort((a, b) => Number(!a.grave.length) - Number(!b.grave.length));
  last = { ...answer, added: byWeight };
  const isNew = !shelf.has(disk.name);
  const needsLook = isNew || left.length > 0 || leftOver.length > 0;
  const [first] = added;
  const title = first?.title || t("untitled");
  const words =
    added.length === 1
      ? t("addedOne", { title, number: first.number, disk: disk.label })
      : t("addedMany", { n: added.length, disk: disk.label });
  const inSight = needsLook || shown.name === disk.name;
  const notes = [...others, ...(inSight ? [] : added.flatMap((song) => song.notes))];
  const grave = [...answer.grave, ...added.flatMap((song) => song.grave)];
  await announce(added.length > 0 && words, { ...answer, notes, grave });
  if (needsLook) location.hash = linkTo(disk.name);
  document.querySelector(".additions")?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Added} answer
 * @param {Disk} disk
 * @param {AddedSong} song
 */
function line(answer, disk, song) {
  const { offer, model, hasParts } = answer;
  const title = song.title || t("untitled");
  const stored = { disk: disk.name, version: disk.version, song: song.number, model };
  const original = { disk: disk.name, offer, origin: song.origin };
  const trouble = el("div");

  /**
   * @param {{assign?: string, asIs?: string}} choice
   * @param {string} control the button that is to have the focus afterwards
   */
  async function rearrange(choice, control) {
    const again = await api.post("rearrange", { ...stored, ...original, ...choice });
    const added = answer.added.map((each) =>
      each === song ? { ...again.added[0], ...choice } : each,
    );
    last = { ...answer, added, disk: again.disk };
    announce(t(choice.asIs ? "keptAsIs" : "rearranged", { title }), { ...again, gone: [] });
    find(`[data-added="${song.number}"]`).querySelector(control)?.closest("button")?.focus();
  }

  /**
   * @param {string} label
   * @param {typeof stored | typeof original} where
   */
  const hear = (label, where) =>
    button([icon("play"), label], () =>
      reporting(trouble, async () => {
        await player.play(where, `${title} · ${label}`);
        trouble.parentElement?.scrollIntoView({ block: "nearest" }); // the player may cover it
      }),
    );
  const parts = () =>
    chooseParts(title, { ...original, model }, song.assign ?? "", (assign) =>
      rearrange({ assign }, ".parts"),
    );
  const toggle = () =>
    reporting(trouble, () => rearrange({ asIs: song.asIs ? "" : "yes" }, ".as-is"));
  const plays = disk.songs.find(({ number }) => number === song.number)?.performance;
  const hasChoice = song.isArranged || Boolean(song.asIs);
  const notes = weighed(song.notes, song.grave).flatMap((note) => ["; ", note]);
  const usual = t(song.asIs ? "leftAsItIs" : "playsAsItIs", { model });
  return el(
    "li",
    { "data-added": song.number },
    el("p", {}, el("strong", {}, title), " – ", notes.length ? notes.slice(1) : usual),
    plays &&
      model &&
      (hasChoice || hasParts) &&
      el(
        "div.actions",
        {},
        hear(t("onModel", { model }), stored),
        hear(t("original"), original),
        hasParts && button(t("parts"), parts, "parts"),
        hasChoice && button(t(song.asIs ? "arrangeIt" : "keepAsIs"), toggle, "as-is"),
      ),
    trouble,
  );
}

/**
 * @param {Added} answer
 * @param {Disk} disk
 */
function rest({ leftOver, offer, model }, disk) {
  const trouble = el("div");
  const values = { offer, model, like: disk.name, only: leftOver.join(",") };
  const go = button(t("restOnNewDisk"), carryOn, "primary");
  async function carryOn() {
    go.disabled = true;
    await reporting(trouble, async () => show(await api.post("add_to_new", values)));
    go.disabled = false;
  }
  const words = el("strong", {}, t("didNotFit", { n: leftOver.length }));
  return [el("div.actions", {}, words, api.setup.isFolder && go), trouble];
}

/** @param {Disk} disk */
export function panelFor(disk) {
  const answer = last;
  if (answer?.disk?.name !== disk.name || answer.disk.version !== disk.version) return null;
  const songs = answer.added.filter((song) => answer.model || song.notes.length);
  const { left } = sorted(answer);
  if (!songs.length && !left.length && !answer.leftOver.length) return null;

  function close() {
    last = null;
    panel.remove();
    find("#view").focus();
  }

  const panel = el("section.panel.additions");
  const lines = songs.map((song) => line(answer, disk, song));
  const heading = el("h2", {}, t(answer.added.length ? "justAdded" : "nothingAdded"));
  return fill(
    panel,
    el("div.line", {}, heading, iconButton("close", t("close"), close)),
    answer.leftOver.length > 0 && rest(answer, disk),
    leftOut(left),
    lines.length > 0 && el("ul.added", { tabindex: 0, "aria-label": t("justAdded") }, lines),
  );
}
