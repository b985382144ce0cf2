// Files from the computer, dropped or chosen. Each is given as [path, File].
import { el, icon } from "./dom.js";
import { t } from "./words.js";

async function filesUnder(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = entry.createReader();
  const found = [];
  for (;;) {
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!entries.length) return found;
    for (const inner of entries) found.push(...(await filesUnder(inner)));
  }
}

export const hasFiles = (event) => event.dataTransfer.types.includes("Files");

export async function dropped(event) {
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const reading = items.map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? filesUnder(entry) : [[file.name, file]];
  });
  return (await Promise.all(reading)).flat();
}

// Lights an element up while something that it `accepts` is over it.
export function dropTarget(element, accepts, ondrop) {
  element.addEventListener("dragover", (event) => {
    if (!accepts(event)) return;
    event.preventDefault();
    event.stopPropagation();
    element.classList.add("over");
  });
  element.addEventListener("dragleave", () => element.classList.remove("over"));
  element.addEventListener("drop", (event) => {
    if (!accepts(event)) return;
    event.preventDefault();
    event.stopPropagation();
    document.querySelectorAll(".over").forEach((lit) => lit.classList.remove("over"));
    ondrop(event);
  });
  return element;
}

export function dropZone(words, take) {
  function chooser(label, properties) {
    function onchange({ target }) {
      const files = [...target.files].map((file) => [file.webkitRelativePath || file.name, file]);
      if (files.length) take(files);
      target.value = "";
    }
    return el("label.button", {}, label, el("input.unseen", { type: "file", onchange, ...properties }));
  }
  return el("div.zone", {}, el("span.invite", {}, icon("drop"), words),
    el("span.actions", {},
      chooser(t("chooseFiles"), { multiple: true }),
      chooser(t("chooseFolder"), { webkitdirectory: true })));
}
