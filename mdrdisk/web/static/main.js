// The frame of the page, and which view the address asks for.

import { dropOn } from "./adding.js";
import { go, hitIn, placeOf } from "./addresses.js";
import * as api from "./api.js";
import { takeFromAfar } from "./changes.js";
import { ignoreSecondClicks } from "./clicks.js";
import { drawIfShown } from "./disk.js";
import { el, fill, find } from "./dom.js";
import { driveOf, whenDrivesChange } from "./drives.js";
import { emptyDrive, stickLink, welcome } from "./empty-places.js";
import { floppyPage } from "./floppy.js";
import { guardFocus } from "./focus.js";
import { askOnFirstVisit, modelButton, whenModelsChange } from "./models.js";
import { newDisk } from "./new-disk.js";
import { load, open, reading, view } from "./open-disk.js";
import * as presence from "./presence.js";
import { refusalOf } from "./refusals.js";
import * as shelf from "./shelf.js";
import { hush, tell, whenChanged } from "./status.js";
import { stickPage } from "./stick.js";
import { language, t } from "./words.js";

let turn = 0;

/**
 * A narrow screen shows either the list or one view.
 * @param {HTMLElement | null} page null for a disk, which draws itself
 * @param {"list" | "view"} shows
 */
function show(page, shows = "view") {
  document.body.dataset.shows = shows;
  document.body.classList.toggle("bare", !shelf.disks.length);
  if (page) {
    open(null, null);
    shelf.choose(null);
    fill(view, page);
  }
  view.scrollTo(0, 0);
}

// A wide screen starts on the first disk.
async function route() {
  const wanted = new URLSearchParams(location.hash.slice(1));
  const isStick = wanted.has("stick");
  const place = placeOf(wanted.get("disk") ?? "") || (wanted.get("list") ?? "");
  const [mine, cameFrom] = [++turn, shelf.place ?? ""];
  if (place && place !== shelf.place) show(reading(), "list");
  const refusal = await shelf.enter(place).then(() => null, refusalOf);
  if (mine !== turn) return;
  const drive = driveOf(place);
  if (place && !drive) return go("#list");
  if (drive?.isFloppy) return show(floppyPage(drive));
  if (isStick) {
    hush();
    const page = await stickPage(wanted.get("stick") ?? "", cameFrom).catch(() => null);
    if (mine === turn) page ? show(page) : go("#list");
    return;
  }
  const name = refusal ? undefined : (wanted.get("disk") ?? shelf.disks[0]?.name);
  if (!name) return show(place || refusal ? emptyDrive(drive, refusal) : welcome());
  show(null, wanted.has("disk") ? "view" : "list");
  shelf.choose(name);
  open(name, hitIn(wanted));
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
whenChanged(drawIfShown);
whenModelsChange(load);
askOnFirstVisit();
shelf.build(find("#shelf"), { newDisk, dropOn, bringBack: takeFromAfar });

// A file that misses its target must not replace the page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());
addEventListener("hashchange", route);
document.addEventListener("visibilitychange", () => {
  if (!document.hidden) shelf.refresh().catch(() => {});
});
whenDrivesChange((gone) => {
  const drive = gone.find(({ key }) => key === shelf.place);
  if (!drive) return;
  tell(t("unplugged", { drive: drive.title }));
  go("#list");
});
await route();
