// Drawing something again without taking anything away. What stays the same keeps its element, and
// with it the focus, a caret, a scrolled list, a drag, or a click that has begun.
import { el, listenersOf, nodesOf, setListeners } from "./dom.js";

/** @import { Children } from "./dom.js" */

/**
 * Elements that can change places need a `data-key`. Others are told by their order.
 * @param {Node} node
 */
function keyOf(node) {
  if (!(node instanceof Element)) return "";
  const own = node.getAttribute("data-key") ?? node.getAttribute("data-control");
  const isControl = node.tagName === "BUTTON" || node.tagName === "A";
  const look = isControl ? node.textContent : node.getAttribute("class")?.split(" ")[0];
  return `${node.tagName} ${own ?? look}`;
}

/**
 * The security policy forbids a style as an attribute, but allows it as `cssText`.
 * @param {Element} old
 * @param {Element} fresh
 */
function copyAttributes(old, fresh) {
  for (const name of [...old.getAttributeNames(), ...fresh.getAttributeNames()]) {
    const value = fresh.getAttribute(name);
    if (value === old.getAttribute(name) || name === "open") continue; // that is the owner's
    if (value === null) old.removeAttribute(name);
    else if (name === "style" && old instanceof HTMLElement) old.style.cssText = value;
    else old.setAttribute(name, value);
  }
}

/**
 * @param {Node} old
 * @param {Node} fresh
 */
function update(old, fresh) {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old === fresh || fresh.hasAttribute("data-kept")) return;
  const isPlain = fresh.tagName === "svg" || (fresh.tagName === "SPAN" && !fresh.firstElementChild);
  if (isPlain && old.isEqualNode(fresh)) return; // as most of a row is
  const chosen = fresh instanceof HTMLSelectElement && fresh.value;
  copyAttributes(old, fresh);
  setListeners(old, listenersOf(fresh));
  const [olds, freshes] = [[...old.childNodes], [...fresh.childNodes]];
  const isAlike =
    olds.length === freshes.length && olds.every((each, n) => keyOf(each) === keyOf(freshes[n]));
  if (isAlike) for (const [n, each] of olds.entries()) update(each, freshes[n]);
  else redraw(old, freshes);
  if (old instanceof HTMLSelectElement && chosen !== false) old.value = chosen;
  if (old instanceof HTMLInputElement) old.checked = fresh.hasAttribute("checked");
}

/**
 * Moving an element would take its focus, so the others move round it.
 * @param {Element} parent
 * @param {Node[]} nodes
 */
function arrange(parent, nodes) {
  const staying = new Set(nodes);
  for (const node of [...parent.childNodes]) if (!staying.has(node)) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    const holdsItsPlace =
      node === next || (node.parentNode && node.contains(document.activeElement));
    if (holdsItsPlace) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

/**
 * Makes `parent` show these children. A listener must not hold on to an element of a drawing, since
 * an older one may stand in for it. Only a direct child of `parent` may be on the page already.
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Children} children
 */
export function redraw(parent, ...children) {
  const wanted = nodesOf(children).map((each) => (each instanceof Node ? each : new Text(each)));
  const own = new Set(wanted);
  /** @type {Map<string, Node[]>} */
  const spare = new Map();
  for (const node of [...parent.childNodes].filter((each) => !own.has(each))) {
    const key = keyOf(node);
    if (!spare.get(key)?.push(node)) spare.set(key, [node]);
  }
  const nodes = wanted.map((fresh) => {
    const old = (fresh.parentNode !== parent && spare.get(keyOf(fresh))?.shift()) || fresh;
    update(old, fresh);
    return old;
  });
  arrange(parent, nodes);
  return parent;
}

/**
 * A part that looks after itself. It is left alone for as long as its key stays the same.
 * @param {string} key
 * @param {Children} children
 */
export const kept = (key, ...children) =>
  el("div", { "data-key": key, "data-kept": true }, children);
