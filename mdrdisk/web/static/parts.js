// Giving a song's parts to other keyboards or hands.
import * as api from "./api.js";
import { button, dialog, el, fill, reporting } from "./dom.js";
import { t } from "./words.js";

/** @import { SharedOut } from "./types.js" */

/**
 * @param {string} assign as in "upper=1 lower=2"
 * @returns {Map<number, string>} the place of each channel
 */
function parsed(assign) {
  const pairs = assign.split(" ").filter(Boolean);
  return new Map(pairs.map((pair) => [Number(pair.split("=")[1]), pair.split("=")[0]]));
}

/**
 * @param {string} title
 * @param {api.Values} song
 * @param {string} assign what was chosen last time
 * @param {(assign: string) => unknown} apply
 */
export function chooseParts(title, song, assign, apply) {
  const chosen = parsed(assign);
  const assigned = () => [...chosen].map(([channel, place]) => `${place}=${channel}`).join(" ");
  const [body, trouble] = [el("tbody"), el("div")];
  /** @type {Map<number, HTMLElement>} */
  const results = new Map();

  /**
   * @param {SharedOut["parts"][number]} part
   * @param {SharedOut} shared
   */
  function row({ channel, voice }, { places, names }) {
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
    const name = el("th", { scope: "row" }, `${channel} · ${voice}`);
    return el("tr", {}, name, el("td", {}, select), result);
  }

  function update() {
    const wanted = assigned();
    return reporting(trouble, async () => {
      const shared = await api.get("parts", { ...song, assign: wanted });
      if (wanted !== assigned()) return;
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
    if (box.open) apply(assigned());
    box.close();
  }

  const headings = ["channel", "giveTo", "playsOn"].map((key) => el("th", {}, t(key)));
  const box = dialog(
    t("partsOf", { title }),
    t("close"),
    el("p", {}, t("aboutParts")),
    el("div.scrolling", {}, el("table.parts", {}, el("thead", {}, el("tr", {}, headings)), body)),
    trouble,
    button(t("useParts"), save, "primary"),
  );
  update();
}
