// Telling the program that its page is still open, and Quit.
import * as api from "./api.js";
import { button, el, errorBox, fill, icon } from "./dom.js";
import * as player from "./player.js";
import { allSent, entries } from "./queue.js";
import { tell } from "./status.js";
import { t } from "./words.js";

// A browser slows a hidden page's timers to one a minute. The program waits for five.
const HERE_MILLISECONDS = 20_000;
const QUITTING_MILLISECONDS = 1000;
let timer = 0;

/**
 * Asks again and again, until the program no longer answers.
 * @param {number} milliseconds
 * @param {() => void} whenGone
 */
function watch(milliseconds, whenGone) {
  clearInterval(timer);
  timer = setInterval(() => api.get("here").catch(whenGone), milliseconds);
}

/** The view stays, since it may show how the last job went. */
function sayStopped() {
  clearInterval(timer);
  api.hangUp();
  tell([el("strong", {}, t("stopped")), el("p", {}, t("afterQuit"))]);
}

function sayGoodbye() {
  clearInterval(timer);
  api.hangUp();
  player.stop();
  const heading = el("h1", { tabindex: -1 }, t("stopped"));
  fill(
    document.body,
    el("main.goodbye", {}, el("article.welcome", {}, heading, el("p", {}, t("afterQuit")))),
  );
  heading.focus();
}

async function quit() {
  if (entries.length) tell(el("strong", {}, t("quitLater")));
  await allSent();
  const { busy } = await api.post("quit", {}).catch(() => ({ busy: false }));
  if (!busy) return sayGoodbye();
  tell(el("strong", {}, t("quitLater")));
  watch(QUITTING_MILLISECONDS, sayStopped);
}

/** @returns {HTMLElement} the Quit button */
export function begin() {
  watch(HERE_MILLISECONDS, () => tell(errorBox(api.noServer())));
  return button([icon("power"), el("span", {}, t("quit"))], quit, "quit", {
    "aria-label": t("quit"),
  });
}
