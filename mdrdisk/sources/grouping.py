"""Which files of one stem make one song."""

from collections.abc import Sequence

from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.formats.file_format import Role
from mdrdisk.lookup import detection
from mdrdisk.sources.addresses import Address, Addresses


def songs(group: Sequence[Address], kind: type[InstrumentDisk]) -> list[Addresses]:
    """Settings, one performance and their companions are one song. Any other file is its own."""
    if len(group) < 2:
        return [tuple(group)] if group else []
    known = {file: format for file in group if (format := detection.named(file.extension))}
    settings = [file for file, format in known.items() if format.role is Role.SETTINGS]
    own = [file for file, format in known.items() if format.takes_settings]
    if not settings and not own:
        return [(file,) for file in group]
    # A listing is a performance only for lack of any other.
    listings = [
        file for file in group if file not in known and detection.loosely_named(file.extension)
    ]
    foreign = [file for file, format in known.items() if format.role is Role.PERFORMANCE] + listings
    were_together = any(file.on_disk or file.listed for file in group)
    performance = (own or (foreign if kind.keeps_settings or were_together else []))[:1]
    companions = [file for file in group if file not in known and file not in listings]
    song = (*performance, *settings, *companions)
    return [song, *((file,) for file in group if file not in song)]
