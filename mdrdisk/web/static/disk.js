// One disk as the instrument will show it, and changing it by hand.
import * as api from "./api.js";
import { bar, button, dialog, el, errorBox, fill, icon, iconButton, reporting } from "./dom.js";
import { dropTarget, dropZone, dropped, hasFiles } from "./files.js";
import * as player from "./player.js";
import { rescuePanel } from "./rescue.js";
import { showSettings } from "./settings.js";
import * as shelf from "./shelf.js";
import { announce, announceAdded, changes, publish, tell } from "./status.js";
import { clock, diskSize, size, t } from "./words.js";

const view = document.getElementById("view");
let name = null; // of the disk in view
let disk = null;
let expanded = null; // the number of the song whose actions are out
let busy = 0;

const titleOf = (song) => song.title || song.file.replace(/\.[^.]*$/, "");
const address = (song) => ({ disk: disk.name, version: disk.version, song: song.number });
const lastNumber = () => (disk.slots ? disk.capacity : disk.songs.at(-1).number);
const rowOf = (number) => view.querySelector(`[data-song="${number}"]`);

// A refusal shows beside the song, or at the top. If the disk has changed, so does the page.
async function attempt(number, work) {
  const place = rowOf(number)?.querySelector(".trouble") ?? view.querySelector(".trouble");
  busy += 1;
  view.setAttribute("aria-busy", "true");
  try {
    view.querySelectorAll(".trouble").forEach((each) => fill(each));
    await work();
  } catch (error) {
    if (!error.refusal) throw error;
    if (error.refusal.stale) await load();
    const shown = place.isConnected ? place : view.querySelector(".trouble");
    fill(shown, errorBox(error.refusal)).scrollIntoView({ block: "nearest" });
  } finally {
    busy -= 1;
    view.removeAttribute("aria-busy");
  }
}

function addFiles(files, at = "") {
  const { name: target, version } = disk;
  attempt(at, async () => announceAdded(await api.post("add", { disk: target, version, at }, await files)));
}

function move(from, to) {
  const song = disk.songs.find(({ number }) => number === from.song);
  if (to === from.song || to < 1 || to > lastNumber()) return;
  const focused = document.activeElement.dataset.control;
  attempt(from.song, async () => {
    const answer = await api.post("move", { ...from, to });
    if (expanded === from.song) expanded = to;
    announce(t("moved", { title: titleOf(song), number: to }), answer);
    focusOn(to, focused);
  });
}

function focusOn(number, control) {
  const row = rowOf(number);
  (row?.querySelector(`[data-control="${control}"]:enabled`) ?? row?.querySelector("button") ?? view).focus();
}

function remove(song) {
  attempt(song.number, async () => {
    const answer = await api.post("remove", address(song));
    expanded = null;
    announce(t("removed", { title: titleOf(song) }), answer);
    document.querySelector("#status .undo").focus();
  });
}

function rename(song) {
  const where = address(song);
  const old = rowOf(song.number).querySelector(".title");
  const input = el("input.title", { value: song.title, "aria-label": t("title") });
  let isDone = false;
  function finish(keep) {
    if (isDone) return;
    isDone = true;
    input.replaceWith(old);
    old.focus();
    if (!keep || input.value.trim() === song.title) return;
    attempt(song.number, async () => {
      const answer = await api.post("rename", { ...where, title: input.value });
      announce(t("renamed", { old: titleOf(song), title: answer.title }), answer);
      focusOn(song.number, "title");
    });
  }
  input.addEventListener("blur", () => setTimeout(() => finish(true)));
  input.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    finish(event.key === "Enter");
  });
  old.replaceWith(input);
  input.closest("li").draggable = false;
  input.select();
}

function copy(song) {
  const [where, trouble] = [address(song), el("div")];
  const others = shelf.disks.filter((other) => other.name !== disk.name && !other.error);
  const target = el("select", {}, others.map((other) => el("option", { value: other.name }, other.name)));
  async function onsubmit(event) {
    event.preventDefault();
    const answer = await reporting(trouble, () => api.post("copy", { ...where, to: target.value }));
    if (!answer) return;
    box.close();
    announceAdded(answer);
  }
  const form = el("form", { onsubmit }, el("label.field", {}, t("disk"), target), trouble, el("button.primary", {}, t("copy")));
  const box = dialog(t("copyTitle", { title: titleOf(song) }), t("close"), form);
}

function actions(song) {
  const act = (key, work, enabled = true, look = "") =>
    button(t(key), work, look, { "data-control": key, disabled: !enabled });
  const save = (as) => () => attempt(song.number, () => api.download("download", { ...address(song), as }));
  return el("div.drawer", {},
    el("div.actions", {},
      act("rename", () => rename(song)),
      act("up", () => move(address(song), song.number - 1), song.number > 1),
      act("down", () => move(address(song), song.number + 1), song.number < lastNumber()),
      act("copyTo", () => copy(song), shelf.disks.length > 1),
      act("remove", () => remove(song), true, ".danger")),
    el("div.actions", {}, el("span.quiet", {}, t("download")),
      act("asStored", save("stored")),
      act("asMidi", save("midi"), song.performance),
      act("asSound", save("sound"), song.performance)));
}

function tags(song) {
  const settings = () => attempt(song.number, () => showSettings(address(song), titleOf(song)));
  return el("span.tags", {},
    song.damage && el("span.tag.warn", { title: song.damage }, t("damaged")),
    song.protected && el("span.tag", {}, t("protected")),
    song.standard && el("span.tag", {}, song.standard),
    song.settings && button([icon("sliders"), t("settings")], settings, ".tag"),
    song.performance && (disk.slots || song.settings) && el("span.tag", {}, t("performance")));
}

function acceptDrops(row, number, isEmpty) {
  const isSong = (event) => event.dataTransfer.types.includes(shelf.SONG);
  return dropTarget(row, (event) => isSong(event) || (isEmpty && hasFiles(event)), (event) => {
    if (!isSong(event)) return addFiles(dropped(event), number);
    const from = JSON.parse(event.dataTransfer.getData(shelf.SONG));
    if (from.disk === disk.name) move(from, number);
  });
}

function songRow(song) {
  const [title, isOpen, where] = [titleOf(song), expanded === song.number, address(song)];
  const play = () => attempt(song.number, () => player.play(where, title));
  function toggle() {
    expanded = isOpen ? null : song.number;
    draw();
    focusOn(song.number, "more");
  }
  function onkeydown(event) {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step && event.altKey) move(where, song.number + step);
    else if (step) focusOn(disk.songs[disk.songs.indexOf(song) + step]?.number ?? song.number, event.target.dataset.control);
    else if (event.key === "F2") rename(song);
    else if (event.key === "Delete") remove(song);
    else return;
    event.preventDefault();
  }
  const ondragstart = (event) => event.dataTransfer.setData(shelf.SONG, JSON.stringify(where));
  const row = el("li.song", { "data-song": song.number, draggable: "true", ondragstart, onkeydown },
    el("div.row", {},
      el("span.number", {}, song.number),
      iconButton("play", t("playTitle", { title }), play, { "data-control": "play", disabled: !song.performance }),
      button(title, () => rename(song), ".title", { "data-control": "title", title: t("rename") }),
      tags(song),
      el("span.length", {}, song.seconds == null ? "" : clock(song.seconds)),
      iconButton("more", t("moreFor", { title }), toggle, { "data-control": "more", "aria-expanded": String(isOpen) })),
    isOpen && actions(song),
    el("div.trouble"));
  return acceptDrops(row, song.number, false);
}

function emptyRow(number) {
  const row = el("li.song.empty", { "data-song": number },
    el("div.row", {}, el("span.number", {}, number), el("span", {}, t("empty"))), el("div.trouble"));
  return acceptDrops(row, number, true);
}

function rows() {
  if (!disk.slots) return disk.songs.map(songRow);
  const slots = Array.from({ length: disk.capacity }, (_, index) => emptyRow(index + 1));
  const beyond = disk.songs.filter(({ number }) => number > disk.capacity);
  for (const song of disk.songs) if (!beyond.includes(song)) slots[song.number - 1] = songRow(song);
  return [...slots, ...beyond.map(songRow)];
}

const heading = (...rest) => [
  el("a.back", { href: "#list" }, icon("back"), t("disks")),
  el("header.heading", {}, el("h1", {}, name === "." ? api.setup.place : name), rest),
];

function draw() {
  const count = t("songsOf", { n: disk.counted, most: disk.capacity });
  const page = el("article.disk", { "data-name": disk.name },
    heading(el("p.quiet", {}, `${disk.instrument} · ${diskSize(disk.size)}`)),
    el("div.space", {}, bar(1 - disk.free / disk.total, t("spaceUsed")),
      el("div.line", {}, el("span", {}, count), el("span", {}, t("free", { size: size(disk.free) })))),
    disk.problems.length > 0 && rescuePanel(disk),
    dropZone(t("dropSongs"), addFiles),
    el("div.trouble"),
    el("ol.songs", {}, rows()),
    disk.remarks.map((remark) => el("p.quiet", {}, remark)),
    disk.songs.length > 0 && el("p.quiet.hint", {}, t("hint")),
    disk.others.length > 0 && el("p.quiet.hint", {}, t("otherFiles", { names: disk.others.slice(0, 12).join(", ") })));
  fill(view, dropTarget(page, hasFiles, (event) => addFiles(dropped(event))));
}

async function load() {
  const wanted = name;
  try {
    publish((await api.get("disk", { disk: wanted })).disk);
  } catch (error) {
    if (!error.refusal) throw error;
    if (wanted !== name) return;
    disk = null;
    fill(view, el("article.disk", {}, heading(), el("div.trouble", {}, errorBox(error.refusal)), rescuePanel({ name, problems: [] })));
  }
}

export async function open(wanted, song) {
  [name, disk, expanded] = [wanted, null, null];
  if (wanted === null) return;
  await load();
  if (song && rowOf(song)) {
    rowOf(song).classList.add("found");
    focusOn(song, "play");
  }
}

changes.addEventListener("disk", ({ detail }) => {
  if (detail.name !== name) return;
  disk = detail;
  draw();
});

// A command or the instrument may change the disk while the page is open.
setInterval(async () => {
  if (!disk || busy || document.hidden) return;
  const shown = disk;
  const now = await api.get("version", { disk: name }).catch(() => ({ version: null }));
  if (shown !== disk || busy || now.version === disk.version) return;
  expanded = null;
  await load();
  if (disk && disk.version !== shown.version) tell(t("changedElsewhere"));
}, 2000);
