"""Where a new disk goes: under a free name, which on a stick is the one that its layout gives."""

import os
import re
import tempfile
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from mdrdisk.basics import text
from mdrdisk.operations.drives import survey
from mdrdisk.operations.pack import put
from mdrdisk.operations.result import Result
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk, ServedFolder

R = TypeVar("R", bound=Result)


def made(
    folder: ServedFolder, stem: str, ending: str, make: Callable[[str], R]
) -> tuple[R, ServedDisk]:
    """`make` is given a path, and may leave nothing there."""
    if folder.key:
        folder.require_no_way_out(folder.root)
    if not (folder.key and ending and survey(folder.root).emulator not in (None, "gotek")):
        path = folder.free_path(stem, ending)
        return make(path), ServedDisk(folder, path)
    with tempfile.TemporaryDirectory(dir=places().scratch) as scratch:
        image = os.path.join(scratch, text.file_name(re.sub("^[0-9]{4} ", "", stem) + ending))
        result = make(image)
        if not os.path.exists(image):
            return result, ServedDisk(folder, image)
        done = put(image, folder.root, mine=True)
    twins = (n.values["name"] for n in done.coded_notes if n.code == "disk-on-stick-already")
    name = done.disks[0].name if done.disks else next(twins)
    notes = (*result.coded_notes, *(n for n in done.coded_notes if n.file != image))
    return replace(result, coded_notes=notes), ServedDisk(folder, os.path.join(folder.root, name))
