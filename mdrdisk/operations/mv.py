from dataclasses import dataclass

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.contracts.song import describe
from mdrdisk.disks import edits, opening, selection
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class Moved(Result):
    song: str  # as it was called before
    number: int


@operation
def mv(
    image: Path,
    song: selection.Selector,
    number: int | str,
    *,
    version: str | None = None,
    dry_run: bool = False,
) -> Moved:
    """Give a song another number."""
    if (place := user_input.whole(number)) is None:
        raise UsageError("expected-song-number", typed=number)
    with opening.for_writing(
        name_of_path(image), version=version, dry_run=dry_run
    ).saving() as disk:
        before = selection.select_song(disk, song)
        edits.move(disk, before, place)
        return Moved(describe(before), place)
