// The owner's instruments. They are asked for on the first visit, and remembered by the program.
import * as api from "./api.js";
import { ask } from "./ask.js";
import { button, dialog, el, errorBox, fill, icon, reporting } from "./dom.js";
import { t } from "./words.js";

/** @import { Model, ModelsFound } from "./types.js" */

// A cookie, unlike local storage, outlasts a change of port.
const ASKED = "mdrdisk-asked-for-model=yes";
const YEAR_SECONDS = 365 * 24 * 60 * 60;
/** @type {Model[]} */
export let mine = api.setup.mine;
/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function whenModelsChange(listener) {
  listeners.push(listener);
}

/**
 * @param {"remember" | "forget"} request
 * @param {Model} model
 */
async function change(request, model) {
  mine = (await api.post(request, { model: model.name })).models;
  for (const listener of listeners) listener();
}

/**
 * @param {Model[]} models
 * @param {(model: Model) => unknown} take
 */
function byMaker(models, take) {
  return [...new Set(models.map(({ maker }) => maker))].map((maker) => {
    const own = models.filter((model) => model.maker === maker);
    const buttons = own.map((model) => button(model.name, () => take(model)));
    return el("section", {}, el("h3", {}, maker), el("div.actions.small", {}, buttons));
  });
}

/**
 * A disk does not say which model it is for, so only one of each family can count.
 * @param {Model} model
 */
async function mayReplace({ name, family }) {
  const old = mine.find((own) => own.family === family && own.name !== name)?.name;
  if (!old) return true;
  const answers = [["yes", t("useInstead", { name }), "primary"]];
  return Boolean(await ask(t("replaceModel", { old, name }), t("aboutOneModel", { old }), answers));
}

function pickModel() {
  const [owned, found, trouble] = [el("div.owned"), el("div.models"), el("div")];

  /** @param {Model} model */
  async function take(model) {
    if (!(await mayReplace(model))) return;
    await reporting(trouble, () => change("remember", model).then(() => box.close()));
  }

  function drawOwned() {
    /** @param {Model} model */
    const forget = (model) => reporting(trouble, () => change("forget", model).then(drawOwned));
    const lines = mine.map((model) =>
      el(
        "div.line",
        {},
        el("strong", {}, `${model.maker} ${model.name}`),
        button(t("forget"), () => forget(model)),
      ),
    );
    fill(owned, lines);
  }

  /** @returns {Promise<ModelsFound | undefined>} */
  async function search() {
    const words = input.value;
    const problem = el("div");
    const answer = await reporting(problem, () => api.get("models", { words }));
    const unknown = answer?.unknown && errorBox({ cause: answer.unknown });
    if (words === input.value)
      fill(found, answer ? [unknown, byMaker(answer.models, take)] : problem);
    return answer;
  }

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const { models = [], meant, unknown } = (await search()) ?? {};
    const model = models.find(({ name }) => name === meant);
    if (model) take(model);
    else if (!unknown) found.querySelector("button")?.focus();
  }

  const input = el("input", {
    type: "search",
    autofocus: true,
    placeholder: t("searchModels"),
    "aria-label": t("searchModels"),
    oninput: search,
  });
  const box = dialog(
    t("whichModel"),
    t("close"),
    el("p", {}, t("aboutModel")),
    owned,
    el("form", { onsubmit }, input),
    trouble,
    found,
    el(
      "div.actions",
      {},
      button(t(mine.length ? "close" : "notListed"), () => box.close()),
    ),
  );
  box.addEventListener("close", () => {
    // biome-ignore lint/suspicious/noDocumentCookie: older browsers have no Cookie Store
    document.cookie = `${ASKED}; max-age=${YEAR_SECONDS}; samesite=strict`;
  });
  box.classList.add("wide");
  drawOwned();
  search();
}

export function askOnFirstVisit() {
  if (!mine.length && !document.cookie.includes(ASKED)) pickModel();
}

export function modelButton() {
  const made = button("", pickModel, "model");
  function draw() {
    const names = mine.map(({ name }) => name).join(", ");
    const label = names ? `${t("myInstrument")}: ${names}` : t("myInstrument");
    fill(made, icon("keys"), el("span", {}, names || label)).setAttribute("aria-label", label);
    made.title = t("myInstrument");
  }
  whenModelsChange(draw);
  draw();
  return made;
}
