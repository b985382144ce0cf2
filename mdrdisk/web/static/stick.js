// Making a stick, from songs or from one disk. The plan follows the answers as they are given.
import * as api from "./api.js";
import { backLink, el, errorBox, fill, find, reporting } from "./dom.js";
import { driveOf, whenDrivesChange } from "./drives.js";
import { dropped, dropTarget, dropZone, hasFiles } from "./files.js";
import * as jobs from "./jobs.js";
import { whenModelsChange } from "./models.js";
import { refusalOf } from "./refusals.js";
import * as shelf from "./shelf.js";
import { donePanel, panel, planPanel } from "./stick-outcome.js";
import { Questions } from "./stick-questions.js";
import { t } from "./words.js";

/** @import { Uploads } from "./files.js" */
/** @import { Disk, Packed } from "./types.js" */
/** @typedef {NonNullable<Awaited<ReturnType<Questions["answers"]>>>} Answers */

class StickPage {
  /** @param {Disk | null} disk */
  constructor(disk) {
    this.disk = disk;
    this.offer = "";
    this.turn = 0; // only the newest plan is shown
    this.job = "";
    this.isWriting = false;
    this.hadItsStick = false;
    this.questions = new Questions(disk);
    this.questions.form.addEventListener("change", () => this.plan());
    this.received = el("div");
    this.trouble = el("div");
    this.outcome = el("div.outcome", { "aria-live": "polite" });
    const zone = dropZone(t("dropCollection"), (files) => this.receive(files));
    const songs = el("fieldset", {}, el("legend", {}, t("yourSongs")), zone, this.received);
    this.inputs = el("div.stack", {}, !disk && songs, this.questions.form);
    const title = disk ? t("putTitle", { disk: disk.label }) : t("makeStick");
    this.article = el(
      "article.stick",
      {},
      backLink(),
      el("header", {}, el("h1", {}, title)),
      this.inputs,
      this.trouble,
      this.outcome,
    );
    if (!disk) dropTarget(this.article, hasFiles, (event) => this.receive(dropped(event)));
  }

  /** @param {Uploads} files */
  async receive(files) {
    if (this.isWriting) return;
    this.offer = "";
    this.forgetPlan();
    await reporting(this.received, async () => {
      fill(this.received, el("p.quiet", {}, t("receiving")));
      const all = await files;
      this.offer = (await api.post("collection", {}, all)).offer;
      fill(this.received, el("p.good", {}, t("received", { n: all.length })));
    });
    await this.plan();
  }

  forgetPlan() {
    this.turn += 1;
    if (this.job) jobs.cancel(this.job);
    fill(this.outcome);
  }

  /**
   * @param {Answers} answers
   * @param {boolean} isPlan
   */
  async run(answers, isPlan) {
    const { turn, disk, offer } = this;
    const values = { ...answers, offer, disk: disk?.name ?? "", plan: isPlan ? "yes" : "" };
    const { job } = await api.post(disk ? "put" : "pack", values);
    if (turn === this.turn) this.job = job;
    else jobs.cancel(job);
    const place = turn === this.turn ? this.outcome : el("div");
    const result = await jobs.watch(job, place, t(isPlan ? "planning" : "writing")).finally(() => {
      if (this.job === job) this.job = "";
    });
    return { job, result: /** @type {Packed | undefined} */ (result) };
  }

  async plan() {
    if (this.isWriting) return;
    this.forgetPlan();
    const { turn, questions } = this;
    try {
      fill(this.trouble);
      const answers = await questions.answers();
      this.hadItsStick = Boolean(driveOf(questions.where));
      if (turn !== this.turn || !answers || !(this.offer || this.disk)) return;
      const { result } = await this.run(answers, true);
      if (turn !== this.turn || !result) return;
      const shown = planPanel(result, () => this.write(answers));
      find(".actions", fill(this.outcome, shown)).scrollIntoView({ block: "nearest" });
    } catch (error) {
      const refusal = refusalOf(error);
      if (turn !== this.turn) return;
      fill(this.trouble, errorBox(refusal)).scrollIntoView({ block: "nearest" });
      if (refusal.code !== "which-model" || questions.asksModel) return;
      questions.asksModel = true;
      await this.plan();
    }
  }

  /** @param {Answers} answers */
  async write(answers) {
    this.isWriting = this.inputs.inert = true;
    fill(this.outcome);
    let shown = null;
    try {
      const { job, result } = await this.run(answers, false);
      shown = result
        ? donePanel(result, job, answers)
        : this.stopped(el("p", {}, t("afterCancel")));
    } catch (error) {
      shown = this.stopped(errorBox(refusalOf(error)));
    } finally {
      this.isWriting = this.inputs.inert = false;
    }
    this.hadItsStick = Boolean(driveOf(this.questions.where));
    find("h2", fill(this.outcome, shown)).focus();
    shown.scrollIntoView({ block: "nearest" });
    shelf.refresh(answers.drive).catch(() => {});
  }

  /** @param {HTMLElement} why */
  stopped(why) {
    const again = el("button", { type: "button", onclick: () => this.plan() }, t("startAgain"));
    return panel(t("notFinished"), why, el("div.actions", {}, again));
  }

  /** When its stick goes, so does a plan. What was said after writing stays until it is back. */
  drivesChanged() {
    this.questions.drawPlaces();
    if (this.isWriting) return;
    const hasItsStick = Boolean(driveOf(this.questions.where));
    const isPlanned = this.job || this.outcome.querySelector(".primary");
    if (hasItsStick && !this.hadItsStick) this.plan();
    else if (!hasItsStick && this.hadItsStick && isPlanned) this.forgetPlan();
    this.hadItsStick = hasItsStick;
  }
}

/** @type {Map<string, StickPage>} by disk, or "". They are kept, so that writing goes on unseen */
const pages = new Map();

whenDrivesChange(() => {
  for (const page of pages.values()) page.drivesChanged();
});
whenModelsChange(() => {
  for (const page of pages.values()) if (page.article.isConnected) page.plan();
});

/**
 * @param {string} name of the disk that is to go on the stick, or "" for songs
 * @param {string} drive the one that the owner was looking at, if any
 */
export async function stickPage(name, drive) {
  let page = pages.get(name);
  if (name && !page?.isWriting) page = new StickPage((await api.get("disk", { disk: name })).disk);
  page ??= new StickPage(null);
  pages.set(name, page);
  if (drive && !driveOf(drive)?.isFloppy && !name && !page.isWriting) {
    page.questions.where = drive;
    page.questions.drawPlaces();
  }
  if (!page.outcome.querySelector(".steps") || drive) page.plan();
  return page.article;
}
