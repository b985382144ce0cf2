// The keyboard's place on the page. It is never lost, never out of sight, and a list is one stop.

/** @type {Element | null} */
let last = null;

/** @param {Element} element */
const canHoldFocus = (element) =>
  element.getClientRects().length > 0 && !element.matches(":disabled, [inert], [inert] *");

/** Gives the focus to the view if whatever had it has gone. A narrow window may show only the list. */
function catchFocus() {
  const active = document.activeElement === document.body ? last : document.activeElement;
  if (!active || canHoldFocus(active)) return;
  const heirs = [...document.querySelectorAll("dialog[open], #view, #shelf")];
  const heir = heirs.find((each) => each.matches("dialog")) ?? heirs.findLast(canHoldFocus);
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
}

/** @param {Element} view which gives up room to messages, the player and the selection's buttons */
export function guardFocus(view) {
  addEventListener("focusin", ({ target }) => {
    if (target instanceof Element) last = target;
  });
  let frame = 0;
  const attributeFilter = ["disabled", "hidden", "inert", "data-shows"];
  new MutationObserver(() => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(catchFocus); // by then, a click or Tab has put it where it meant
  }).observe(document.body, { childList: true, subtree: true, attributeFilter });
  new ResizeObserver(showFocus).observe(view);
}

/** Only for the keyboard, since nothing may move under a mouse. */
export function showFocus() {
  document.querySelector("#view :focus-visible")?.scrollIntoView({ block: "nearest" });
}

/**
 * Tab stops at one of a list's links: the one with the focus, the current one, or the first.
 * @param {Element} list
 */
export function setTabStop(list) {
  const wanted = ["a:focus", "a[aria-current]", "a"].map((each) => list.querySelector(each));
  list.querySelector('a[tabindex="0"]')?.setAttribute("tabindex", "-1");
  wanted.find(Boolean)?.setAttribute("tabindex", "0");
}

/**
 * Lets the arrow keys go through a list. Its links are made with a `tabindex` of -1.
 * @param {HTMLElement} list
 */
export function withArrowKeys(list) {
  list.addEventListener("focusin", () => setTabStop(list));
  list.addEventListener("keydown", (event) => {
    const links = [...list.querySelectorAll("a")];
    const steps = { ArrowUp: -1, ArrowDown: 1, PageUp: -7, PageDown: 7 };
    const step = { ...steps, Home: -links.length, End: links.length }[event.key];
    if (!step) return;
    event.preventDefault();
    const at = links.findIndex((link) => link.matches(":focus"));
    links[Math.max(0, Math.min(at + step, links.length - 1))].focus();
  });
  return list;
}
