// Moving, renaming and removing the songs of the disk in view.
import { announce, focusOnWayBack } from "./announcing.js";
import { aimAt, lastNumber, titleOf } from "./open-disk.js";
import { action, aheadOf } from "./queue.js";
import { t } from "./words.js";

/** @import { Disk, Song } from "./types.js" */

/** @param {Song[]} songs */
export const called = (songs) =>
  songs.length > 1 ? t("songs", { n: songs.length }) : t("quoted", { name: titleOf(songs[0]) });

/**
 * How a request names some songs.
 * @param {Disk} disk
 * @param {Song[]} songs
 */
export function aimAtSongs(disk, songs) {
  return { ...aimAt(disk), songs: songs.map(({ id }) => id).join(","), title: called(songs) };
}

/** It takes `aimAtSongs` and one of `by`, `onto` and `to`. */
export const move = action("move", {
  done(answer, values) {
    const first = answer.disk?.songs.find(({ id }) => values.songs.includes(id));
    const words = t("moved", { songs: values.title, number: first?.number ?? 0 });
    announce(answer.hasMoved && words, answer, values);
  },
});

const queueRename = action("rename", {
  done(answer, values) {
    const title = answer.disk?.songs.find(({ id }) => id === values.song)?.title ?? values.title;
    announce(t("renamed", { old: values.old, title }), answer, values);
  },
});

/**
 * @param {Disk} disk
 * @param {Song} song
 * @param {string} title
 */
export const rename = (disk, song, title) =>
  queueRename({ ...aimAt(disk), song: song.id, title, old: titleOf(song) });

const queueRemove = action("remove", {
  async done(answer, values) {
    const hadFocus = document.activeElement?.closest(".leaving, .selection");
    await announce(t("removed", { songs: values.title }), answer, values);
    if (hadFocus) focusOnWayBack();
  },
});

/**
 * @param {Disk} disk
 * @param {Song[]} songs
 */
export function remove(disk, songs) {
  const staying = songs.filter(({ id }) => !waitingFor(disk, id).includes("remove"));
  if (staying.length) queueRemove(aimAtSongs(disk, staying));
}

/** @param {Disk} disk */
const waitingOn = ({ name, seen }) => aheadOf({ disk: name, seen });

/**
 * The requests that are waiting to change a song.
 * @param {Disk} disk
 * @param {string} id
 */
export function waitingFor(disk, id) {
  const own = waitingOn(disk).filter(({ values }) => (values.song ?? values.songs)?.includes(id));
  return own.map(({ request }) => request);
}

/**
 * The disk with the titles and the single steps that are still waiting their turn. So a typed title
 * does not flick back, and a held key can be let go when the song is seen to arrive.
 * @param {Disk} disk
 * @returns {Disk}
 */
export function asExpected(disk) {
  const songs = disk.songs.map((song) => ({ ...song }));
  for (const { request, values } of waitingOn(disk)) {
    const song = songs.find(({ id }) => id === (values.song ?? values.songs));
    if (song && request === "rename") song.title = values.title;
    const number = song && values.by ? song.number + Number(values.by) : 0;
    if (!song || number < 1 || number > lastNumber(disk)) continue;
    for (const other of songs) if (other.number === number) other.number = song.number;
    song.number = number;
  }
  return { ...disk, songs: songs.sort((a, b) => a.number - b.number) };
}
