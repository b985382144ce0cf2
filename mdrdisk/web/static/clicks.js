// Many people double-click everything. The second click must neither do the thing again, nor hit
// whatever the first one has uncovered.

/** A button that is meant to be pressed again and again has these among its properties. */
export const REPEATS = { "data-repeats": true };

export function ignoreSecondClicks() {
  /** @type {Element | null} */
  let first = null;
  /** @param {MouseEvent} event */
  const controlOf = ({ target }) =>
    target instanceof Element ? target.closest("button, a") : null;
  /** @param {MouseEvent} event */
  function ignoreIfSecond(event) {
    const repeats = first === controlOf(event) && first?.hasAttribute("data-repeats");
    if (event.detail < 2 || !first || repeats) return;
    event.preventDefault();
    event.stopPropagation();
  }
  /** @param {MouseEvent} event */
  function onclick(event) {
    if (event.detail < 2) first = controlOf(event);
    ignoreIfSecond(event);
  }
  addEventListener("click", onclick, { capture: true });
  addEventListener("mousedown", ignoreIfSecond, { capture: true }); // which would move the focus
}
