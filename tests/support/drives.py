"""A stand-in for the system's list of drives, in which folders are sticks.

The list is a file, so that a test can plug a stick into a server that is running.
"""

import json
import os
import time
from pathlib import Path

from mdrdisk.removable import listing
from mdrdisk.removable.drive import RemovableDrive

LIST = Path("drives.json")
PROGRAM = (
    "-c",
    f"import sys; sys.path.append({str(Path(__file__).resolve().parents[2])!r})\n"
    "from tests.support import drives; drives.stand_in()\n"
    "from mdrdisk.cli import main; main()",
)


def _stored():
    return json.loads(LIST.read_bytes()) if LIST.exists() else {}


def _store(drives):
    LIST.with_suffix(".new").write_text(json.dumps(drives))
    while True:
        try:
            return LIST.with_suffix(".new").replace(LIST)
        except PermissionError:  # on Windows, while the server reads it
            time.sleep(0.01)


def plug_in(home, **facts):
    """`home` is the folder that stands for the stick, and its label unless a `name` is given."""
    away = Path(f"{home}.away")
    away.rename(home) if away.exists() else Path(home).mkdir(exist_ok=True)
    usual = {"device": f"/dev/{home}", "name": home, "folder": os.path.realpath(home)}
    room = {"filesystem": "FAT", "size": 8 << 30, "free": 7 << 30}
    _store(_stored() | {home: usual | room | facts})
    return Path(home)


def pull_out(home):
    Path(home).rename(f"{home}.away")
    _store({name: drive for name, drive in _stored().items() if name != home})


def _attached():
    while True:
        try:
            return [RemovableDrive(**facts) for facts in _stored().values()]
        except PermissionError:  # on Windows, while the test replaces it
            time.sleep(0.01)


def _measured(drive):
    """A drive named SLOW never answers this, nor anything else."""
    while drive.name == "SLOW":
        time.sleep(1)
    return drive


def _is_top(folder):
    while os.path.basename(folder) == "SLOW":
        time.sleep(1)
    return os.path.isdir(folder) and any(drive.folder == folder for drive in _attached())


def stand_in(patch=setattr):
    patch(listing.system, "attached", _attached)
    patch(listing.system, "measured", _measured)
    patch(listing, "is_top", _is_top)
