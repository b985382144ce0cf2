// Which floppy drive an action is to use, and what to show when it is refused.
import * as api from "./api.js";
import { ask } from "./ask.js";
import { button, el, errorBox } from "./dom.js";
import { choose, drives } from "./drives.js";
import { t } from "./words.js";

/** @import { Values } from "./queue.js" */
/** @import { Refusal } from "./types.js" */

/**
 * Gives the values that name a drive, or null if there is none or the owner backed out.
 * @param {string} title of the question, which is asked only if there is no one drive
 */
export async function pickDrive(title) {
  const answers = drives.filter((drive) => drive.isFloppy).map((each) => [each.key, each.title]);
  const words = t(answers.length ? "whichDrive" : "noFloppyDrive");
  const key = answers.length === 1 ? answers[0][0] : await ask(title, words, answers);
  if (!key) return null;
  await choose(key).catch(() => {}); // if it has just gone, the action will say so
  return { drive: key, lane: key };
}

/** @param {string} command */
function withRights(command) {
  const code = el("code", {}, command);
  const select = () => getSelection()?.selectAllChildren(code);
  const copy = () => navigator.clipboard.writeText(command).catch(select);
  return el(
    "section.panel",
    {},
    el("p", {}, t(api.setup.system === "win32" ? "asAdministrator" : "withSudo")),
    code,
    el("div.actions", {}, button(t("copyCommand"), copy)),
  );
}

/**
 * A refusal; and if the page lacks the rights to the drive, the command that does the same work.
 * @param {Refusal} refusal
 * @param {string} request
 * @param {Values} values of the action
 */
export async function explained(refusal, request, values) {
  const asking = () => api.get("floppy_command", { ...values, request }).catch(() => null);
  const advice = refusal.code === "drive-forbidden" && (await asking());
  return el(
    "div.stack",
    { "data-key": values.ticket },
    errorBox(refusal),
    advice && withRights(advice.command),
  );
}
