"""One disk as the page shows it, with the steps that its Undo and Redo would take."""

from contextlib import suppress
from pathlib import Path

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError
from mdrdisk.operations import browse
from mdrdisk.operations.result import Result
from mdrdisk.operations.undo import NextStep, history
from mdrdisk.web import shapes
from mdrdisk.web.answers import said, told
from mdrdisk.web.served_folder import ServedDisk, ServedFolder


def _step(step: NextStep | None, folder: ServedFolder) -> shapes.StepJson | None:
    """One that also changed files elsewhere is not the page's to take."""
    if step is None or not all(map(folder.may_change, step.files)):
        return None
    return {
        "id": repr(step.time),
        "verb": step.action.replace("add --", "", 1).partition(" ")[0].rstrip(","),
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


def state_of(served: ServedDisk) -> shapes.DiskJson:
    found = browse.examine(served.path)
    disk = found.disk
    songs: list[shapes.SongJson] = [
        {
            "number": row.song.number,
            "title": text.printable(row.song.title),
            "file": row.song.files[0],
            "bytes": row.song.size,
            "standard": row.columns.get("XG/GM", ""),
            "seconds": row.seconds,
            "damage": said(row.damage),
            "protected": row.song.protected,
            "settings": row.song.number in found.with_settings,
            "performance": row.song.number in found.with_performance,
        }
        for row in disk.rows
    ]
    return {
        **outline_of(served),
        "version": found.version,
        "instrument": disk.instrument,
        "model": found.model or "",
        "size": disk.size,
        "capacity": disk.capacity,
        "counted": disk.counted,
        "remarks": list(map(said, disk.remarks)),
        "slots": found.has_slots,
        "free": disk.free_bytes,
        "total": found.total_bytes,
        "songs": songs,
        "others": list(disk.other_files),
        "problems": [
            {"code": each.code, "message": said(each.message), "repairable": each.repairable}
            for each in found.problems
        ],
    }


def changed(result: Result, disk: ServedDisk) -> shapes.ChangedJson:
    """With the disk's songs, if it is still there and can be read."""
    state = None
    with suppress(MdrError):
        state = state_of(disk)
    return {**told(result), "disk": state, "outline": outline_of(disk), "done": []}
