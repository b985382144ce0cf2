// A floppy's good and bad sectors, and its songs.
import { el, svg } from "./dom.js";
import { t } from "./words.js";

/** @import { Floppy, Sectors } from "./types.js" */

const LOOKS = { ".": "unused", o: "used", X: "bad" };

/** @param {Sectors} sectors */
export const badIn = ({ marks }) => marks.split("X").length - 1;

/**
 * Each column is a cylinder, from the outermost on the left, with its two sides one above the other.
 * @param {Sectors} sectors
 */
export function sectorMap(sectors) {
  const { marks, perTrack } = sectors;
  const [rows, bad] = [2 * perTrack, badIn(sectors)];
  const paths = Object.entries(LOOKS).map(([letter, look]) => {
    const square = (/** @type {number} */ n) =>
      `M${Math.floor(n / rows)} ${n % rows}h.85v.85h-.85z`;
    const d = [...marks].map((mark, n) => (mark === letter ? square(n) : "")).join("");
    return svg("path", { d, class: look });
  });
  const words = t(bad ? "badSectors" : "allGood", { n: bad || marks.length, all: marks.length });
  const frame = { viewBox: `0 0 ${marks.length / rows} ${rows}`, preserveAspectRatio: "none" };
  const key = Object.values(LOOKS).map((look) => el(`span.key.${look}`, {}, t(`sectors.${look}`)));
  return el(
    "figure.sectors",
    {},
    svg("svg", { ...frame, "aria-hidden": "true" }, ...paths),
    el("figcaption", {}, el("strong", {}, words), key),
  );
}

/** @param {Floppy} floppy */
export function mapAndSongs({ sectors, songs, erased }) {
  const lines = songs?.map(({ number, title, damaged }) =>
    el("li", { value: number }, title, damaged && [" ", el("span.tag.warn", {}, t("onBadSector"))]),
  );
  const none = el("p.quiet", {}, t(songs ? "floppyHasNoSongs" : "floppyNotListed"));
  return [
    sectorMap(sectors),
    lines?.length ? el("ol.floppy-songs", {}, lines) : none,
    erased > 0 && el("p", {}, t("erasedOnFloppy", { n: erased })),
  ];
}
