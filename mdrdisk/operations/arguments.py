"""Which of a command's words is the disk."""

import os
from collections.abc import Iterable
from io import IOBase

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError, UsageError
from mdrdisk.lookup import detection
from mdrdisk.sources import naming

Path = str | os.PathLike[str]


def name_of_path(path: object) -> str:
    """Bytes are refused, since they are more likely a song's contents than its name."""
    if isinstance(path, str | os.PathLike) and isinstance(name := os.fspath(path), str):
        return name
    raise UsageError("expected-path", type=type(path).__name__)


def names(paths: Path | Iterable[Path]) -> list[str]:
    if isinstance(
        paths, str | os.PathLike | bytes | bytearray | memoryview | IOBase
    ) or not isinstance(paths, Iterable):
        return [name_of_path(paths)]
    return list(map(name_of_path, paths))


def split_image(
    words: Iterable[str] | None,
    image: str | None,
    *,
    least: int = 0,
    most: int | None = None,
    usage: str = "expected-only-image",
) -> tuple[str, list[str]]:
    """The image, from -i, the first word or the surroundings; and the other words.

    `usage` is the code of the error for too few words, or too many.
    """
    rest = list(words or ())
    if image is None and rest:
        path, part = naming.split_part(rest[0])
        if part is not None and naming.is_disk(path, part):  # IMAGE:SONG, as other commands take it
            rest = [path, *(word.removeprefix(f"{path}:") for word in rest)]
        if naming.is_image(rest[0]) or len(rest) - 1 == most:
            image = rest.pop(0)
    if len(rest) < least or (most is not None and len(rest) > most):
        raise UsageError(usage)
    return only(image) if image else naming.usual_image(), rest


def split_file_or_image(words: list[str], image: str | None) -> tuple[str, list[str]]:
    """The same, for a command whose first word may also be a song's own file."""
    if image is None and words and os.path.isdir(words[0]) and not naming.is_image(words[0]):
        raise UsageError("expected-one-file")
    if image is None and words and _names_a_loose_file(words[0]):
        return only(words[0]), words[1:]
    return split_image(words, image)


def _names_a_loose_file(word: str) -> bool:
    """A name that no file here has may be that of a song on the only disk, if there is one."""
    first = songs([word])[0]
    if os.path.isfile(first):
        return not naming.is_image(first)
    if naming.split_part(word)[1] is not None or not detection.named(text.split_name(word)[1]):
        return False
    try:
        naming.usual_image()
    except MdrError:
        return True
    return False


def _means_a_read_only_disk(words: list[str]) -> bool:
    """Such a disk is refused, for taken as a source it would send the songs somewhere else."""
    first, *others = words
    if naming.has_capture_extension(first):
        return bool(others) and not any(map(naming.is_image, others))
    return bool(others) and first.lower().endswith(".imz")


def split_sources(words: list[str], image: str | None) -> tuple[str, list[str]]:
    """The disk that `add` writes, which may come first, last or not at all; and its sources."""
    if image is None:
        if _means_a_read_only_disk(words) or naming.is_writable_image(words[0]):
            image, words = words[0], words[1:]
        elif image := naming.image_named_last(words):
            words = words[:-1]
    if not words:
        raise UsageError("expected-song-to-add")
    return only(image) if image else naming.usual_image(may_create=True), words


def places_named(words: Iterable[str] | None, image: str | None) -> list[str]:
    return [*([naming.Chosen(image)] if image else []), *(words or ())] or [naming.usual_image()]


def songs(words: Iterable[str]) -> list[str]:
    """With wildcards expanded, also in the file's part of 'FILE:SONG'."""
    found = []
    for word in words:
        path, part = naming.split_part(word)
        found += [name if part is None else f"{name}:{part}" for name in naming.expand([path])]
    return found


def only(word: str) -> str:
    """The one file that a wildcard stands for, since Windows' shell leaves that to the command."""
    first, *others = songs([word])
    if others:
        raise MdrError("wildcard-matches-many", file=word, count=len(others) + 1)
    return first
