import os
from dataclasses import dataclass

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.changes import outputs
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import naming, whole_disks


@dataclass(frozen=True)
class DiskCopied(Result):
    image: str  # the copy


def require_fitting_name(name: str, image: bytes) -> None:
    """An emulator goes by the ending."""
    is_hfe, ending = image.startswith(b"HXC"), text.split_name(name)[1].lower()
    if not naming.has_image_extension(name) or (ending == ".hfe") != is_hfe:
        raise FormatError("wrong-ending", file=name, ending=".hfe" if is_hfe else ".img")


@operation
def copy_disk(
    image: Path, output: Path, *, force: bool = False, dry_run: bool = False
) -> DiskCopied:
    """Copy a disk to the byte, even one that cannot be read."""
    files, out = whole_disks.contents(name_of_path(image)), name_of_path(output)
    if whole_disks.ITSELF in files:
        require_fitting_name(out, data := files[whole_disks.ITSELF])
        outputs.write_file(out, data, "cpdisk", force=force, dry_run=dry_run)
    elif os.path.lexists(out):
        raise MdrError("disk-name-taken", file=out)
    else:
        copies = {path: outputs.OutputFile(data) for path, data in files.items()}
        outputs.write_folder(out, copies, "cpdisk", force=False, dry_run=dry_run)
    return DiskCopied(out)
