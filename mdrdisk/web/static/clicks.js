// Many people double-click everything. The second click must neither do the thing again, nor hit
// whatever the first one has uncovered.

/** A button that is meant to be pressed again and again has these among its properties. */
export const REPEATS = { "data-repeats": true };

export function ignoreSecondClicks() {
  /** @type {Element | null} */
  let first = null;
  /** @param {MouseEvent} event */
  function onclick(event) {
    const control = event.target instanceof Element ? event.target.closest("button, a") : null;
    if (event.detail < 2) {
      first = control;
    } else if (first && !(first === control && first.hasAttribute("data-repeats"))) {
      event.preventDefault();
      event.stopPropagation();
    }
  }
  addEventListener("click", onclick, { capture: true });
}
