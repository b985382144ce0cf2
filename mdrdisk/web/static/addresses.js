// What follows the # in the page's address. A place is a drive's key, or "" for the served folder.

const ON_DRIVE = "//";

/** @param {string} disk its name */
export const placeOf = (disk) => (disk.includes(ON_DRIVE) ? disk.split(ON_DRIVE)[0] : "");

/** @param {string} disk its name */
export const labelOf = (disk) => disk.split(ON_DRIVE).at(-1) ?? disk;

/**
 * @param {string} disk
 * @param {number} [song]
 */
export const linkTo = (disk, song) =>
  `#${new URLSearchParams(song ? { disk, song: String(song) } : { disk })}`;

/** @param {string} place */
export const listLink = (place) => (place ? `#list=${place}` : "#list");

/** @param {string} disk */
export const putLink = (disk) => `#${new URLSearchParams({ stick: disk })}`;

/** @param {string} link its view is drawn afresh even if it is showing */
export function go(link) {
  if (location.hash === link) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = link;
}
