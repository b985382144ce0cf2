// Making a stick: the songs, the instrument and the emulator, the plan, and then the writing.
import { sorted } from "./additions.js";
import * as api from "./api.js";
import { button, choices, el, fill, icon, list, reporting, valuesOf } from "./dom.js";
import { dropped, dropTarget, dropZone, hasFiles } from "./files.js";
import { kindChoices, sizeChoice } from "./kinds.js";
import * as shelf from "./shelf.js";
import { pause } from "./timing.js";
import { t } from "./words.js";

/** @import { Children } from "./dom.js" */
/** @import { Packed, Uploads } from "./types.js" */

const EMULATORS = ["flashfloppy", "indexed", "indexed+hfe", "folders", "gotek", ""];
/** @type {HTMLElement | undefined} kept, so that a stick goes on being made out of sight */
let page;

/** @param {Packed} packed */
function contents(packed) {
  const { disks, already } = packed;
  const plan = disks.map(({ name, titles }, index) =>
    el(
      "details",
      { open: index === 0 },
      el(
        "summary",
        {},
        el("strong", {}, name),
        el("span.quiet", {}, t("songs", { n: titles.length })),
      ),
      el(
        "ol",
        {},
        titles.map((title) => el("li", {}, title || t("untitled"))),
      ),
    ),
  );
  const { left, others } = sorted(packed);
  return [
    already > 0 && el("p", {}, t("already", { n: already })),
    el("div.plan", {}, plan),
    left.length > 0 && [el("h3", {}, t("passedOver")), list(left, "scroll")],
    others.length > 0 && [el("h3", {}, t("notes")), list(others, "scroll")],
  ];
}

/** @param {Packed} packed */
function totals({ disks }) {
  const songs = disks.reduce((sum, { titles }) => sum + titles.length, 0);
  return { songs: t("songs", { n: songs }), disks: t("diskCount", { n: disks.length }) };
}

function build() {
  let collection = "";
  const [received, outcome, trouble] = [
    el("div"),
    el("div.outcome", { "aria-live": "polite" }),
    el("div"),
  ];

  /** @param {Uploads} files */
  async function receive(files) {
    collection = "";
    fill(outcome);
    await reporting(received, async () => {
      fill(received, el("p.quiet", {}, t("receiving")));
      const all = await files;
      ({ offer: collection } = await api.post("collection", {}, all));
      fill(received, el("p.good", {}, t("received", { n: all.length })));
    });
    preview.disabled = !collection;
  }

  /**
   * Gives the job's key and its result, which is missing if it was cancelled.
   * @param {Record<string, string>} values
   */
  async function run(values) {
    const { job } = await api.post("pack", values);
    const progress = el("progress", { "aria-label": t("progress") });
    fill(
      outcome,
      el(
        "div.actions",
        {},
        progress,
        button(t("cancel"), () => api.post("cancel", { job })),
      ),
    );
    form.inert = true;
    try {
      for (;;) {
        const state = await api.get("job", { job });
        if (state.result || state.cancelled) return { job, result: state.result };
        if (state.total) Object.assign(progress, { max: state.total, value: state.done });
        await pause(150);
      }
    } finally {
      form.inert = false;
      fill(outcome);
    }
  }

  /**
   * @param {string} title
   * @param {Children} rest
   */
  function show(title, ...rest) {
    const heading = el("h2", { tabindex: -1 }, title);
    fill(outcome, el("section.panel", {}, heading, rest));
    heading.focus();
  }

  /** @param {Record<string, string>} values */
  const write = (values) =>
    reporting(trouble, async () => {
      const { job, result } = await run(values);
      shelf.refresh();
      if (!result) return show(t("cancelled"), el("p", {}, t("afterCancel")));
      const index = el(
        "a.button.primary",
        { href: `/api/index?job=${job}`, target: "_blank" },
        t("printIndex"),
      );
      const next =
        values.folder === "." ? t("ejectStick") : t("copyToStick", { folder: values.folder });
      show(
        t("packed", totals(result)),
        el("p", {}, next),
        el("div.actions", {}, index),
        contents(result),
      );
    });

  /** @param {SubmitEvent} event */
  function onsubmit(event) {
    event.preventDefault();
    /** @type {Record<string, string>} */
    const values = { ...valuesOf(form), offer: collection };
    if (values.where === "here") values.folder = ".";
    reporting(trouble, async () => {
      const { result } = await run({ ...values, plan: "yes" });
      if (!result) return;
      const go = button(t("write"), () => write(values), "primary", {
        disabled: !result.disks.length,
      });
      show(
        t("planned", totals(result)),
        el("p", {}, t("nothingYet")),
        el("div.actions", {}, go),
        contents(result),
      );
    });
  }

  const preview = el("button.primary", { disabled: true }, t("preview"));
  const kinds = EMULATORS.map((name) => [name, t(`emulator.${name}`), t(`about.emulator.${name}`)]);
  const places = [
    ["new", t("inNewFolder"), t("aboutNewFolder")],
    ["here", t("inThisFolder", { folder: api.setup.place }), t("aboutThisFolder")],
  ];
  const emulators = choices("emulator", t("emulator"), kinds, EMULATORS[0]);
  function oninput() {
    fill(outcome);
    const chosen = valuesOf(form).kind;
    emulators.hidden = api.setup.kinds.some(({ kind, is_folder }) => kind === chosen && is_folder);
  }
  const form = el(
    "form",
    { onsubmit, oninput },
    el(
      "fieldset",
      {},
      el("legend", {}, t("yourSongs")),
      dropZone(t("dropCollection"), receive),
      received,
    ),
    kindChoices(api.setup.kinds[0].kind),
    emulators,
    choices("where", t("where"), places, "new"),
    el(
      "div.fields",
      {},
      el(
        "label.field",
        {},
        t("folderName"),
        el("input", { name: "folder", value: "Stick", required: true }),
      ),
      sizeChoice(),
    ),
    el("label.check", {}, el("input", { type: "checkbox", name: "fill" }), t("fill")),
    preview,
  );
  const article = el(
    "article.stick",
    {},
    el("a.back", { href: "#list" }, icon("back"), t("disks")),
    el("header.heading", {}, el("h1", {}, t("makeStick"))),
    form,
    trouble,
    outcome,
  );
  return dropTarget(article, hasFiles, (event) => receive(dropped(event)));
}

export function stickPage() {
  page ??= build();
  return page;
}
