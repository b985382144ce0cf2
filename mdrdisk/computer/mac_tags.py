"""A Mac may tag any new file. On FAT the tag is a file `._NAME`, which an instrument would list."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os.path import lexists
from pathlib import Path

PREFIX = "._"
SIGNATURE = b"\0\5\x16\7"


@contextmanager
def leaving_none(*paths: Path) -> Iterator[None]:
    """Remove the tags that these files gain within the block. Any that they had is the owner's."""
    tags = (path.parent / (PREFIX + path.name) for path in paths)
    absent = [tag for tag in tags if not lexists(tag)]
    try:
        yield
    finally:
        for tag in filter(lexists, absent):
            with suppress(OSError):
                with tag.open("rb") as file:
                    is_a_tag = file.read(len(SIGNATURE)) == SIGNATURE
                if is_a_tag:
                    tag.unlink()
