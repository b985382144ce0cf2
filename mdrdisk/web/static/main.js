// The frame of the page, and which view the address asks for.
import { addToNewDisk } from "./adding.js";
import * as api from "./api.js";
import { drawIfShown } from "./disk.js";
import { button, el, fill, find, icon, reporting } from "./dom.js";
import { dropped, dropTarget, dropZone, hasFiles } from "./files.js";
import { askOnFirstVisit, modelButton, whenModelsChange } from "./models.js";
import { newDisk } from "./new-disk.js";
import { load, open, view } from "./open-disk.js";
import * as presence from "./presence.js";
import * as shelf from "./shelf.js";
import { whenChanged } from "./status.js";
import { stickPage } from "./stick.js";
import { language, t } from "./words.js";

/** @import { Uploads } from "./types.js" */

const stickLink = () => el("a.button", { href: "#stick" }, icon("stick"), t("makeStick"));

function welcome() {
  const trouble = el("div");
  /** @param {Uploads} files */
  const take = (files) => reporting(trouble, () => addToNewDisk(files));
  const page = el(
    "article.welcome",
    {},
    el("img", { src: "/static/icon.svg", alt: "" }),
    el("h1", {}, t("welcome")),
    el("p", {}, t("howToBegin")),
    dropZone(t("dropSongs"), take),
    trouble,
    el("div.actions", {}, button([icon("plus"), t("newDisk")], newDisk, "primary"), stickLink()),
    el("p.quiet", {}, t("haveImages", { folder: api.setup.place })),
  );
  return dropTarget(page, hasFiles, (event) => take(dropped(event)));
}

// A narrow screen shows either the list or one view; a wide one starts on the first disk.
function route() {
  const wanted = new URLSearchParams(location.hash.slice(1));
  const isStick = wanted.has("stick") && api.setup.isFolder;
  const name = isStick ? null : (wanted.get("disk") ?? shelf.disks[0]?.name ?? null);
  document.body.dataset.shows = name && !wanted.has("disk") ? "list" : "view";
  document.body.classList.toggle("bare", !shelf.disks.length);
  shelf.choose(name);
  open(name, Number(wanted.get("song")));
  if (!name) fill(view, isStick ? stickPage() : welcome());
  view.scrollTo(0, 0);
}

document.documentElement.lang = language;
history.replaceState(null, "", `/${location.hash}`); // the cookie has the token now
fill(
  find("#top"),
  el("a.brand", { href: "#list" }, el("img", { src: "/static/icon.svg", alt: "" }), "mdrdisk"),
  el("span.place", {}, api.setup.place),
  modelButton(),
  api.setup.isFolder && stickLink(),
  presence.begin(),
);
whenChanged(drawIfShown);
whenModelsChange(load);
askOnFirstVisit();
shelf.build(find("#shelf"), newDisk);

// A file that misses its target must not replace the page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());
addEventListener("hashchange", route);
document.addEventListener("visibilitychange", () => {
  if (!document.hidden) shelf.refresh().catch(() => {});
});
await reporting(view, async () => {
  await shelf.refresh();
  route();
});
