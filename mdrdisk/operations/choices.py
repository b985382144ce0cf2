"""What a face can offer for `--for`."""

from typing import NamedTuple

import mdrdisk.instruments  # noqa: F401  (which registers them)
from mdrdisk.disks import registry


class Kind(NamedTuple):
    kind: str
    name: str
    sizes: tuple[str, ...]


def kinds() -> list[Kind]:
    return [Kind(kind.kind, kind.name, kind.sizes) for kind in registry.kinds()]


def pianos() -> list[str]:
    return registry.piano_models()
