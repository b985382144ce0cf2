"""Getting the system to let go of a floppy, so that it can be written sector by sector."""

import shlex
from contextlib import suppress

from mdrdisk.basics.errors import MdrError
from mdrdisk.removable import listing
from mdrdisk.removable.drive import output_of


def require_whole_drive(device: str) -> list[str]:
    """Refuse the system's own drive, and a partition. Return the folders where it is mounted."""
    if (folders := listing.system.opened_at(device)) is None:
        raise MdrError("never-written")
    return folders


def release(device: str) -> None:
    """Unmount the floppy, or say how to."""
    for folder in require_whole_drive(device):
        commands = listing.system.unmounting(device, folder)
        for command in commands:
            with suppress(MdrError):
                output_of(*command)
                break
        else:
            raise MdrError("floppy-mounted", folder=folder, command=shlex.join(commands[0]))
