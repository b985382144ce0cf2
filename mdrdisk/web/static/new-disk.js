// Making an empty disk. An owner whose model is known is asked only for its name.
import { linkTo } from "./addresses.js";
import * as api from "./api.js";
import { dialog, el, reporting, valuesOf } from "./dom.js";
import { kindChoices, modelChoices, sizeChoice } from "./kinds.js";
import { mine } from "./models.js";
import * as shelf from "./shelf.js";
import { t } from "./words.js";

function questions() {
  if (!mine.length) return [kindChoices(api.setup.kinds[0].kind), sizeChoice()];
  const others = el("div.stack", {}, kindChoices(undefined, t("otherKind")), sizeChoice());
  const more = el("details", {}, el("summary", {}, t("moreOptions")), others);
  return [modelChoices(mine[0].name), more];
}

export function newDisk() {
  const trouble = el("div");
  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const made = await reporting(trouble, () => api.post("new", valuesOf(form)));
    if (!made) return;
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
