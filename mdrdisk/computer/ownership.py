"""What a command makes under `sudo` belongs to the user who typed it.

`read` and `write` need root for the drive alone. Their history goes into the user's own state
folder, and if root owned that, the user's own commands would be shut out of it.
"""

import os
import sys
from contextlib import suppress
from pathlib import Path

from mdrdisk.computer import mac_tags


def users_home() -> Path | None:
    """The home of whoever typed `sudo`, if that has replaced it with root's, as Linux's does."""
    if sys.platform != "win32" and "SUDO_UID" in os.environ and os.geteuid() == 0:
        import pwd

        with suppress(ValueError, KeyError):
            user, root = pwd.getpwuid(int(os.environ["SUDO_UID"])), pwd.getpwuid(0)
            if user.pw_uid and os.path.expanduser("~") == root.pw_dir:
                return Path(user.pw_dir) if os.path.isdir(user.pw_dir) else None
    return None


def hand_over(path: Path) -> None:
    """For something that has just been made. What lies in root's own home stays root's."""
    if sys.platform != "win32" and "SUDO_UID" in os.environ and os.geteuid() == 0:
        with suppress(OSError, ValueError, KeyError):  # FAT has no owners
            user, group = int(os.environ["SUDO_UID"]), int(os.environ["SUDO_GID"])
            if not path.resolve().is_relative_to(os.path.realpath(os.path.expanduser("~root"))):
                os.lchown(path, user, group)


def make_folder(path: Path) -> None:
    """With any folders that are missing above it."""
    if not path.is_dir():
        new = [folder for folder in (path, *path.parents) if not os.path.lexists(folder)]
        with mac_tags.leaving_none(*new):
            path.mkdir(parents=True, exist_ok=True)
        for folder in new:
            hand_over(folder)
