// The questions about what a disk is to be.
import * as api from "./api.js";
import { choices, el } from "./dom.js";
import { mine } from "./models.js";
import { diskSize, t } from "./words.js";

export const kindOptions = () =>
  api.setup.kinds.map(({ kind, name }) => [kind, name, t(`about.${kind}`)]);

export const modelOptions = () => mine.map(({ name, maker }) => [name, name, maker]);

/**
 * @param {string[][]} options
 * @param {string} [chosen]
 */
export const instrumentChoices = (options, chosen, legend = t("instrument")) =>
  choices("kind", legend, options, chosen);

export function sizeChoice(chosen = "") {
  const sizes = ["720k", "1440k"].map((value) =>
    el("option", { value, selected: value === chosen }, diskSize(value)),
  );
  return el(
    "label.field",
    {},
    t("diskSize"),
    el("select", { name: "size" }, el("option", { value: "" }, t("usualSize")), sizes),
  );
}
