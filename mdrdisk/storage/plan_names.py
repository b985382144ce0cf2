"""The files that an unfinished change leaves in a folder. A listing must know them too."""

import os
import re
from contextlib import suppress
from pathlib import Path

PLANNED, UNDER_WAY = "MDRDISK.JNL", "MDRDISK.GO"
TEMPORARY = re.compile(r"~MDR[0-9]{4}\.(NEW|OLD)")


def is_ours(name: str) -> bool:
    return name.upper() in (PLANNED, UNDER_WAY) or TEMPORARY.fullmatch(name.upper()) is not None


def is_unfinished(folder: str | Path) -> bool:
    with suppress(OSError, ValueError):
        return any(map(is_ours, os.listdir(folder)))
    return False
