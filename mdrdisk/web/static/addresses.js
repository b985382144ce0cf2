// What follows the # in the page's address. A place is a drive's key, or "" for the served folder.

const ON_DRIVE = "//";

/** @param {string} disk its name */
export const placeOf = (disk) => (disk.includes(ON_DRIVE) ? disk.split(ON_DRIVE)[0] : "");

/** @param {string} disk its name */
export const labelOf = (disk) => disk.split(ON_DRIVE).at(-1) ?? disk;

/**
 * A song that a search found. Its number alone could mean another one by the time of the click.
 * @typedef {{number: number, title: string, bytes: number}} Hit
 */

/**
 * @param {string} disk
 * @param {Hit} [hit]
 */
export function linkTo(disk, hit) {
  const song = hit && { song: String(hit.number), title: hit.title, bytes: String(hit.bytes) };
  return `#${new URLSearchParams({ disk, ...song })}`;
}

/**
 * @param {URLSearchParams} address
 * @returns {Hit | null}
 */
export function hitIn(address) {
  const [number, title, bytes] = ["song", "title", "bytes"].map((key) => address.get(key));
  return title === null ? null : { number: Number(number), title, bytes: Number(bytes) };
}

/** @param {string} place */
export const listLink = (place) => (place ? `#list=${place}` : "#list");

/** @param {string} disk */
export const putLink = (disk) => `#${new URLSearchParams({ stick: disk })}`;

/** @param {string} folder one in the served folder, whose disks are to go on a stick */
export const folderPutLink = (folder) => `#${new URLSearchParams({ stick: "", folder })}`;

/** @param {Record<string, string>} values */
export const indexLink = (values) => `/api/index?${new URLSearchParams(values)}`;

export const EMULATOR_LINK = "#stick&emulator";
export const ARRIVED = "arrived";

/**
 * Returns when the view is showing.
 * @param {string} link its view is drawn afresh even if it is showing already
 */
export function go(link) {
  const arrival = new Promise((resolve) => addEventListener(ARRIVED, resolve, { once: true }));
  if (location.hash === link) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = link;
  return arrival;
}
