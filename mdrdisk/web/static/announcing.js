// Showing what an action did: its disk as it is now, a message, and the way back.
import { go, linkTo, listLink, placeOf } from "./addresses.js";
import { button, el, list, weighed } from "./dom.js";
import { publish } from "./news.js";
import { shown } from "./open-disk.js";
import { action, aheadOf, whenQueueChanges } from "./queue.js";
import * as shelf from "./shelf.js";
import { here, holdFor, hush, say, unreadSince } from "./status.js";
import { named } from "./steps.js";
import { t } from "./words.js";

/** @import { Way } from "./steps.js" */
/** @import { Values } from "./queue.js" */
/** @import { Changed, Outline, Step } from "./types.js" */

/**
 * Lists the disks again. Unless the owner has moved on, it then shows this one if it is among them.
 * @param {string} name
 * @param {Values} values of the action
 */
export async function reveal(name, { place, disk }) {
  await shelf.refresh(placeOf(name)).catch(() => {});
  if (![place, disk, name].includes(here()) || (shown.editing && here() !== disk)) return false;
  await go(shelf.has(name) ? linkTo(name) : listLink(placeOf(name)));
  return true;
}

/**
 * @param {string | false} words false if nothing has changed
 * @param {Changed} answer
 * @param {Values} values of the action
 * @param {{way?: Way | null, needsLook?: boolean, stays?: boolean}} options `way` takes it back,
 *   and with `stays` the view is not left for the disk
 */
export async function announce(words, answer, values, options = {}) {
  const { way = "undo", needsLook = false, stays = false } = options;
  const { name, label } = answer.outline;
  const unread = unreadSince(Number(values.asked));
  holdFor(name, null);
  const isRevealed = !stays && (needsLook || !answer.disk || !shelf.has(name));
  if (answer.disk) publish(answer.disk);
  const isHome = isRevealed ? await reveal(name, values) : [values.place, name].includes(here());
  const grave = [...new Set([...(isHome ? unread : []), ...answer.grave])];
  const replaced = answer.gone.map((what) => t("replaced", { what }));
  const details = [list([...answer.done, ...replaced], "notes"), weighed({ ...answer, grave })];
  const content = [words && el("strong", {}, words), details];
  const message = {
    content,
    warnings: grave,
    action: words && way && wayBack(answer.outline, way),
  };
  if (!words && !grave.length) {
    if (isHome && isRevealed) hush();
  } else if (isHome) {
    say(message);
  } else if (isRevealed || grave.length) {
    say({ content, warnings: grave, action: el("a.button", { href: linkTo(name) }, label) });
  } else {
    holdFor(name, message);
  }
}

const queueStep = action("undo", {
  async done(answer, values) {
    const words = t(values.redo ? "redone" : "undone", { step: named(answer.step) });
    const hadFocus = document.activeElement?.matches("#status .undo");
    const way = values.redo ? "undo" : "redo";
    await announce(words, answer, values, { way, needsLook: answer.hasOthers });
    if (hadFocus) focusOnWayBack();
  },
});

/**
 * @param {{name: string, seen?: string}} disk
 * @param {Step | null} step with none, it is meant for the action before it in the queue
 * @param {Way} way
 */
export function take({ name, seen = "" }, step, way = "undo") {
  const which = { step: step?.id ?? "", followsOn: step ? "" : "yes" };
  return queueStep({ disk: name, seen, redo: way === "redo" ? "yes" : "", ...which });
}

export function focusOnWayBack() {
  document.querySelector("#status .undo")?.closest("button")?.focus();
}

/**
 * The button beside a message. It does nothing while a later action is waiting to replace it.
 * @param {Outline} disk
 * @param {Way} way
 */
function wayBack(disk, way) {
  const [step, { name }] = [disk.steps[way], disk];
  const go = () => aheadOf({ disk: name }).length || take({ name }, step, way);
  return step && button(t(way), go, "undo", { "data-of": name });
}

whenQueueChanges(() => {
  const standing = document.querySelector("#status .undo");
  const disk = standing?.getAttribute("data-of") ?? "";
  standing?.setAttribute("aria-disabled", String(aheadOf({ disk }).length > 0));
});
