// What has to be known before a stick is written. What the stick itself says is not asked.
import * as api from "./api.js";
import { choices, el, fill, valuesOf } from "./dom.js";
import * as drives from "./drives.js";
import { instrumentChoices, kindOptions, modelOptions, sizeChoice } from "./kinds.js";
import { mine } from "./models.js";
import { RefusedError } from "./refusals.js";
import { t } from "./words.js";

/** @import { Disk, Survey } from "./types.js" */

const EMULATORS = ["flashfloppy", "indexed", "indexed+hfe", "folders"];
const DUMP = "gotek"; // it is written over a whole stick, which mdrdisk never does
const [NEW_FOLDER, THIS_FOLDER] = ["new", "here"];

/** @param {string} kind or a model */
const needsFolders = (kind) =>
  api.setup.kinds.some((each) => each.kind === kind && each.is_folder) ||
  mine.some((each) => each.name === kind && each.is_folder);

/**
 * The instrument, if it need not be asked. "" follows the disks that are there.
 * @param {Survey} survey
 */
function settledKind({ model, disks }) {
  if (mine.length === 1) return mine[0].name;
  if (mine.some(({ name }) => name === model)) return model;
  return !mine.length && disks ? "" : undefined;
}

export class Questions {
  /** @param {Disk | null} disk the one that is to go on the stick, if not loose songs */
  constructor(disk) {
    this.disk = disk;
    this.where = ""; // it is kept while its stick is unplugged
    this.drawnFor = "";
    this.asksModel = false;
    this.places = el("div");
    this.kinds = el("div");
    this.otherKinds = el("div");
    this.emulators = el("div");
    const name = el("input", { name: "folder", value: "Stick" });
    this.folder = el("label.field", { hidden: true }, t("folderName"), name);
    const fillUp = el(
      "label.check",
      {},
      el("input", { type: "checkbox", name: "fill" }),
      t("fill"),
    );
    const more = el("div.stack", {}, this.otherKinds, sizeChoice(), fillUp);
    this.form = el(
      "form",
      { onsubmit: (event) => event.preventDefault() },
      this.places,
      this.folder,
      this.kinds,
      this.emulators,
      !disk && el("details", {}, el("summary", {}, t("moreOptions")), more),
    );
    this.drawPlaces();
  }

  drawPlaces() {
    const sticks = drives.drives.filter((drive) => !drive.isFloppy);
    const options = sticks.map((drive) => [drive.key, drive.title, drives.roomOn(drive)]);
    if (api.setup.isFolder) {
      options.push([NEW_FOLDER, t("inNewFolder"), t("aboutNewFolder")]);
      if (!this.disk && (!sticks.length || this.where === THIS_FOLDER)) {
        const here = t("inThisFolder", { folder: api.setup.place });
        options.push([THIS_FOLDER, here, t("aboutThisFolder")]);
      }
    }
    const hadFocus = this.places.contains(document.activeElement);
    const group = choices("where", t("where"), options, this.where);
    if (!sticks.length) group.append(el("p.quiet", {}, drives.whyNone || t("plugIn")));
    fill(this.places, group);
    if (hadFocus) group.querySelector(":checked")?.closest("input")?.focus();
  }

  /** @param {Survey} survey */
  drawKinds(survey) {
    const models = modelOptions();
    if (this.disk) {
      return fill(this.kinds, this.asksModel && instrumentChoices(models));
    }
    const settled = settledKind(survey);
    const follow = settled === "" ? [["", t("asOnStick"), ""]] : [];
    const isAsked = settled === undefined;
    const options = isAsked && mine.length ? models : [...follow, ...models, ...kindOptions()];
    const group = instrumentChoices(options, settled);
    fill(this.kinds, isAsked && group);
    fill(this.otherKinds, !isAsked && group);
  }

  /**
   * @param {Survey} survey
   * @param {boolean} isDrive
   */
  draw(survey, isDrive) {
    const facts = [survey.emulator, settledKind(survey), isDrive, mine, this.asksModel];
    if (JSON.stringify(facts) === this.drawnFor) return;
    this.drawnFor = JSON.stringify(facts);
    this.drawKinds(survey);
    const names = isDrive ? EMULATORS : [...EMULATORS, DUMP];
    const options = names.map((name) => [name, t(`emulator.${name}`), t(`about.emulator.${name}`)]);
    const chosen = valuesOf(this.form).emulator;
    fill(this.emulators, !survey.emulator && choices("emulator", t("emulator"), options, chosen));
  }

  /** Shows the questions that are left. Gives all the answers, or null while one is missing. */
  async answers() {
    this.where = valuesOf(this.form).where ?? this.where;
    this.folder.hidden = this.where !== NEW_FOLDER;
    const drive = drives.driveOf(this.where);
    const isFolder = [NEW_FOLDER, THIS_FOLDER].includes(this.where);
    if (drive?.problem) {
      this.drawnFor = "";
      for (const question of [this.kinds, this.emulators]) fill(question);
      throw new RefusedError({
        ...drive.problem,
        file: drive.title,
        cause: `${drive.title}: ${drive.problem.cause}`,
      });
    }
    if (!drive && !isFolder) return null;
    if (drive) await drives.choose(drive.key);
    const folder = this.where === NEW_FOLDER ? valuesOf(this.form).folder : ".";
    const target = { drive: drive?.key ?? "", folder };
    const survey = await api.look("survey", target);
    this.draw(survey, Boolean(drive));
    const typed = valuesOf(this.form);
    const { disk } = this;
    const kind = disk && !this.asksModel ? disk.model : typed.kind;
    const isDirect = disk ? disk.size === "folder" : kind === "" || needsFolders(kind);
    this.emulators.hidden = isDirect;
    if (kind === undefined || !(isDirect || survey.emulator || typed.emulator)) return null;
    return { ...typed, ...target, kind, emulator: isDirect ? "" : (typed.emulator ?? "") };
  }
}
