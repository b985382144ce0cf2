"""The files that an unfinished change leaves in a folder. A listing must know them too."""

import os
import re
from contextlib import suppress
from pathlib import Path

from mdrdisk.storage import saving

PLANNED, UNDER_WAY = "MDRDISK.JNL", "MDRDISK.GO"
TEMPORARY = re.compile(r"~MDR[0-9]{4}\.(NEW|OLD)")


def is_ours(name: str) -> bool:
    return name.upper() in (PLANNED, UNDER_WAY) or TEMPORARY.fullmatch(name.upper()) is not None


def is_unfinished(folder: str | Path) -> bool:
    with suppress(OSError, ValueError):
        return any(map(is_ours, os.listdir(folder)))
    return False


def has_leftovers(folder: str) -> bool:
    """Also of a command that was killed so early that it had changed nothing."""
    with suppress(OSError, ValueError):
        return any(
            is_ours(name) or (name.endswith(saving.TEMPORARY) and Path(folder, name).is_file())
            for name in os.listdir(folder)
        )
    return False
