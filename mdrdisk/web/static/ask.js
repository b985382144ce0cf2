// A question that has to be answered before something is done.
import { button, dialog, el } from "./dom.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */

/**
 * Gives the value of the button that was pressed, or "" if the owner backed out.
 * @param {string} title
 * @param {Child} words
 * @param {string[][]} answers each a value, a label and perhaps a class
 * @returns {Promise<string>}
 */
export function ask(title, words, answers) {
  const buttons = answers.map(([value, label, look]) =>
    button(label, () => box.close(value), look),
  );
  const cancel = button(t("cancel"), () => box.close(), "", { autofocus: true });
  const box = dialog(
    title,
    t("close"),
    words && el("p", {}, words),
    el("div.actions", {}, buttons, cancel),
  );
  box.classList.add("small");
  return new Promise((resolve) => box.addEventListener("close", () => resolve(box.returnValue)));
}
