"""What a face can offer for `--for` and `--mute`, and which files are disks."""

from typing import NamedTuple

from mdrdisk.contracts.store import FOLDER
from mdrdisk.floppy import containers
from mdrdisk.lookup import disk_kinds, model_names
from mdrdisk.midi.adjusting import adjustments

PARTS = adjustments.PARTS  # that can be muted
IMAGE_ENDINGS = containers.READ_EXTENSIONS


class KindChoice(NamedTuple):
    kind: str
    name: str
    is_folder: bool  # its songs are kept in a folder, and need no emulator


def kinds() -> list[KindChoice]:
    return [
        KindChoice(kind.kind, kind.name, FOLDER in kind.sizes) for kind in disk_kinds.makeable()
    ]


def is_folder(kind: str | None) -> bool:
    """`kind` may name a model too."""
    if kind and (model := model_names.find(kind)):
        kind = next(iter(model.kinds.value), None)
    return any(each.kind == kind and each.is_folder for each in kinds())


def model_called(words: str) -> str:
    """Return the model that has just this name, however it was typed, or nothing."""
    return model.name if (model := model_names.find(words)) else ""
