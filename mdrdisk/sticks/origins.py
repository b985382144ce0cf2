"""Telling which of the songs that are offered today a ledger's source stands for.

A source is a path as it was given then: on another system, from another folder, or on the page.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property

_Steps = tuple[str, ...]


def _steps(path: str) -> _Steps:
    folded = unicodedata.normalize("NFC", path).casefold()
    return tuple(step for step in re.split(r"[\\/]", folded) if step not in ("", ".", ".."))


def _endings(steps: _Steps) -> list[_Steps]:
    """The longest comes first."""
    return [steps[start:] for start in range(len(steps))]


class Origins:
    def __init__(self, labels: Iterable[str]) -> None:
        self.labels = set(labels)

    @cached_property
    def _by_ending(self) -> dict[_Steps, list[str]]:
        found: dict[_Steps, list[str]] = {}
        for label in self.labels:
            for ending in _endings(_steps(label)):
                found.setdefault(ending, []).append(label)
        return found

    def of(self, source: str) -> str | None:
        """Return the one label that ends with the whole source, or that the source ends with.

        Two paths that only end alike, as those of two albums' `CD1/01.mid` do, are two songs.
        """
        if source in self.labels:
            return source
        steps = _steps(source)
        for ending in _endings(steps):
            if alike := self._by_ending.get(ending):
                whole = [label for label in alike if _steps(label) == ending]
                fitting = whole or (alike if ending == steps else [])
                return fitting[0] if len(fitting) == 1 else None
        return None
