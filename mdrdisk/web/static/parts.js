// Giving a song's parts to other keyboards or hands.
import { announce } from "./announcing.js";
import * as api from "./api.js";
import { button, dialog, el, fill, iconButton, reporting } from "./dom.js";
import { aimAtSong, titleOf } from "./open-disk.js";
import { action } from "./queue.js";
import { Trial } from "./trial.js";
import { t } from "./words.js";

/** @import { Disk, Refusal, SharedOut, Song } from "./types.js" */

export const rearrange = action("rearrange", {
  done: (answer, values) =>
    announce(t(values.asIs ? "keptAsIs" : "rearranged", values), answer, values),
  working: ({ title }) => t("arranging", { title }),
});

/**
 * @param {string} assign as in "upper=1 lower=2"
 * @returns {Map<number, string>} the place of each channel
 */
function parsed(assign) {
  const pairs = assign.split(" ").filter(Boolean);
  return new Map(pairs.map((pair) => [Number(pair.split("=")[1]), pair.split("=")[0]]));
}

/**
 * Gives whether the song has been made anew.
 * @param {Disk} disk
 * @param {Song} song
 * @param {string} assign what was chosen last time
 * @param {(refusal: Refusal) => unknown} [refused] where the song's own row is out of sight
 * @returns {Promise<boolean>}
 */
export function chooseParts(disk, song, assign, refused) {
  const where = aimAtSong(disk, song);
  let made = Promise.resolve(false);
  const chosen = parsed(assign);
  const assigned = () => [...chosen].map(([channel, place]) => `${place}=${channel}`).join(" ");
  const [about, body, trouble] = [el("p"), el("tbody"), el("div")];
  /** @type {Map<number, HTMLElement>} */
  const results = new Map();

  /**
   * @param {SharedOut["parts"][number]} part
   * @param {SharedOut} shared
   */
  function row({ channel, voice }, { parts, places, names }) {
    /** @param {{target: HTMLSelectElement}} event */
    function onchange({ target }) {
      if (target.value) chosen.set(channel, target.value);
      else chosen.delete(channel);
      update();
    }
    const options = ["", ...places].map((value) =>
      el(
        "option",
        { value, selected: chosen.get(channel) === value },
        names[value] ?? t("automatic"),
      ),
    );
    const select = el("select", { onchange, "aria-label": t("giveChannel", { channel }) }, options);
    const result = el("td");
    results.set(channel, result);
    const part = `${channel} · ${voice}`;
    const mute = parts.map((each) => each.channel).filter((each) => each !== channel);
    const hearAlone = () =>
      trial.hear({ original: "yes", mute: mute.join() }, t("partAlone", { part }));
    const alone = iconButton("play", t("hearAlone", { part }), hearAlone);
    const name = el("th", { scope: "row" }, el("span.line", {}, alone, part));
    return el("tr", {}, name, el("td", {}, select), result);
  }

  function update() {
    const wanted = assigned();
    return reporting(trouble, async () => {
      const shared = await api.get("parts", { ...where, assign: wanted });
      if (wanted !== assigned()) return;
      fill(about, t(shared.places.includes("keys") ? "aboutPianoParts" : "aboutParts"));
      for (const part of shared.parts) {
        if (!results.has(part.channel)) body.append(row(part, shared));
      }
      for (const [channel, result] of results) {
        const own = shared.parts.filter((part) => part.channel === channel);
        const places = new Set(own.map(({ place }) => shared.names[place]));
        fill(result, [...places].join(", "));
      }
    });
  }

  function save() {
    if (box.open) made = rearrange({ ...where, assign: assigned() }, { refused });
    box.close();
  }

  const headings = ["channel", "giveTo", "playsOn"].map((key) => el("th", {}, t(key)));
  const box = dialog(
    t("partsOf", { title: titleOf(song) }),
    t("close"),
    about,
    el("div.scrolling", {}, el("table.parts", {}, el("thead", {}, el("tr", {}, headings)), body)),
    trouble,
    button(t("useParts"), save, "primary"),
  );
  const trial = new Trial(box, where, song, trouble);
  update();
  return new Promise((resolve) => box.addEventListener("close", () => resolve(made)));
}
