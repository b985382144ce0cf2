// Making an empty disk. An owner whose model is known is asked only for its name.
import { announce } from "./announcing.js";
import * as api from "./api.js";
import { askFor } from "./ask.js";
import { el } from "./dom.js";
import { instrumentChoices, kindOptions, modelOptions, sizeChoice } from "./kinds.js";
import { mine } from "./models.js";
import { action } from "./queue.js";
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

const create = action("new", {
  done: (answer, values) => announce(false, answer, values),
});

export function newDisk() {
  const name = el("input", {
    name: "name",
    required: true,
    value: t("diskName", { n: shelf.disks.length + 1 }),
  });
  const fields = [el("label.field", {}, t("name"), name), questions()];
  askFor(t("newDisk"), fields, t("create"), (values, refused) =>
    create({ ...values, lane: "new" }, { refused }),
  );
}
