// Copying a floppy in a drive to an image.
import { announce } from "./announcing.js";
import * as api from "./api.js";
import { backLink, button, el, errorBox, find, valuesOf } from "./dom.js";
import { action, aheadOf, whenQueueChanges } from "./queue.js";
import { redraw } from "./redraw.js";
import { tell } from "./status.js";
import { t } from "./words.js";

/** @import { Drive, Refusal } from "./types.js" */

const article = el("article");
/** @type {Drive | null} */
let drive = null;
/** @type {{refusal: Refusal, command: string} | null} */
let trouble = null;
let count = 1;

const read = action("read", {
  done(answer, values) {
    count += 1;
    announce(t("floppyCopied"), answer, values);
  },
  async refused(refusal, values) {
    const needsRights = refusal.code === "drive-forbidden";
    const advice = needsRights && (await api.get("read_command", values).catch(() => null));
    trouble = { refusal, command: advice ? advice.command : "" };
    draw();
    if (article.isConnected) article.lastElementChild?.scrollIntoView({ block: "nearest" });
    else tell(errorBox(refusal));
  },
  working: () => t("readingFloppy"),
  canCancel: true,
});

/** @param {string} command */
function withRights(command) {
  const select = () => getSelection()?.selectAllChildren(find("code", article));
  const copy = () => navigator.clipboard.writeText(command).catch(select);
  return el(
    "section.panel",
    {},
    el("p", {}, t(api.setup.system === "win32" ? "asAdministrator" : "withSudo")),
    el("code", {}, command),
    el("div.actions", {}, button(t("copyCommand"), copy)),
  );
}

function draw() {
  if (!drive) return;
  const { key, title } = drive;
  /** @param {SubmitEvent & {target: HTMLFormElement}} event */
  function onsubmit(event) {
    event.preventDefault();
    trouble = null;
    read({ ...valuesOf(event.target), drive: key, lane: key });
  }
  const value = t("floppyName", { n: count });
  const name = el("input", { name: "name", required: true, value, "data-key": count });
  const inert = aheadOf({ lane: key }).length > 0;
  const field = el("label.field", {}, t("name"), name);
  redraw(
    article,
    backLink(),
    el("header", {}, el("h1", {}, title), el("p.quiet", {}, t("floppyDrive"))),
    el("p", {}, t("aboutFloppy", { folder: api.setup.place })),
    el("form", { onsubmit, inert }, field, el("button.primary", {}, t("copyFloppy"))),
    trouble && [errorBox(trouble.refusal), trouble.command && withRights(trouble.command)],
  );
}

whenQueueChanges(draw);

/** @param {Drive} wanted */
export function floppyPage(wanted) {
  if (wanted.key !== drive?.key) trouble = null;
  drive = wanted;
  draw();
  return article;
}
