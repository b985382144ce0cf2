// Making a stick: from songs, from one disk, or from a folder's disks. The plan follows the answers
// as they are given. The songs, the answers and a write are kept by the server, for a reload.
import * as api from "./api.js";
import { backLink, button, el, errorBox, weighed } from "./dom.js";
import * as drives from "./drives.js";
import * as jobs from "./jobs.js";
import { whenModelsChange } from "./models.js";
import { action, afterEarlier, aheadOf, follow, whenQueueChanges } from "./queue.js";
import { redraw } from "./redraw.js";
import { refusalOf } from "./refusals.js";
import * as shelf from "./shelf.js";
import { say, tell } from "./status.js";
import { donePanel, panel, planPanel, relayPanel } from "./stick-outcome.js";
import { Questions } from "./stick-questions.js";
import {
  choices,
  isWriting,
  LANE,
  songsField,
  takeUpdate,
  unfinishedWork,
  whenSongsChange,
} from "./stick-songs.js";
import { t } from "./words.js";
import { progressBar } from "./work.js";

/** @import { Child } from "./dom.js" */
/** @import { Values } from "./queue.js" */
/** @import { Disk, Packed, Refusal, StickWork } from "./types.js" */

/** @type {StickPage | null} the one that was opened last */
let page = null;

/**
 * The owner may be looking at something else by now.
 * @param {Values} values
 * @param {Packed | Refusal | undefined} end
 */
function written(values, end) {
  shelf.refresh(values.drive).catch(() => {});
  if (page?.source === values.source) page.showEnd(values, end);
  if (page?.source === values.source && page.article.isConnected) return;
  const words = t(end && "disks" in end ? "allWritten" : "notFinishedOn", { drive: values.stick });
  say({
    content: el("strong", {}, words),
    action: el("a.button", { href: values.place }, t("details")),
  });
}

const WRITING = { working: (/** @type {Values} */ { stick }) => t("writingTo", { drive: stick }) };
const write = action("write", {
  ...WRITING,
  done: (packed, values) => written(values, packed),
  refused: (refusal, values) => written(values, refusal),
  cancelled: (values) => written(values, undefined),
  canCancel: true,
  keepsDisk: true,
});
const relay = action("relay", {
  ...WRITING,
  done(answer, { drive, stick, emulator }) {
    shelf.refresh(drive).catch(() => {});
    const words = t("relaid", { drive: stick, emulator: t(`emulator.${emulator}`) });
    const first = answer.shown.length > 0 && ` ${t("firstIsNow", { disk: answer.shown[0] })}`;
    tell([el("strong", {}, words, first), weighed(answer)]);
    page?.plan();
  },
});

class StickPage {
  /**
   * @param {string} source
   * @param {Disk | null} disk
   * @param {StickWork} work
   */
  constructor(source, disk, work) {
    this.source = source;
    this.disk = disk;
    this.folders = work.folders;
    this.questions = new Questions(source, disk, work.answers);
    this.ticket = ""; // of the newest plan. No other is shown
    this.drive = this.driveFacts();
    /** @type {"waiting" | "planned" | "refused" | "ended"} */
    this.state = "waiting";
    /** @type {() => Child} */
    this.outcome = () => null;
    this.article = el("article.stick");
  }

  driveFacts() {
    return drives.driveOf(this.questions.where);
  }

  draw() {
    const name =
      this.disk?.label ?? t("disksOfFolder", { folder: this.source.replace("folder:", "") });
    const form = this.questions.form((field) => {
      this.questions.take(field);
      this.plan();
    });
    const isUpdate = Boolean(this.questions.given.update);
    const title = t(isUpdate ? "updateTitle" : "makeStick");
    const songs = !this.source && songsField(this.folders, isUpdate);
    const outcome = isWriting() ? panel(t("writing")) : !aheadOf(LANE).length && this.outcome();
    redraw(
      this.article,
      backLink(),
      el("header", {}, el("h1", {}, this.source ? t("putTitle", { disk: name }) : title)),
      el("div.stack", { inert: isWriting() }, songs, form),
      el("div.outcome", { "aria-live": "polite" }, outcome),
    );
  }

  /**
   * @param {StickPage["state"]} state
   * @param {() => Child} outcome
   */
  show(state, outcome = () => null) {
    [this.state, this.outcome, this.drive] = [state, outcome, this.driveFacts()];
    this.draw();
    const top = state !== "waiting" && this.article.querySelector(".outcome :is(.actions, .error)");
    if (top) top.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {string} label
   * @param {Child} why
   */
  withWayOn(label, why) {
    const again = button(label, () => this.plan());
    return [why, el("div.actions", {}, again)];
  }

  /**
   * @param {Values} values of the write
   * @param {Packed | Refusal | undefined} end none if it was cancelled
   */
  showEnd(values, end) {
    this.show("ended", () => {
      if (end && "disks" in end) return donePanel(end, values);
      const why = end ? errorBox(end) : el("p", {}, t("afterCancel"));
      return panel(t("notFinished"), this.withWayOn(t("startAgain"), why));
    });
    this.article.querySelector(".outcome h2")?.closest("h2")?.focus();
    this.look().catch(refusalOf); // it has an emulator now, unless it has been pulled out
  }

  /** Finds out what the stick says of itself. Gives nothing if the answers have changed meanwhile. */
  async look() {
    const { questions, ticket } = this;
    const target = questions.target();
    if (target?.drive) await drives.choose(target.drive);
    const survey = target && (await api.look("survey", target));
    if (ticket !== this.ticket) return null;
    questions.survey = survey;
    this.draw();
    return target && survey && { target, survey };
  }

  /** Gives the answers, if there is something to plan. */
  async ask() {
    const { target, survey } = (await this.look()) ?? {};
    if (!target || !survey) return null;
    if (survey.needsRelaying) {
      const change = () => relay({ ...LANE, ...target });
      this.show("planned", () => relayPanel(survey, target.emulator, change));
      return null;
    }
    return this.source || choices.length ? this.questions.answers(survey) : null;
  }

  forgetPlan() {
    if (this.ticket) jobs.cancel(this.ticket);
    if (this.state === "ended") api.mention("move_on", { source: this.source });
    this.ticket = jobs.newTicket();
    this.show("waiting");
  }

  async plan() {
    if (isWriting()) return this.draw();
    this.forgetPlan();
    const { ticket, questions } = this;
    const disk = { disk: this.disk?.name ?? "" };
    try {
      await afterEarlier(disk);
      const answers = await this.ask();
      if (!answers) return;
      const packed = await jobs.run("plan", { ...answers, ticket }, (state) => {
        const line = () => el("div.actions", {}, el("span", {}, t("planning")), progressBar(state));
        if (ticket === this.ticket) this.show("waiting", line);
      });
      if (ticket !== this.ticket || !packed) return;
      const carryOut = () => write({ ...LANE, ...disk, ...answers, planned: packed.version });
      this.show("planned", () => planPanel(packed, carryOut, (more) => this.planWith(more)));
    } catch (error) {
      const refusal = refusalOf(error);
      if (ticket !== this.ticket) return;
      if (this.driveFacts()?.problem) questions.survey = null;
      this.show("refused", () => this.withWayOn(t("tryAgain"), errorBox(refusal)));
      if (refusal.code !== "which-model" || questions.asksModel) return;
      questions.asksModel = true;
      await this.plan();
    }
  }

  /** @param {Record<string, string>} answers */
  planWith(answers) {
    Object.assign(this.questions.given, answers);
    this.plan();
  }

  /** When its stick goes, so does a plan. What was said after writing stays until it is back. */
  drivesChanged() {
    const [before, now] = [this.drive, this.driveFacts()];
    const isOther = JSON.stringify(before) !== JSON.stringify(now);
    const hasCome = now && !before;
    this.drive = now;
    if (hasCome || (isOther && this.state !== "ended")) this.plan();
    else this.draw();
  }
}

const showing = () => (page?.article.isConnected ? page : null);
whenQueueChanges(() => showing()?.draw());
drives.whenDrivesChange(() => showing()?.drivesChanged());
whenSongsChange(() => page && !page.source && page.plan());
whenModelsChange(() => {
  if (page) page.questions.given.kind = undefined;
  showing()?.plan();
});
// The owner may have been away to mend the cause.
addEventListener("focus", () => showing()?.state === "refused" && page?.plan());

/** The end of a write is shown until the owner has seen it and left. */
export function leaveStick() {
  const left = showing();
  if (left?.state === "ended" && left.source) left.forgetPlan();
}

/**
 * @param {string} source
 * @param {string} drive the one that the owner was looking at, if any
 */
export async function stickPage(source, drive) {
  const name = source.startsWith("disk:") && source.replace("disk:", "");
  const disk = name ? (await api.get("disk", { disk: name })).disk : null;
  const [work] = await Promise.all([unfinishedWork(source), drives.firstListing]);
  if (work.write && work.isWriting) follow(work.write);
  const opened = new StickPage(source, disk, work);
  page = opened;
  const update = takeUpdate();
  const isAimed = !source && (update || drives.driveOf(drive)?.isStick) && !isWriting();
  if (isAimed) Object.assign(opened.questions.given, update ?? { where: drive, update: "" });
  if (work.write && !isAimed && !isWriting()) {
    const { values } = work.write;
    const end = await jobs.follow(values.ticket).catch(refusalOf);
    opened.showEnd(values, /** @type {Packed | Refusal | undefined} */ (end));
  } else {
    if (work.write && isAimed) opened.state = "ended";
    opened.plan();
  }
  return opened.article;
}
