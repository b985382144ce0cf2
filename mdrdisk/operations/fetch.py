"""A song or a disk as bytes, for a face that hands it to the user itself."""

import os
from dataclasses import dataclass

from mdrdisk.basics import text
from mdrdisk.basics.errors import DamagedError, NotFoundError
from mdrdisk.disks import opening, selection
from mdrdisk.disks.song import require_open
from mdrdisk.formats import conversion, detection
from mdrdisk.operations import listen
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import extracting, naming, reading, whole_disks


@dataclass(frozen=True)
class Fetched(Result):
    files: dict[str, bytes]  # named by the song's title


@operation
def fetch(image: str, number: int, extension: str = "", model: str | None = None) -> Fetched:
    """As it is stored, or as a '.mid' that any player can use, or as a '.wav' of `model`."""
    disk = opening.for_reading(image)
    require_open(selection.select_song(disk, number))
    outputs = extracting.from_disk(disk, selection.select(disk, number), titles=True)
    if not outputs:
        raise NotFoundError("song-file-gone", file=image, number=number)
    source, stem = f"{image}:{number}", text.split_name(outputs[0].path.name)[0]
    if extension == ".wav":
        return Fetched({stem + extension: listen.listen(source, model).wav})
    if extension:
        file = reading.load(source)
        options = conversion.Options(gm=detection.identify(file).needs_gm)
        return Fetched({stem + extension: conversion.convert(file, extension, options)})
    if damaged := [output for output in outputs if output.damage]:
        raise DamagedError(
            "download-damaged", file=image, path=damaged[0].path, damage=damaged[0].damage
        )
    return Fetched({output.path.name: output.data or b"" for output in outputs})


@operation
def fetch_disk(image: str) -> Fetched:
    """What `cpdisk` would write: an image under a name of its own, or a folder's files."""
    files, name = whole_disks.contents(image), text.file_name(os.path.basename(image))
    if whole_disks.ITSELF in files:
        name += "" if naming.has_image_extension(name) else ".img"
        return Fetched({name: files[whole_disks.ITSELF]})
    return Fetched({f"{name}/{path.as_posix()}": data for path, data in files.items()})
