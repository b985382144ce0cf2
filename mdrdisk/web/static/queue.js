// Actions wait their turn. Each disk has one queue, which a reload carries on with.
//
// An action is a request and plain values, and nothing else, so that it can be stored. It names its
// disk by `disk` and `seen`, and its songs by their ids. The server ignores the values that only
// serve for its message.
import * as api from "./api.js";
import { confirm, isQuestion } from "./confirmations.js";
import { errorBox } from "./dom.js";
import * as jobs from "./jobs.js";
import { refusalOf } from "./refusals.js";
import { here, tell } from "./status.js";
import { pause } from "./timing.js";

/** @import { Action, Answers, JobState, Refusal } from "./types.js" */
/** @typedef {Record<string, string>} Values */

/**
 * What the page does about one kind of action.
 * @template Answer
 * @typedef {object} Kind
 * @property {(answer: Answer, values: Values) => unknown} done
 * @property {(refusal: Refusal, values: Values) => unknown} [refused] instead of the usual
 * @property {(values: Values) => unknown} [cancelled]
 * @property {(values: Values) => string} [working] its words while it takes long
 * @property {(answer: Answer) => boolean} [hasChanged] if it may end without a change
 * @property {boolean} [canCancel]
 * @property {boolean} [keepsDisk] its `disk` gains no step of Undo
 * @property {boolean} [onlyReads] so later actions need not wait once it has begun
 */

/**
 * What belongs to the page that asked for an action, and is gone after a reload.
 * @typedef {object} Extras
 * @property {(entry: Entry) => Promise<boolean>} [prepare] it starts at once; false gives up
 * @property {(refusal: Refusal) => unknown} [refused]
 */

/**
 * @typedef {Action & Extras & {
 *   ready?: Promise<boolean>, isPreparing?: boolean, isSent?: boolean, progress?: JobState,
 *   settle?: (isDone: boolean) => void
 * }} Entry
 */

const STORED = "mdrdisk-queue";
const RETRY_MILLISECONDS = 1000;
// Actions that share one of these values wait for each other.
const LANES = ["disk", "seen", "target", "lane"];
/** @type {Map<string, Kind<any>>} */
const kinds = new Map();
/** @type {Entry[]} */
export const entries = JSON.parse(sessionStorage.getItem(STORED) ?? "[]");
/** @type {Set<() => void>} */
const listeners = new Set();
/** @type {(refusal: Refusal, values: Values) => unknown} */
let usuallyRefused;
let isOpen = false;

/** @param {() => void} listener */
export const whenQueueChanges = (listener) => listeners.add(listener);

/** @param {Entry} entry */
export const kindOf = (entry) => /** @type {Kind<any>} */ (kinds.get(entry.request));

/** @param {api.Values} values */
const lanesOf = (values) => LANES.map((name) => values[name]).filter(Boolean);

/**
 * The actions that come before any with these values.
 * @param {api.Values} values
 */
export function aheadOf(values, among = entries) {
  const lanes = lanesOf(values);
  const holding = among.filter((entry) => !(entry.progress && kindOf(entry).onlyReads));
  return holding.filter((entry) => lanesOf(entry.values).some((lane) => lanes.includes(lane)));
}

/**
 * Those of them that will change this disk.
 * @param {{name: string, seen?: string}} disk
 */
export function changesTo({ name, seen = "" }, among = entries) {
  const changes = (/** @type {Entry} */ entry) =>
    entry.values.target ? entry.values.target === name : !kindOf(entry).keepsDisk;
  return aheadOf({ disk: name, seen }, among).filter(changes);
}

/** @param {Values} like some of an action's values, and perhaps its `request` */
export function isQueued(like) {
  const isLike = (/** @type {Values} */ own) =>
    Object.keys(like).every((key) => own[key] === like[key]);
  return entries.some(({ request, values }) => isLike({ ...values, request }));
}

function update() {
  const stored = entries.map(({ request, values }) => ({ request, values }));
  sessionStorage.setItem(STORED, JSON.stringify(stored));
  for (const [index, entry] of entries.entries()) {
    const hasItsTurn = !entry.isSent && !aheadOf(entry.values, entries.slice(0, index)).length;
    if (isOpen && hasItsTurn) carryOut(entry);
  }
  for (const listener of [...listeners]) listener();
}

/** @param {() => boolean} isSo */
function until(isSo) {
  return new Promise((resolve) => {
    const look = () => isSo() && resolve(listeners.delete(look));
    whenQueueChanges(look);
    look();
  });
}

/** @param {api.Values} values for something that only looks, and so is no action */
export function afterEarlier(values) {
  const earlier = aheadOf(values);
  return until(() => !aheadOf(values).some((entry) => earlier.includes(entry)));
}

export const allSent = () => until(() => entries.every((entry) => entry.progress));

/**
 * A request that got no answer is sent again, which its ticket makes safe. So it also stays in the
 * queue while the page is being reloaded.
 * @param {Entry} entry
 * @returns {Promise<unknown>}
 */
async function send(entry) {
  const request = /** @type {keyof Answers} */ (entry.request);
  try {
    return await jobs.run(request, { ticket: "", ...entry.values }, (progress) => {
      entry.progress = progress;
      update();
    });
  } catch (error) {
    const refusal = refusalOf(error);
    if (refusal.code === api.NO_SERVER && !api.hasHungUp()) {
      await pause(RETRY_MILLISECONDS);
      tell(errorBox(refusal));
      return send(entry);
    }
    if (!isQuestion(refusal)) throw error;
    const answer = await confirm(refusal);
    if (!answer) return;
    Object.assign(entry.values, answer, { ticket: jobs.newTicket() });
    update();
    return send(entry);
  }
}

/**
 * An Undo that was meant for an action which did not happen must not take back an earlier one.
 * @param {Entry} entry
 * @param {boolean} isDone
 */
function leave(entry, isDone) {
  const later = entries.slice(entries.indexOf(entry) + 1);
  const { disk, seen, target } = entry.values;
  const [next] = changesTo(target ? { name: target } : { name: disk, seen }, later);
  if (!isDone && !kindOf(entry).keepsDisk && next?.values.followsOn) leave(next, false);
  entries.splice(entries.indexOf(entry), 1);
}

/** @param {Entry} entry */
async function carryOut(entry) {
  entry.isSent = true;
  let [answer, failure] = /** @type {unknown[]} */ ([]);
  try {
    if (!entry.ready || (await entry.ready)) answer = await send(entry);
  } catch (error) {
    failure = error;
  }
  const { done, refused = usuallyRefused, cancelled, hasChanged = Boolean } = kindOf(entry);
  leave(entry, Boolean(answer) && hasChanged(answer));
  try {
    const { values } = entry;
    const refuse = () => (entry.refused ?? refused)(refusalOf(failure), values);
    const showing = failure ? refuse() : answer ? done(answer, values) : cancelled?.(values);
    update();
    await showing;
  } finally {
    update();
    entry.settle?.(Boolean(answer));
  }
}

/**
 * Defines a kind of action. Gives the function that queues one, and tells whether it was done.
 * @template {keyof Answers} Name
 * @param {Name} request
 * @param {Kind<Answers[Name]>} kind
 * @returns {(values: api.Values, extras?: Extras) => Promise<boolean>}
 */
export function action(request, kind) {
  kinds.set(request, kind);
  return (given, extras = {}) => {
    const all = { ...given, ticket: jobs.newTicket(), place: here(), asked: Date.now() };
    /** @type {Entry} */
    const entry = { request, values: Object.fromEntries(api.query(all)), ...extras };
    entry.isPreparing = Boolean(extras.prepare);
    entry.ready = extras.prepare?.(entry).finally(() => {
      entry.isPreparing = false;
      update(); // it may have become another request
    });
    entry.ready?.catch(() => {}); // its turn will tell
    entries.push(entry);
    update();
    return new Promise((resolve) => Object.assign(entry, { settle: resolve }));
  };
}

/** @param {Action} running on the server, perhaps for a page that has been closed since */
export function follow(running) {
  const isOwn = entries.some(({ values }) => values.ticket === running.values.ticket);
  if (isOwn || !kinds.has(running.request) || kindOf(running).onlyReads) return;
  entries.unshift({ ...running });
  update();
}

/**
 * Lets the actions go, those from before a reload first.
 * @param {typeof usuallyRefused} refused what to do with a refusal, unless an action says
 */
export function begin(refused) {
  [usuallyRefused, isOpen] = [refused, true];
  update();
}

// A reload would lose files that are on their way, and a closed tab whatever is still waiting.
addEventListener("beforeunload", (event) => {
  if (entries.some((entry) => entry.isPreparing || !entry.isSent)) event.preventDefault();
});
