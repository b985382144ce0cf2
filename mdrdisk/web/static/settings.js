// An organ's settings: registrations, drawbars and drum patterns, to see, copy or print.
import { announce } from "./announcing.js";
import * as api from "./api.js";
import { button, dialog, el, fill, valuesOf } from "./dom.js";
import { aimAtSong, titleOf } from "./open-disk.js";
import { action } from "./queue.js";
import { t } from "./words.js";

/** @import { Child } from "./dom.js" */
/** @import { Disk, Flutes, Pattern, Registration, Song } from "./types.js" */

const PARTS = /** @type {const} */ ([
  "upper1",
  "upper2",
  "lower1",
  "lower2",
  "lead",
  "pedal1",
  "pedal2",
]);
const FLUTES = /** @type {const} */ (["upper_flutes", "lower_flutes"]);
const FOOTAGES = /** @type {const} */ ([
  ["ft16", "16′"],
  ["ft8", "8′"],
  ["ft5_1_3", "5⅓′"],
  ["ft4", "4′"],
  ["ft2_2_3", "2⅔′"],
  ["ft2", "2′"],
  ["ft1_3_5", "1⅗′"],
  ["ft1", "1′"],
]);
const TICKS_PER_BEAT = 24;

/**
 * A row of buttons, and below it what the pressed one stands for.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item, index: number) => string} label
 * @param {(item: Item, index: number) => Child} render
 */
function tabs(items, label, render) {
  const panel = el("div");
  const buttons = items.map((item, index) => button(label(item, index), () => press(index)));
  /** @param {number} chosen */
  function press(chosen) {
    for (const [index, each] of buttons.entries())
      each.setAttribute("aria-pressed", String(index === chosen));
    fill(panel, render(items[chosen], chosen));
  }
  press(0);
  return [el("div.tabs", {}, buttons), panel];
}

/**
 * @param {string} name
 * @param {Flutes} flutes
 */
function drawbars(name, flutes) {
  const bars = FOOTAGES.map(([key, footage]) => {
    const stem = el("span.stem", {}, el("span.knob", {}, flutes[key]));
    stem.style.height = `${1.9 + 0.62 * flutes[key]}rem`;
    return el(
      key.includes("_") ? "div.drawbar.odd" : "div.drawbar",
      {},
      el("small", {}, footage),
      stem,
    );
  });
  return el(
    flutes.on ? "figure" : "figure.off",
    {},
    el("figcaption", {}, t(name), !flutes.on && el("span.quiet", {}, ` (${t("off")})`)),
    el("div.drawbars", {}, bars),
  );
}

/** @param {Registration} settings */
function registration(settings) {
  /** @param {string | number | undefined} value */
  const named = (value) => (typeof value === "number" ? `#${value}` : (value ?? "?"));
  /** @param {typeof PARTS[number]} name */
  const voice = (name) => {
    const part = settings[name];
    return el(
      part.volume ? "tr" : "tr.off",
      {},
      el("th", { scope: "row" }, t(name)),
      el("td", {}, part.voice_name ?? named(part.buttons[part.button])),
      el("td.length", {}, part.volume),
    );
  };
  const heads = ["part", "voice", "volume"].map((key) => el("th", { scope: "col" }, t(key)));
  const rhythm = named(settings.rhythm.buttons[settings.rhythm.button]);
  return [
    el("p", {}, t("tempoAndRhythm", { tempo: settings.tempo, rhythm })),
    el(
      "div.halves",
      {},
      el("table", {}, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, PARTS.map(voice))),
      el(
        "div",
        {},
        FLUTES.map((name) => drawbars(name, settings[name])),
      ),
    ),
  ];
}

/** @param {Pattern} pattern */
function pattern({ beats, track, bar }) {
  const length = Math.min(beats, 6) * TICKS_PER_BEAT;
  const hits = bar.flatMap((words, n) => words.map((word) => [n, ...word.split(":").map(Number)]));
  const tracks = [...new Set(hits.map(([, , number]) => number))].sort((a, b) => a - b);
  /** @param {number} number */
  function lane(number) {
    const strokes = hits
      .filter(([, tick, own]) => own === number && tick < length)
      .map(([n, tick, , accent]) => {
        const dot = el("span.hit");
        dot.style.left = `${(50 * (n * length + tick)) / length}%`;
        dot.style.opacity = String(0.5 + accent / 14);
        return dot;
      });
    const line = el("span.lane", {}, strokes);
    line.style.backgroundSize = `${(50 * TICKS_PER_BEAT) / length}% 100%`;
    return [el("small", {}, String(track[number - 1])), line];
  }
  return el("div.pattern", {}, tracks.map(lane));
}

const copyRegistration = action("copy_registration", {
  done(answer, values) {
    const words = t(answer.hasChanged ? "copiedRegistration" : "sameRegistration", values);
    announce(words, answer, values, { way: answer.hasChanged ? "undo" : null });
  },
  hasChanged: ({ hasChanged }) => hasChanged,
});
let chosenTarget = ""; // the id of the song that the owner last chose to copy to

/**
 * @param {Disk} disk
 * @param {Song} song
 * @param {number} number of the registration that is copied
 * @param {number} count of the registrations
 * @param {() => boolean} leave false if the dialog had closed already
 */
function copyForm(disk, song, number, count, leave) {
  const targets = disk.songs.filter(({ settings }) => settings);
  const chosen = targets.find(({ id }) => id === chosenTarget);
  const usual = chosen ?? targets.find(({ id }) => id !== song.id) ?? song;
  /** @param {{target: HTMLSelectElement}} event */
  function onchange({ target }) {
    chosenTarget = target.value;
  }
  const songs = targets.map((each) =>
    el(
      "option",
      { value: each.id, selected: each.id === usual.id },
      `${each.number} · ${titleOf(each)}`,
    ),
  );
  const numbers = Array.from({ length: count }, (_, n) =>
    el("option", { selected: n + 1 === number }, n + 1),
  );
  /** @param {SubmitEvent & {target: HTMLFormElement}} event */
  function onsubmit(event) {
    event.preventDefault();
    const { to, id } = valuesOf(event.target);
    const target = targets.find((each) => each.id === id) ?? song;
    const source = { source: song.id, sourceTitle: titleOf(song), from: number };
    if (leave()) copyRegistration({ ...aimAtSong(disk, target), ...source, to });
  }
  return el(
    "form.copy-registration",
    { onsubmit },
    el(
      "label.field",
      {},
      t("copyRegistration", { n: number }),
      el("select", { name: "id", onchange }, songs),
    ),
    el("label.field", {}, t("inPlaceOf"), el("select", { name: "to" }, numbers)),
    el("button", {}, t("copy")),
  );
}

/**
 * The sheet opens in a tab of its own, and so does the browser's box for printing.
 * @param {api.Values} where
 */
function print(where) {
  const sheet = open(`/api/sheet?${api.query(where)}`);
  sheet?.addEventListener("load", () => sheet.document.querySelector(".panel") && sheet.print());
}

/**
 * @param {Disk} disk
 * @param {Song} song
 */
export async function showSettings(disk, song) {
  const where = aimAtSong(disk, song);
  const settings = await api.get("settings", where);
  const patterns = settings.patterns.filter(({ hits }) => hits);
  const count = settings.registrations.length;
  function leave() {
    const wasOpen = box.open;
    box.close();
    return wasOpen;
  }
  /** @type {Parameters<typeof tabs<Registration>>[2]} */
  const page = (each, n) => [
    registration(each),
    !disk.isCapture && copyForm(disk, song, n + 1, count, leave),
  ];
  const box = dialog(
    titleOf(song),
    t("close"),
    el(
      "div.line",
      {},
      el("p.quiet", {}, count ? settings.model : t("notDecoded")),
      count > 0 && button(t("print"), () => print(where)),
    ),
    count > 0 && [
      el("h3", {}, t("registrations")),
      tabs(settings.registrations, (_, n) => String(n + 1), page),
    ],
    patterns.length > 0 && [
      el("h3", {}, t("patterns")),
      tabs(patterns, ({ name }) => name, pattern),
    ],
  );
  box.classList.add("wide");
}
