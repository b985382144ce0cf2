"""The files that an unfinished change leaves in a folder. A listing must know them too."""

import re
from pathlib import Path

from mdrdisk.computer import files, saving

PLANNED, UNDER_WAY = "MDRDISK.JNL", "MDRDISK.GO"
TEMPORARY = re.compile(r"~MDR[0-9]{4}\.(NEW|OLD)")


def is_ours(name: str) -> bool:
    return name.upper() in (PLANNED, UNDER_WAY) or TEMPORARY.fullmatch(name.upper()) is not None


def is_unfinished(folder: str | Path) -> bool:
    return any(map(is_ours, files.names_in(folder)))


def has_leftovers(folder: str) -> bool:
    """Also of a command that was killed so early that it had changed nothing."""
    temporary = (name for name in files.names_in(folder) if name.endswith(saving.TEMPORARY))
    return is_unfinished(folder) or any(Path(folder, name).is_file() for name in temporary)
