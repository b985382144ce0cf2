// Whether songs that are dropped on a disk take their titles from their files' names.
import { el } from "./dom.js";
import { t } from "./words.js";

const KEY = "titleFrom";

/** As a request takes it. It lasts as long as the tab. */
export const titleFrom = () => sessionStorage.getItem(KEY) ?? "";

export function titleChoice() {
  /** @param {{target: HTMLInputElement}} event */
  const onchange = ({ target }) => sessionStorage.setItem(KEY, target.checked ? "name" : "");
  const box = el("input", { type: "checkbox", checked: Boolean(titleFrom()), onchange });
  return el("label.check", {}, box, t("titlesFromNames"));
}
