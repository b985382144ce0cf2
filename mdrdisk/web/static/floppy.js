// Copying a floppy in a drive to an image.
import * as api from "./api.js";
import { announce } from "./changes.js";
import { backLink, button, el, errorBox, fill } from "./dom.js";
import * as drives from "./drives.js";
import * as jobs from "./jobs.js";
import { refusalOf } from "./refusals.js";
import { t } from "./words.js";

/** @import { Changed, Drive } from "./types.js" */

/** @type {Map<string, HTMLElement>} by drive. They are kept, so that reading goes on unseen */
const pages = new Map();

/** @param {string} command */
function withRights(command) {
  const code = el("code", {}, command);
  const copy = () =>
    navigator.clipboard.writeText(command).catch(() => getSelection()?.selectAllChildren(code));
  return el(
    "section.panel",
    {},
    el("p", {}, t(api.setup.system === "win32" ? "asAdministrator" : "withSudo")),
    code,
    el("div.actions", {}, button(t("copyCommand"), copy)),
  );
}

/** @param {Drive} drive */
function build({ key, title }) {
  let count = 1;
  const name = el("input", { required: true, value: t("floppyName", { n: count }) });
  const outcome = el("div.stack", { "aria-live": "polite" });

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    let command = "";
    form.inert = true;
    try {
      await drives.choose(key);
      const started = await api.post("read", { drive: key, name: name.value });
      command = started.command;
      const result = await jobs.watch(started.job, outcome, t("readingFloppy"));
      if (!result) return;
      count += 1;
      name.value = t("floppyName", { n: count });
      await announce(t("floppyCopied"), /** @type {Changed} */ (result));
    } catch (error) {
      const refusal = refusalOf(error);
      fill(outcome, errorBox(refusal), refusal.code === "drive-forbidden" && withRights(command));
      outcome.scrollIntoView({ block: "nearest" });
    } finally {
      form.inert = false;
    }
  }

  const field = el("label.field", {}, t("name"), name);
  const form = el("form", { onsubmit }, field, el("button.primary", {}, t("copyFloppy")));
  return el(
    "article",
    {},
    backLink(),
    el("header", {}, el("h1", {}, title), el("p.quiet", {}, t("floppyDrive"))),
    el("p", {}, t("aboutFloppy", { folder: api.setup.place })),
    form,
    outcome,
  );
}

/** @param {Drive} drive */
export function floppyPage(drive) {
  const page = pages.get(drive.key) ?? build(drive);
  pages.set(drive.key, page);
  return page;
}
