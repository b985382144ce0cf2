// What the list says of a stick that has disks: what is wrong with it, its emulator, and its index.
import { EMULATOR_LINK, indexLink } from "./addresses.js";
import * as api from "./api.js";
import { el, errorBox } from "./dom.js";
import { driveOf, whenDrivesChange } from "./drives.js";
import { redraw } from "./redraw.js";
import { updateLink } from "./stick-songs.js";
import { t } from "./words.js";

export const aboutStick = el("div.about-stick");
let [key, isShown, emulator] = ["", false, ""];

function draw() {
  const problem = driveOf(key)?.problem;
  const index = el(
    "a.button",
    { href: indexLink({ drive: key }), target: "_blank" },
    t("printIndex"),
  );
  const change = el("a.link", { href: EMULATOR_LINK }, t("changeEmulator"));
  const words = emulator && t("laidOutFor", { emulator: t(`emulator.${emulator}`) });
  redraw(
    aboutStick,
    isShown && [
      problem && errorBox(problem),
      words && el("p.quiet", {}, words, " ", change),
      el("div.actions.small", {}, updateLink({ where: key || "here" }), index),
    ],
  );
}

whenDrivesChange(draw);

/**
 * @param {string} drive or "" for the served folder, which may be a stick itself
 * @param {boolean} hasDisks
 */
export async function lookAtStick(drive, hasDisks) {
  if (drive !== key) emulator = "";
  [key, isShown] = [drive, hasDisks && (Boolean(drive) || api.setup.isStick)];
  draw();
  const survey = isShown && (await api.look("survey", { drive, folder: "." }).catch(() => null));
  if (drive !== key || !survey) return;
  emulator = survey.emulator;
  draw();
}
