import os
from pathlib import Path as FilePath

from mdrdisk.basics import report, text, user_input
from mdrdisk.basics.errors import FormatError, MdrError, NotFoundError, UsageError, about
from mdrdisk.changes import outputs
from mdrdisk.computer import saving
from mdrdisk.devices import choosing, greaseweazle, raw, rereading
from mdrdisk.devices.floppy_drive import Advance
from mdrdisk.disks import weak_reads
from mdrdisk.floppy import containers, reads
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.copies import Copied, copied
from mdrdisk.operations.result import Progress, operation, staying_here

RETRIES = 3


@operation
def read(
    device: Path,
    output: Path,
    *,
    size: str | None = None,
    retries: int | str = RETRIES,
    merge: bool = False,
    force: bool = False,
    progress: Progress | None = None,
) -> Copied:
    """Copy a floppy in a drive to an image. Sectors that stay unreadable are marked.

    With `merge` the image exists already, and gains the sectors that it lacks.
    """
    name, out = name_of_path(device), name_of_path(output)
    size = size and user_input.size(size)
    retries = user_input.number(retries, "expected.retries", 0, 100)
    if merge and force:
        raise UsageError("merge-or-force")
    _require_own_file(name, out)
    if merge:
        return _read_again(name, out, size or None, retries, staying_here(progress))
    _require_a_new_file(out, force)
    with choosing.to_read(name) as drive:
        copy = drive.copy(size or None, retries, staying_here(progress))
    image = containers.wrap(copy.sectors, copy.geometry, text.split_name(out)[1], copy.bad)
    outputs.write_file(out, image, "read", force=force, dry_run=False)
    return copied(out, copy)


def _read_again(device: str, out: str, size: str | None, retries: int, advance: Advance) -> Copied:
    with weak_reads.to_fill(out) as image:
        old = image.copy
        if size not in (None, old.geometry.name):
            raise FormatError("image-has-other-size", file=out, size=old.geometry.name)
        if not image.as_read.bad:
            report.note("image-lacks-nothing", name=out)
            return copied(out, old)
        with choosing.to_read(device) as drive:
            gained, disagreeing = rereading.reread(drive, image.as_read, out, retries, advance)
        image.fill(gained)
    listing = (number for number in reads.root_sectors(old.geometry) if number in gained)
    if any(old.good.get(number, gained[number]) != gained[number] for number in listing):
        report.note("listing-written-over", name=out)
    new = old._replace(good={**gained, **old.good})
    return copied(out, new, old, disagreeing)


def _require_own_file(device: str, out: str) -> None:
    """Check the output before the floppy is touched, since a worn one should be read only once."""
    saving.require_ordinary_name(FilePath(out))
    if raw.is_windows_device(out) or (os.path.exists(out) and not os.path.isfile(out)):
        raise MdrError("output-not-a-file", file=out)
    if raw.is_windows_device(device):
        home = os.path.splitdrive(os.path.abspath(out))[0]
        if raw.device_path(home) == raw.device_path(device).upper():
            raise MdrError("output-on-source", file=out)
    elif not greaseweazle.is_named(device) and os.path.realpath(out) == os.path.realpath(device):
        raise MdrError("output-is-source", file=out)


def _require_a_new_file(out: str, force: bool) -> None:
    with about(out):
        containers.require_writable(out)
        if not FilePath(out).parent.is_dir():
            raise NotFoundError("folder-absent")
        saving.require_new(FilePath(out), force)
        saving.require_writable(FilePath(out))
