// The frame of the page, and which view the address asks for.

import { addFiles, addToNewDisk } from "./adding.js";
import { ARRIVED, go, hitIn, placeOf } from "./addresses.js";
import { take } from "./announcing.js";
import * as api from "./api.js";
import { ignoreSecondClicks } from "./clicks.js";
import { copy } from "./copying.js";
import { drawIfQueueDiffers, drawShown } from "./disk.js";
import { el, fill, find } from "./dom.js";
import { driveOf, whenDrivesChange } from "./drives.js";
import { catchDrops, giveDropsTo } from "./drops.js";
import { emptyDrive, stickLink, welcome } from "./empty-places.js";
import { dropped, SONG } from "./files.js";
import { floppyPage } from "./floppy.js";
import { guardFocus } from "./focus.js";
import { askOnFirstVisit, modelButton, whenModelsChange } from "./models.js";
import { newDisk } from "./new-disk.js";
import { load, open, reading, shown, showRefusal, view, whenShownChanges } from "./open-disk.js";
import * as presence from "./presence.js";
import * as queue from "./queue.js";
import { refusalOf } from "./refusals.js";
import * as shelf from "./shelf.js";
import * as status from "./status.js";
import { leaveStick, stickPage } from "./stick.js";
import { collectFiles } from "./stick-songs.js";
import { LOOK_MILLISECONDS, repeat } from "./timing.js";
import { finishEditing } from "./title-editor.js";
import { language, t } from "./words.js";
import { showWork } from "./work.js";

/** @import { Taker } from "./drops.js" */

let turn = 0;

/**
 * A narrow screen shows either the list or one view.
 * @param {HTMLElement | string} page or the name of a disk, which draws itself
 * @param {Taker} taker of the files that are dropped there
 * @param {"list" | "view"} shows
 */
function show(page, taker = null, shows = "view") {
  const isDisk = typeof page === "string";
  if (page !== shown.name) {
    finishEditing();
    view.scrollTo(0, 0);
  }
  document.body.dataset.shows = shows;
  document.body.classList.toggle("bare", !shelf.disks.length);
  status.enter(isDisk ? page : location.hash);
  shelf.choose(isDisk ? page : null);
  giveDropsTo(taker);
  if (isDisk) return;
  open(null, null);
  fill(view, page);
}

/** @param {URLSearchParams} wanted */
function sourceIn(wanted) {
  const [disk, folder] = [wanted.get("stick"), wanted.get("folder")];
  return disk ? `disk:${disk}` : folder ? `folder:${folder}` : "";
}

/** @type {Taker} */
const toNewStick = (files) => {
  collectFiles(files);
  go("#stick");
};

/**
 * A wide screen starts on the first disk.
 * @param {() => boolean} isLatest
 */
async function showAddress(isLatest) {
  const wanted = new URLSearchParams(location.hash.slice(1));
  const place = placeOf(wanted.get("disk") ?? "") || (wanted.get("list") ?? "");
  const cameFrom = shelf.place ?? "";
  if (place && place !== shelf.place) show(reading(), null, "list");
  const refusal = await shelf.enter(place).then(() => null, refusalOf);
  if (!isLatest()) return;
  const drive = driveOf(place);
  if (place && !drive) return go("#list");
  if (drive?.isFloppy) return show(floppyPage(drive));
  if (wanted.has("stick")) {
    const source = sourceIn(wanted);
    const page = await stickPage(source, cameFrom).catch(() => null);
    if (isLatest()) page ? show(page, source ? null : collectFiles) : await go("#list");
    return;
  }
  const name = refusal ? undefined : (wanted.get("disk") ?? shelf.disks[0]?.name);
  if (!name && (place || refusal))
    return show(emptyDrive(drive, refusal), drive ? toNewStick : null);
  if (!name) return show(welcome(), addToNewDisk);
  show(name, (files) => addFiles(name, files), wanted.has("disk") ? "view" : "list");
  await open(name, hitIn(wanted));
}

async function route() {
  const mine = ++turn;
  leaveStick();
  await showAddress(() => mine === turn);
  if (mine === turn) dispatchEvent(new Event(ARRIVED));
}

/**
 * A drop on a disk in the list.
 * @param {string} name
 * @param {DragEvent} event
 */
function dropOn(name, event) {
  const songs = event.dataTransfer?.getData(SONG);
  if (songs) copy({ ...JSON.parse(songs), target: name });
  else addFiles(name, dropped(event));
}

document.documentElement.lang = language;
history.replaceState(null, "", `/${location.hash}`); // the cookie has the token now
fill(
  find("#top"),
  el(
    "a.brand",
    { href: "#list", "aria-label": "mdrdisk" },
    el("img", { src: "/static/icon.svg", alt: "" }),
    el("span", {}, "mdrdisk"),
  ),
  el("span.place", {}, api.setup.place),
  modelButton(),
  stickLink(),
  presence.begin(),
);
guardFocus(view);
ignoreSecondClicks();
catchDrops(view);
showWork();
whenShownChanges(drawShown);
queue.whenQueueChanges(drawIfQueueDiffers);
whenModelsChange(load);
askOnFirstVisit();
shelf.build(find("#shelf"), { newDisk, dropOn, bringBack: take });

addEventListener("hashchange", route);
document.addEventListener("visibilitychange", () => {
  if (!document.hidden) shelf.refresh().catch(() => {});
});
repeat(LOOK_MILLISECONDS, async () => {
  if (document.hidden || queue.entries.length) return;
  const hasChanged = await shelf.noticeOthers().catch(() => false);
  if (hasChanged && document.body.matches(".bare") && view.querySelector(".welcome")) await route();
});
whenDrivesChange(async (gone) => {
  const drive = gone.find(({ key }) => key === shelf.place);
  if (drive) {
    await go("#list");
    status.tell(t("unplugged", { drive: drive.title }));
  } else if (shelf.place && view.querySelector(".empty-drive")) {
    await shelf.refresh().catch(() => {}); // what was wrong with it may have been mended
    route();
  }
});
api.setup.running.forEach(queue.follow);
await route();
queue.begin(showRefusal);
