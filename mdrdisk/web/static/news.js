// Who has to know that a disk has changed.

/** @import { Disk } from "./types.js" */

/** @type {((disk: Disk) => void)[]} */
const listeners = [];
/** @type {Map<string, Disk>} */
const latest = new Map();

/** @param {(disk: Disk) => void} listener it is shown each disk as it is after a change */
export function whenChanged(listener) {
  listeners.push(listener);
}

/** @param {Disk} disk an answer that a later one has overtaken gives way to that */
export function publish(disk) {
  const other = latest.get(disk.name);
  const newest = other && other.serial > disk.serial ? other : disk;
  latest.set(disk.name, newest);
  for (const listener of listeners) listener(newest);
}
