"""Which image a command means, and wildcards for shells that do not expand them."""

import glob
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.computer import archives, files
from mdrdisk.disks import image_files, opening
from mdrdisk.floppy import containers, directory
from mdrdisk.lookup import detection
from mdrdisk.midi import smf

DEFAULT_IMAGE = "disk.img"


class Chosen(str):
    """A name that was given with -i, which makes any folder a disk."""


def has_image_extension(name: str) -> bool:
    return name.lower().endswith(containers.READ_EXTENSIONS)


def has_writable_extension(name: str) -> bool:
    """Whether it is named like an image that we write, and that an emulator reads."""
    return name.lower().endswith(containers.EXTENSIONS)


def has_capture_extension(name: str) -> bool:
    return name.lower().endswith(containers.CAPTURE_EXTENSIONS)


def is_image(name: str) -> bool:
    """Tell a disk by its extension or, for a file that exists, by its content."""
    if has_image_extension(name) or image_files.stick_slot(name) or archives.split(name):
        return True
    if os.path.isdir(name):
        return isinstance(name, Chosen) or opening.is_marked_folder(name)
    if archives.is_archive(name):
        with suppress(MdrError):
            return bool(image_files.images_in(name))
    with suppress(MdrError, ValueError), files.window(name) as file:
        head = file[0 : smf.HEAD]
        return containers.is_image(file) and not detection.sniff(head) and head[:2] != b"PK"
    return False


def is_disk(path: str, part: str | None) -> bool:
    """Naming a song in a folder makes it a disk."""
    return is_image(path) or (part is not None and os.path.isdir(path))


def is_writable_image(name: str) -> bool:
    """Whether `add` takes this for its disk. A folder, an archive or a capture is a source."""
    is_source = os.path.isdir(name) or archives.is_archive(name) or archives.split(name)
    return not (is_source or has_capture_extension(name)) and is_image(name)


def expand(patterns: Iterable[str]) -> list[str]:
    names = []
    for pattern in patterns:
        matches = []
        if not os.path.exists(pattern) and ("*" in pattern or "?" in pattern):
            matches = glob.glob(pattern.replace("[", "[[]"), recursive=True)
            matches = [name for name in matches if not directory.is_litter(os.path.basename(name))]
        names += sorted(matches, key=text.natural) or [pattern]
    return names


def usual_image(*, may_create: bool = False) -> str:
    if chosen := os.environ.get("MDRDISK_IMAGE"):
        return chosen
    found = [
        name
        for name in sorted(os.listdir(), key=text.natural)
        if has_image_extension(name) and not directory.is_litter(name) and os.path.isfile(name)
    ]
    writable = list(filter(has_writable_extension, found))
    found = writable if writable or may_create else found  # a capture is the last resort
    if len(found) > 1:
        raise MdrError("several-images", "advice.name-an-image", found=found)
    if not found and not may_create:
        raise NotFoundError("no-image-here", "advice.name-an-image")
    return found[0] if found else DEFAULT_IMAGE


def image_named_last(arguments: list[str]) -> str | None:
    """The disk in 'add song.mid disk.img', which has the order of cp."""
    images = [name for name in arguments if split_part(name)[1] is None and is_writable_image(name)]
    if len(arguments) < 2 or images != arguments[-1:] or image_files.stick_slot(images[0]):
        return None
    try:
        usual = usual_image()
    except MdrError:
        return images[0]
    if os.path.realpath(usual) == os.path.realpath(images[0]):
        return images[0]
    if os.environ.get("MDRDISK_IMAGE"):
        return None
    raise MdrError("which-image", image=images[0], usual=usual)


def split_part(name: str) -> tuple[str, str | None]:
    """'disk.img:3' to the file and the part. A drive letter's colon is no separator."""
    if not os.path.exists(name):
        for at, character in enumerate(name):
            is_drive = at == 1 and name[0].isalpha() and (os.name == "nt" or name[2:3] in "\\/")
            if character == ":" and not is_drive:
                path = name[:at]
                if (
                    os.path.exists(path)
                    or has_image_extension(path)
                    or image_files.stick_slot(path)
                ):
                    return path, name[at + 1 :]
    return name, None


def nearby(path: Path) -> str:
    """A path as short as it can be put from the current folder."""
    here = os.path.realpath(os.getcwd())
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
