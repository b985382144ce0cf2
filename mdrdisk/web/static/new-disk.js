// Making an empty disk. An owner whose model is known is asked only for its name.
import { linkTo } from "./addresses.js";
import * as api from "./api.js";
import { dialog, el, reporting, valuesOf } from "./dom.js";
import { instrumentChoices, kindOptions, modelOptions, sizeChoice } from "./kinds.js";
import { mine } from "./models.js";
import * as shelf from "./shelf.js";
import { t } from "./words.js";

function questions() {
  const kinds = kindOptions();
  if (!mine.length) return [instrumentChoices(kinds, api.setup.kinds[0].kind), sizeChoice()];
  const otherKinds = instrumentChoices(kinds, undefined, t("otherKind"));
  const others = el("div.stack", {}, otherKinds, sizeChoice());
  const more = el("details", {}, el("summary", {}, t("moreOptions")), others);
  return [instrumentChoices(modelOptions(), mine[0].name), more];
}

export function newDisk() {
  const trouble = el("div");
  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const made = await reporting(trouble, () => api.post("new", valuesOf(form)));
    if (!made?.disk) return;
    box.close();
    await shelf.refresh();
    location.hash = linkTo(made.disk.name);
  }
  const name = el("input", {
    name: "name",
    required: true,
    value: t("diskName", { n: shelf.disks.length + 1 }),
  });
  const form = el(
    "form",
    { onsubmit },
    el("label.field", {}, t("name"), name),
    questions(),
    trouble,
    el("button.primary", {}, t("create")),
  );
  const box = dialog(t("newDisk"), t("close"), form);
}
