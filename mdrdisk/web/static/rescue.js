// A damaged disk: what is wrong, Repair, and Recover.
import * as api from "./api.js";
import { announce } from "./changes.js";
import { button, el, fill, list, reporting } from "./dom.js";
import { t } from "./words.js";

/** @import { Disk } from "./types.js" */

/** @param {Pick<Disk, "name" | "version" | "problems">} disk */
export function rescuePanel({ name, version, problems }) {
  const [outcome, trouble] = [el("div"), el("div")];
  const repair = () =>
    reporting(trouble, async () =>
      announce(t("repaired"), await api.post("repair", { disk: name, version })),
    );
  const save = () =>
    reporting(trouble, () => api.download("recover", { disk: name, download: "" }));
  const recover = () =>
    reporting(trouble, async () => {
      const { files } = await api.get("recover", { disk: name });
      const whole = files.filter((file) => file.whole).length;
      const lines = files.map(({ file, reason }) => [
        file,
        reason && el("span.quiet", {}, ` – ${reason}`),
      ]);
      fill(
        outcome,
        el("h3", {}, t("recovered", { n: files.length, whole })),
        list(lines, "scroll"),
        button(t("saveRecovered"), save, "primary"),
      );
    });
  const sentences = problems.map(({ message }) => message[0].toUpperCase() + message.slice(1));
  const canRepair = problems.some((problem) => problem.repairable);
  return el(
    "section.rescue",
    {},
    el("h2", {}, t(problems.length ? "needsCare" : "cannotOpen")),
    list(sentences, "scroll"),
    el(
      "div.actions",
      {},
      canRepair && button(t("repair"), repair, "primary"),
      button(t("recover"), recover),
    ),
    el("p.quiet", {}, canRepair && `${t("aboutRepair")} `, t("aboutRecover")),
    trouble,
    outcome,
  );
}
