// A question that has to be answered before something is done.
import { button, dialog, el, errorBox, fill, valuesOf } from "./dom.js";
import { tell } from "./status.js";
import { pause } from "./timing.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */
/** @import { Refusal } from "./types.js" */

/**
 * Gives the value of the button that was pressed, or "" if the owner backed out.
 * @param {string} title
 * @param {Child} words
 * @param {string[][]} answers each a value, a label and perhaps a class
 * @param {string} look the box's class
 * @returns {Promise<string>}
 */
export function ask(title, words, answers, look = "small") {
  const buttons = answers.map(([value, label, look]) =>
    button(label, () => box.close(value), look),
  );
  const cancel = button(t("cancel"), () => box.close(), "", { autofocus: true });
  const box = dialog(
    title,
    t("close"),
    words && (typeof words === "string" ? el("p", {}, words) : words),
    el("div.actions", {}, buttons, cancel),
  );
  box.className = look;
  return new Promise((resolve) => box.addEventListener("close", () => resolve(box.returnValue)));
}

/**
 * A form that stays open until its action is done, so that a refused value can be corrected.
 * @param {string} title
 * @param {Child} fields
 * @param {string} label of its button
 * @param {(values: Record<string, string>, refused: (refusal: Refusal) => void) => Promise<boolean>} act
 */
export function askFor(title, fields, label, act) {
  const trouble = el("div");
  /** @param {Refusal} refusal */
  const refused = (refusal) =>
    box.open ? fill(trouble, errorBox(refusal)) : tell(errorBox(refusal));
  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (box.ariaBusy === "true") return;
    box.ariaBusy = "true";
    if (await act(valuesOf(form), refused)) box.close("done");
    box.ariaBusy = "false";
  }
  const form = el("form", { onsubmit }, fields, trouble, el("button.primary", {}, label));
  const box = dialog(title, t("close"), form);
  return box;
}

/** For a question that comes by itself, and so must not take the keyboard away. */
export async function untilNoTitleIsTyped() {
  while (document.querySelector("input.title")) await pause(100);
}
