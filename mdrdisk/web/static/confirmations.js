// Refusals that the owner can lift by answering a question.
import { ask, untilNoTitleIsTyped } from "./ask.js";
import { capitalised, t } from "./words.js";

/** @import { Refusal } from "./types.js" */

/**
 * @typedef {object} Question
 * @property {string} value the one in the request that the answer becomes
 * @property {string} title
 * @property {string} words
 * @property {string[][]} answers
 */

const ABOUT_UNDOING = new Map([
  ["relay", "aboutUndoRelay"],
  ["update", "aboutUndoAll"],
  ["from", "aboutUndoAll"],
]);

/** @param {string} label */
const yes = (label) => [["yes", t(label), "danger"]];

/** @type {Record<string, (refusal: Refusal) => Question>} by the refusal's code */
const QUESTIONS = {
  "which-model": ({ values }) => {
    const answers = /** @type {string[]} */ (values?.names ?? []).map((name) => [name, name]);
    return { value: "model", title: t("instrument"), words: "", answers };
  },
  "write-protected": ({ cause }) => ({
    value: "force",
    title: t("changeProtected"),
    words: cause,
    answers: yes("changeAnyway"),
  }),
  "song-has-settings": ({ cause }) => ({
    value: "replace",
    title: t("replaceSettings"),
    words: cause,
    answers: yes("replaceThem"),
  }),
  "sound-would-be-silent": ({ cause }) => ({
    value: "force",
    title: t("saveSilence"),
    words: cause,
    answers: yes("saveAnyway"),
  }),
  "changed-since": ({ file = "", values }) => ({
    value: "force",
    title: t("changedSince", { disk: typeof values?.what === "string" ? values.what : file }),
    words: t("aboutUndoAnyway"),
    answers: yes("undoAnyway"),
  }),
  "undo-takes-disks": ({ values }) => ({
    value: "wholeStick",
    title: capitalised(t(`step.${values?.verb}`)),
    words: t(ABOUT_UNDOING.get(String(values?.verb)) ?? "aboutUndoStick"),
    answers: yes("undo"),
  }),
};

/** @param {Refusal} refusal */
export const isQuestion = ({ code = "" }) => Object.hasOwn(QUESTIONS, code);

/**
 * Gives what the request has to add, or null if the owner backed out. It never interrupts a title.
 * @param {Refusal} refusal
 */
export async function confirm(refusal) {
  const { value, title, words, answers } = QUESTIONS[refusal.code ?? ""](refusal);
  await untilNoTitleIsTyped();
  const answer = await ask(title, words, answers);
  return answer ? { [value]: answer } : null;
}
