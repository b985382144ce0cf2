// Talking to the server. A refusal is thrown as a RefusedError.
import { RefusedError } from "./refusals.js";
import { language, t } from "./words.js";

/** @import { Upload } from "./files.js" */
/** @import { Answers } from "./types.js" */
/** @typedef {Record<string, string | number>} Values */

const line = new AbortController();
let gaze = new AbortController();

export const NO_SERVER = "no-server";
export const noServer = () => ({
  code: NO_SERVER,
  cause: t("noServer"),
  remedy: t("noServerRemedy"),
});
export const hasHungUp = () => line.signal.aborted;

/** After Quit, nothing more is sent. */
export function hangUp() {
  line.abort();
  gaze.abort();
}

/** Gives up every `look`, so that a drive that hangs keeps none of the browser's connections. */
export function lookAway() {
  if (line.signal.aborted) return;
  gaze.abort();
  gaze = new AbortController();
}

/**
 * @param {string} url
 * @param {RequestInit} [options]
 */
async function send(url, options) {
  const usual = { headers: { "Accept-Language": language }, signal: line.signal };
  const noAnswer = () => {
    throw new RefusedError(noServer());
  };
  const response = await fetch(`/api/${url}`, { ...usual, ...options }).catch(noAnswer);
  if (response.headers.get("Content-Type")?.includes("json")) {
    const answer = await response.json().catch(noAnswer);
    if (answer.error) throw new RefusedError(answer.error);
    return { response, answer };
  }
  if (!response.ok) throw new RefusedError({ cause: await response.text() });
  return { response };
}

/** @param {Values} values */
export function query(values) {
  return new URLSearchParams(Object.entries(values).map(([key, value]) => [key, String(value)]));
}

/**
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {Values} values
 * @returns {Promise<Answers[Name]>}
 */
export async function get(name, values = {}) {
  return (await send(`${name}?${query(values)}`)).answer;
}

/**
 * As `get`, for what is wanted only while its folder or drive is in view.
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {Values} values
 * @returns {Promise<Answers[Name]>}
 */
export async function look(name, values) {
  return (await send(`${name}?${query(values)}`, { signal: gaze.signal })).answer;
}

/**
 * @param {string} name
 * @param {Values} values
 * @param {AbortSignal} signal
 */
export async function getFile(name, values, signal = line.signal) {
  return (await send(`${name}?${query(values)}`, { signal })).response;
}

/**
 * For what needs no answer. It is sent even if the page is closing.
 * @param {string} name
 * @param {Values} values
 */
export function mention(name, values) {
  send(name, { method: "POST", body: query(values), keepalive: true }).catch(() => {});
}

/**
 * @template {keyof Answers} Name
 * @param {Name} name
 * @param {Values} values
 * @param {Upload[]} files
 * @returns {Promise<Answers[Name]>}
 */
export async function post(name, values, files = []) {
  const bytes = files.reduce((sum, [path, file]) => sum + file.size + 3 * path.length + 200, 0);
  if (bytes > setup.uploadBytes || files.length > setup.uploadFiles) {
    const limits = { size: setup.uploadBytes / 1024 ** 2, n: setup.uploadFiles };
    throw new RefusedError({ cause: t("tooLarge", limits), remedy: t("tooLargeRemedy") });
  }
  const body = new FormData();
  for (const [key, value] of query(values)) body.append(key, value);
  for (const [path, file] of files) body.append("files", file, path);
  return (await send(name, { method: "POST", body })).answer;
}

/** @param {Response} response */
function fileName(response) {
  const header = response.headers.get("Content-Disposition") ?? "";
  const encoded = header.match(/filename\*=UTF-8''([^;]+)/);
  if (encoded) return decodeURIComponent(encoded[1]);
  return header.match(/filename="?([^"]*)/)?.[1] ?? "";
}

/**
 * @param {string} name
 * @param {Values} values
 */
export async function download(name, values) {
  const response = await getFile(name, values);
  const address = URL.createObjectURL(await response.blob());
  save(address, fileName(response));
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/**
 * For a large file, which the browser writes as it comes. A refusal could not be shown.
 * @param {string} name
 * @param {Values} values
 * @param {string} file
 */
export const downloadDirectly = (name, values, file) => save(`/api/${name}?${query(values)}`, file);

/**
 * @param {string} href
 * @param {string} file
 */
function save(href, file) {
  Object.assign(document.createElement("a"), { href, download: file }).click();
}

export const setup = await get("setup");
