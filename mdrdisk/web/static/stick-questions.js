// What has to be known before a stick is written. What the stick itself says is not asked.
import { EMULATOR_LINK } from "./addresses.js";
import * as api from "./api.js";
import { choices, el } from "./dom.js";
import * as drives from "./drives.js";
import { instrumentChoices, kindOptions, modelOptions, sizeChoice } from "./kinds.js";
import { mine } from "./models.js";
import { RefusedError } from "./refusals.js";
import { t } from "./words.js";

/** @import { Disk, Survey } from "./types.js" */

const EMULATORS = ["flashfloppy", "indexed", "indexed+hfe", "folders"];
const DUMP = "gotek"; // it is written over a whole stick, which mdrdisk never does
const [NEW_FOLDER, THIS_FOLDER] = ["new", "here"];

const OPTIONS = ["size", "fill", "update", "unique", "titleFrom"];
// The stick remembers these, so an empty answer leaves them as they were, and "no" must be said.
const UNTICKED = new Map([
  ["unique", "no"],
  ["titleFrom", "inside"],
]);

/** @param {Record<string, string | undefined>} answers */
const optionsIn = (answers) => Object.fromEntries(OPTIONS.map((key) => [key, answers[key] ?? ""]));

/**
 * @param {string} name
 * @param {string} value
 * @param {string | undefined} answer
 * @param {string} label
 */
function tickBox(name, value, answer, label) {
  const box = el("input", { type: "checkbox", name, value, checked: answer === value });
  return el("label.check", {}, box, t(label));
}

/** @param {string} kind or a model */
const needsFolders = (kind) =>
  api.setup.kinds.some((each) => each.kind === kind && each.is_folder) ||
  mine.some((each) => each.name === kind && each.is_folder);

/**
 * The instrument, if it need not be asked. "" follows the disks that are there.
 * @param {Survey} survey
 * @param {boolean} isUpdate
 */
function settledKind({ model, disks }, isUpdate) {
  if (isUpdate && disks) return "";
  if (mine.length === 1) return mine[0].name;
  if (mine.some(({ name }) => name === model)) return model;
  return !mine.length && disks ? "" : undefined;
}

export class Questions {
  /**
   * @param {string} source what is to go on the stick, as the server names it
   * @param {Disk | null} disk if that is one disk
   * @param {Record<string, string>} earlier the answers from before a reload
   */
  constructor(source, disk, earlier) {
    const { where = "", name = "Stick", kind, emulator = "" } = earlier;
    this.source = source;
    this.disk = disk;
    /** @type {Record<string, string | undefined>} `other` overrules what the stick says */
    this.given = { where, name, kind, emulator, ...optionsIn(earlier), other: "" };
    /** @type {Survey | null} */
    this.survey = null;
    this.asksModel = false; // for whole disks, which several of the owner's models may play
  }

  /** It is kept while its stick is unplugged. */
  get where() {
    return this.given.where ?? "";
  }

  /** @param {HTMLInputElement} field */
  take({ name, type, value, checked }) {
    this.given[name] = type === "checkbox" && !checked ? (UNTICKED.get(name) ?? "") : value;
    if (["where", "name"].includes(name)) this.given.other = "";
  }

  places() {
    const sticks = drives.drives.filter((drive) => drive.isStick);
    const options = sticks.map((drive) => [drive.key, drive.title, drives.roomOn(drive)]);
    if (api.setup.isFolder && !this.source.startsWith("folder:")) {
      options.push([NEW_FOLDER, t("inNewFolder"), t("aboutNewFolder")]);
      if (!this.source && (!sticks.length || api.setup.isStick || this.where === THIS_FOLDER)) {
        const here = t("inThisFolder", { folder: api.setup.place });
        options.push([THIS_FOLDER, here, t("aboutThisFolder")]);
      }
    }
    const group = choices("where", t("where"), options, this.where);
    if (!sticks.length) group.append(el("p.quiet", {}, drives.whyNone || t("plugIn")));
    return group;
  }

  /**
   * The instruments to choose from, the one that counts, and whether it has to be asked.
   * @param {Survey} survey
   */
  instruments(survey) {
    const models = modelOptions();
    const settled = this.source
      ? this.asksModel
        ? undefined
        : (this.disk?.model ?? "")
      : settledKind(survey, Boolean(this.given.update));
    const isAsked = settled === undefined;
    const follow = settled === "" ? [["", t("asOnStick"), ""]] : [];
    const all = [...follow, ...models, ...kindOptions()];
    const options = isAsked && mine.length ? models : this.source ? [] : all;
    const isOffered = options.some(([value]) => value === this.given.kind);
    return { options, isAsked, kind: isOffered ? this.given.kind : settled };
  }

  /** @param {string | undefined} kind */
  needsEmulator(kind) {
    return this.disk ? this.disk.size !== "folder" : !needsFolders(kind ?? "");
  }

  /** @param {Survey} survey */
  emulators({ emulator, disks }) {
    const names = drives.driveOf(this.where) ? EMULATORS : [...EMULATORS, DUMP];
    const options = names.map((name) => [name, t(`emulator.${name}`), t(`about.emulator.${name}`)]);
    if (!emulator)
      return !disks && choices("emulator", t("emulator"), options, this.given.emulator);
    const words = t("laidOutFor", { emulator: t(`emulator.${emulator}`) });
    const summary = el("summary", {}, el("span.fact", {}, words), " ", t("changeEmulator"));
    const others = choices("other", t("emulator"), options, this.given.other || emulator);
    return el(
      "details.emulator",
      { open: location.hash === EMULATOR_LINK },
      summary,
      el("div.stack", {}, others),
    );
  }

  /** @param {(field: HTMLInputElement) => unknown} onchange */
  form(onchange) {
    const { survey, given } = this;
    const { options = [], isAsked, kind } = survey ? this.instruments(survey) : {};
    const instruments = options.length > 0 && instrumentChoices(options, kind);
    const name = el("input", { name: "name", value: given.name });
    const last = !kind || kind === survey?.model ? survey : null;
    const more = [
      !isAsked && instruments,
      sizeChoice(given.size),
      tickBox("fill", "on", given.fill, "fill"),
      tickBox("unique", "yes", given.unique || (last?.unique ? "yes" : ""), "unique"),
      tickBox("titleFrom", "name", given.titleFrom || last?.titleFrom, "titlesFromNames"),
    ];
    const mayUpdate = !this.source && Boolean(given.update || survey?.disks);
    return el(
      "form",
      { onsubmit: (event) => event.preventDefault(), onchange: (event) => onchange(event.target) },
      this.places(),
      this.where === NEW_FOLDER && el("label.field", {}, t("folderName"), name),
      isAsked && instruments,
      survey && this.needsEmulator(kind) && this.emulators(survey),
      mayUpdate && tickBox("update", "on", given.update, "updateOldDisks"),
      !this.source &&
        el("details", {}, el("summary", {}, t("moreOptions")), el("div.stack", {}, more)),
    );
  }

  /** Gives the stick or the folder as a request names it, or null while none is chosen. */
  target() {
    const { where, name = "", other = "" } = this.given;
    const drive = drives.driveOf(this.where);
    if (drive?.problem) {
      const cause = `${drive.title}: ${drive.problem.cause}`;
      throw new RefusedError({ ...drive.problem, file: drive.title, cause });
    }
    if (!drive && where !== NEW_FOLDER && where !== THIS_FOLDER) return null;
    const folder = where === NEW_FOLDER ? name : ".";
    const stick = drive?.title ?? (where === NEW_FOLDER ? name : api.setup.place);
    return { drive: drive?.key ?? "", folder, stick, emulator: other };
  }

  /**
   * Gives all the answers, or null while one is missing.
   * @param {Survey} survey
   */
  answers(survey) {
    const { kind } = this.instruments(survey);
    const { where = "", name = "", other = "" } = this.given;
    const isSettled = !this.needsEmulator(kind) || survey.emulator || survey.disks;
    const named = isSettled ? other : (this.given.emulator ?? "");
    const target = this.target();
    if (!target || kind === undefined || !(isSettled || named)) return null;
    const emulator = this.needsEmulator(kind) ? named : "";
    return {
      ...target,
      ...optionsIn(this.given),
      source: this.source,
      where,
      name,
      kind,
      emulator,
    };
  }
}
