// Building elements. Text only ever goes in as text nodes, so no title can become markup.
import { refusalOf } from "./refusals.js";
import { capitalised, t } from "./words.js";

/** @import { Refusal, Told } from "./types.js" */
/** @typedef {Node | string | number | boolean | null | undefined | Children} Child */
/** @typedef {Child[]} Children What is false, null or empty is left out. */
/** @typedef {string | number | boolean | null | undefined | ((event: any) => unknown)} Property */
/** @typedef {Record<string, Property>} Properties Attributes, and listeners such as `onclick`. */
/** @typedef {Record<string, (event: any) => unknown>} Listeners by the type of event */

/** @type {WeakMap<EventTarget, Listeners>} A redraw hands them on to the element that stays. */
const listeners = new WeakMap();

/** @param {EventTarget} element */
export const listenersOf = (element) => listeners.get(element) ?? {};

/** @this {EventTarget} @param {Event} event */
function dispatch(event) {
  listenersOf(this)[event.type]?.(event);
}

/**
 * @param {EventTarget} element
 * @param {Listeners} own
 */
export function setListeners(element, own) {
  listeners.set(element, own);
  for (const type of Object.keys(own)) element.addEventListener(type, dispatch);
}

/**
 * @param {EventTarget} element
 * @param {string} type
 * @param {Listeners[string]} listener
 */
export const listen = (element, type, listener) =>
  setListeners(element, { ...listenersOf(element), [type]: listener });

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag | `${Tag}.${string}`} spec a tag and its classes, as in "li.song.empty"
 * @param {Properties} properties
 * @param {Children} children
 */
export function el(spec, properties = {}, ...children) {
  const [tag, ...classes] = spec.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties)) {
    if (typeof value === "function") listen(element, name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  return /** @type {HTMLElementTagNameMap[Tag]} */ (fill(element, ...children));
}

/**
 * @template {Element} Filled
 * @param {Filled} element
 * @param {Children} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...nodesOf(children));
  return element;
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
export function nodesOf(child) {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  if (child instanceof Node) return [child];
  return child || child === 0 ? [String(child)] : [];
}

/**
 * An element that has to be there.
 * @param {string} selector
 * @param {ParentNode | null} within
 */
export function find(selector, within = document) {
  const element = within?.querySelector(selector);
  if (element instanceof HTMLElement) return element;
  throw new Error(`the page has no ${selector}`);
}

/** @param {HTMLFormElement} form */
export function valuesOf(form) {
  return Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));
}

const SVG = "http://www.w3.org/2000/svg";
const ICONS = {
  play: "M8 5.5v13l11-6.5z",
  pause: "M8 6v12M16 6v12",
  previous: "M7 6v12M18 6l-8 6 8 6z",
  next: "M17 6v12M6 6l8 6-8 6z",
  more: "M5 12h.1M12 12h.1M19 12h.1",
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  back: "M14 6l-6 6 6 6",
  drop: "M12 4v11M7 10l5 5 5-5M5 20h14",
  keys: "M4 5h16v14H4zM9.3 19v-6M14.7 19v-6M9.3 5v5M14.7 5v5",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3",
  folder: "M4 6h6l2 2h8v11H4z",
  floppy: "M5 4h12l2 2v14H5zM9 4v5h6V4M8 20v-6h8v6",
  power: "M12 4v8M7.5 7a7 7 0 1 0 9 0",
  sliders: "M6 4v10M12 4v15M18 4v6M4 14h4M10 19h4M16 10h4",
  stick: "M9 8V3h6v5M7 8h10v10a3 3 0 0 1-3 3h-4a3 3 0 0 1-3-3z",
};

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {Element[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const attributes = { viewBox: "0 0 24 24", "aria-hidden": "true", class: `icon icon-${name}` };
  return svg("svg", attributes, svg("path", { d: ICONS[name] }));
}

/**
 * @param {Child} label
 * @param {() => unknown} onclick
 * @param {string} look its class
 * @param {Properties} properties
 */
export function button(label, onclick, look = "", properties = {}) {
  return el(look ? `button.${look}` : "button", { type: "button", onclick, ...properties }, label);
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Properties} properties
 */
export function iconButton(name, label, onclick, properties = {}) {
  return button(icon(name), onclick, "round", { "aria-label": label, title: label, ...properties });
}

/**
 * @param {number} share from 0 to 1
 * @param {string} label
 */
export function bar(share, label) {
  const level = el("span");
  level.style.width = `${Math.max(1.5, 100 * share)}%`;
  const range = { "aria-valuenow": Math.round(100 * share), "aria-label": label };
  return el("div.bar", { role: "meter", ...range }, level);
}

/** On a narrow screen, the way from a view to the list of disks. */
export const backLink = (href = "#list") => el("a.back", { href }, icon("back"), t("disks"));

/** @param {Refusal} refusal */
export function errorBox({ cause, remedy, file }) {
  const words = file === "" ? capitalised(cause) : cause; // a file's name keeps its case
  return el("div.error", { role: "alert" }, el("strong", {}, words), remedy && el("p", {}, remedy));
}

/**
 * The losses and the warnings stand first, each on a line of its own. The other notes follow.
 * @param {Pick<Told, "notes" | "grave">} told
 */
export const weighed = ({ notes, grave }) => [
  list(
    grave.map((note) => el("strong.grave", {}, note)),
    "notes",
  ),
  list(
    notes.filter((note) => !grave.includes(note)),
    "notes.quiet",
  ),
];

/**
 * @param {Children} lines
 * @param {string} look its class
 */
export function list(lines, look) {
  return (
    lines.length > 0 &&
    el(
      `ul.${look}`,
      { tabindex: look === "scroll" && 0 }, // so that the keyboard can scroll it
      lines.map((line) => el("li", {}, line)),
    )
  );
}

/**
 * Runs some work, and shows in `place` why it failed if it does.
 * @template Result
 * @param {Element} place
 * @param {() => Promise<Result>} work
 */
export async function reporting(place, work) {
  fill(place);
  try {
    return await work();
  } catch (error) {
    fill(place, errorBox(refusalOf(error)));
  }
}

/**
 * @param {string} title
 * @param {string} closeLabel
 * @param {Children} content
 */
export function dialog(title, closeLabel, ...content) {
  /** @type {HTMLDialogElement} */
  const box = el("dialog", { "aria-label": title, onclose: () => box.remove() });
  const heading = el(
    "header",
    {},
    el("h2", {}, title),
    iconButton("close", closeLabel, () => box.close()),
  );
  document.body.append(fill(box, heading, ...content));
  box.showModal();
  return box;
}

/**
 * @param {string} name
 * @param {string} legend
 * @param {string[][]} options each a value, a title and a description
 * @param {string} [chosen] the value to start with, if any
 */
export function choices(name, legend, options, chosen) {
  const labels = options.map(([value, title, about]) =>
    el(
      "label.choice",
      { "data-key": value },
      el("input", { type: "radio", name, value, checked: value === chosen }),
      el("span", {}, el("strong", {}, title), about && el("small", {}, about)),
    ),
  );
  return el(
    "fieldset",
    { "data-key": name },
    el("legend", {}, legend),
    el("div.choices", {}, labels),
  );
}
