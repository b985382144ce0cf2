// The questions about what a disk is to be.
import * as api from "./api.js";
import { choices, el } from "./dom.js";
import { mine } from "./models.js";
import { diskSize, t } from "./words.js";

/** @param {string} [chosen] */
export function kindChoices(chosen, legend = t("instrument")) {
  const options = api.setup.kinds.map(({ kind, name }) => [kind, name, t(`about.${kind}`)]);
  return choices("kind", legend, options, chosen);
}

/** @param {string} [chosen] */
export function modelChoices(chosen) {
  const options = mine.map(({ name, maker }) => [name, name, maker]);
  return choices("kind", t("instrument"), options, chosen);
}

export function sizeChoice() {
  const sizes = ["720k", "1440k"].map((value) => el("option", { value }, diskSize(value)));
  return el(
    "label.field",
    {},
    t("diskSize"),
    el("select", { name: "size" }, el("option", { value: "" }, t("usualSize")), sizes),
  );
}
