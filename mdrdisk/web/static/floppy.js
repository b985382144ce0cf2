// A box of floppies: copying one after another, and what has come of each.
import { linkTo } from "./addresses.js";
import * as api from "./api.js";
import { backLink, button, el, errorBox, weighed } from "./dom.js";
import { explained } from "./floppy-drives.js";
import { publish } from "./news.js";
import { action, aheadOf, entries, whenQueueChanges } from "./queue.js";
import { gainIn, readAgainButton } from "./read-again.js";
import { redraw } from "./redraw.js";
import { badIn, mapAndSongs } from "./sector-map.js";
import * as shelf from "./shelf.js";
import { tell } from "./status.js";
import { t } from "./words.js";

/** @import { CopiedFloppy, Drive } from "./types.js" */

const article = el("article.box");
/** @type {Drive | null} */
let drive = null;
/** @type {HTMLElement | null} */
let trouble = null;
/** @type {CopiedFloppy[]} */
let floppies = [];
let looks = 0;
let waiting = 0; // the actions that were in the queue at the last look

const read = action("read", {
  async done(answer) {
    const { name, label } = answer.outline;
    const words = t(`floppy.${answer.outcome}`, { disk: label });
    const more = answer.mended
      ? gainIn(answer)
      : answer.bad > 0 && t("stillBad", { n: answer.bad });
    if (answer.disk) publish(answer.disk);
    const link = !article.isConnected && el("a.button", { href: linkTo(name) }, label);
    tell([el("strong", {}, words), " ", more, " ", link, weighed(answer)]);
    await shelf.refresh("").catch(() => {});
  },
  async refused(refusal, values) {
    trouble = await explained(refusal, "read", values);
    draw();
    if (!article.isConnected) tell(errorBox(refusal));
  },
  working: () => t("readingFloppy"),
  canCancel: true,
});

/**
 * @param {CopiedFloppy} floppy
 * @param {Record<string, string>} where the drive
 */
function card(floppy, where) {
  const { name, label, outcome, sectors } = floppy;
  const title = el("h2", {}, el("a", { href: linkTo(name) }, label));
  const tag = outcome !== "new" && el("span.tag", {}, t("copiedBefore"));
  const again = badIn(sectors) > 0 && readAgainButton(() => ({ disk: name, label }), where);
  const heading = el("div.line", {}, title, tag, again);
  return el("section.panel", { "data-key": name }, heading, mapAndSongs(floppy));
}

function draw() {
  if (!drive) return;
  const where = { drive: drive.key, lane: drive.key };
  const isBusy = aheadOf(where).length > 0;
  function copy() {
    if (aheadOf(where).length) return;
    trouble = null;
    read({ ...where, name: t("floppyName", { n: 1 }) });
  }
  const label = t(floppies.length ? "copyNextFloppy" : "copyFloppy");
  redraw(
    article,
    backLink(),
    el("header", {}, el("h1", {}, drive.title), el("p.quiet", {}, t("floppyDrive"))),
    el("p", {}, t("aboutFloppy", { folder: api.setup.place })),
    el("div.actions", {}, button(label, copy, "primary", { "aria-disabled": String(isBusy) })),
    trouble,
    floppies.map((floppy) => card(floppy, where)),
  );
}

async function look() {
  const mine = ++looks;
  const answer = await api.get("box").catch(() => ({ floppies }));
  if (mine === looks) ({ floppies } = answer);
  draw();
}

whenQueueChanges(() => {
  if (entries.length < waiting && article.isConnected) look();
  waiting = entries.length;
  draw();
});

/** @param {Drive} wanted */
export function floppyPage(wanted) {
  if (wanted.key !== drive?.key) trouble = null;
  drive = wanted;
  draw();
  look();
  return article;
}
