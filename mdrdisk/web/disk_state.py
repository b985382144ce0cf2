"""One disk as the page shows it, with the steps that its Undo and Redo would take."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.operations.browse import Examined
from mdrdisk.operations.result import Result
from mdrdisk.operations.undo import NextStep, history
from mdrdisk.web import known_disks, shapes
from mdrdisk.web.answers import said, told
from mdrdisk.web.known_disks import KnownDisk
from mdrdisk.web.roster import Hints, Roster
from mdrdisk.web.served_folder import ServedDisk, ServedFolder

_SECONDS_TO_WAIT = 0.3
_serials = count(1)  # by which the page knows an answer that another has overtaken
_latest: dict[KnownDisk, shapes.DiskJson] = {}


def _step(step: NextStep | None, folder: ServedFolder) -> shapes.StepJson | None:
    """One that also changed files elsewhere is not the page's to take."""
    if step is None or not all(map(folder.may_change, step.files)):
        return None
    return {
        "id": repr(step.time),
        "verb": re.sub("^(add|rename|pack) --", "", step.action).partition(" ")[0].rstrip(","),
        "names": list(map(text.printable, step.names)),
    }


def _is_a_namesakes(step: NextStep, disk: ServedDisk) -> bool:
    """A deleted disk that had this one's name is offered among the deleted disks."""
    return step.action == "rmdisk" and not Path(step.files[0]).is_relative_to(disk.path)


def steps_of(disk: ServedDisk) -> shapes.StepsJson:
    """A newer change ends the chance to redo, as in any program."""
    with suppress(MdrError):
        steps = history(disk.path)
        redo = None if steps.redo and steps.redo.is_overtaken else steps.redo
        undo = None if steps.undo and _is_a_namesakes(steps.undo, disk) else steps.undo
        return {"undo": _step(undo, disk.folder), "redo": _step(redo, disk.folder)}
    return {"undo": None, "redo": None}


def outline_of(disk: ServedDisk) -> shapes.OutlineJson:
    stays = disk.path == disk.folder.place
    return {"name": disk.name, "label": disk.label, "steps": steps_of(disk), "stays": stays}


def _songs(found: Examined, roster: Roster) -> Iterator[shapes.SongJson]:
    for row, (key, mark) in zip(found.disk.rows, roster.songs.items(), strict=True):
        yield {
            "id": key,
            "digest": mark.digest,
            "number": row.song.number,
            "title": text.printable(row.song.title),
            "file": text.printable(row.song.files[0]),
            "bytes": row.song.size,
            "standard": row.columns.get("XG/GM", ""),
            "seconds": row.seconds,
            "damage": said(row.damage),
            "protected": row.song.protected,
            "settings": row.song.number in found.with_settings,
            "performance": row.song.number in found.with_performance,
        }


def sectors_of(marks: str, per_track: int) -> shapes.SectorsJson:
    return {"marks": marks, "perTrack": per_track}


def state_of(known: KnownDisk, found: Examined) -> shapes.DiskJson:
    """`found` is what the last look at the disk gave."""
    disk = found.disk
    _latest[known] = {
        **outline_of(known.served),
        "serial": next(_serials),
        "version": found.version,
        "seen": known.seen,
        "instrument": disk.instrument,
        "model": found.model or "",
        "size": disk.size,
        "capacity": disk.capacity,
        "counted": disk.counted,
        "album": text.printable(disk.album or ""),
        "takesAlbum": found.takes_album,
        "isCapture": found.is_capture,
        "remarks": list(map(said, disk.remarks)),
        "slots": found.has_slots,
        "free": disk.free_bytes,
        "total": found.total_bytes,
        "songs": list(_songs(found, known.roster)),
        "others": list(disk.other_files),
        "problems": [
            {"code": each.code, "message": said(each.message), "repairable": each.repairable}
            for each in found.problems
        ],
        "sectors": sectors_of(*found.sectors) if found.sectors else None,
        "additions": known.additions.shown(known.roster),
    }
    return _latest[known]


def as_now(known: KnownDisk) -> shapes.DiskJson:
    """While a long action has its turn, the disk is still as it was last shown."""
    if not known.lock.acquire(timeout=_SECONDS_TO_WAIT if known in _latest else -1):
        return _latest[known]
    try:
        return state_of(known, known.look())
    finally:
        known.lock.release()


def changed(words: shapes.ToldJson, known: KnownDisk, found: Examined | None) -> shapes.ChangedJson:
    state = state_of(known, found) if found else None
    return {**words, "disk": state, "outline": state or outline_of(known.served), "done": []}


def after(result: Result, known: KnownDisk, hints: Hints | None = None) -> shapes.ChangedJson:
    """Answer one of the page's own changes, with the disk if it is still there and can be read."""
    found = None
    with known.lock:
        with suppress(MdrError):
            found = known.look(hints or Hints())
        return changed(told(result), known, found)


def made(result: Result, disk: ServedDisk) -> shapes.ChangedJson:
    """Answer the making of a disk. It is not the one that had its name before."""
    known = known_disks.known(disk)
    with known.lock:
        known.set_aside()
        return after(result, known)
