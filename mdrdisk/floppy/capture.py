"""A capture of a real floppy. It is decoded once, and never changed."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from mdrdisk.basics.errors import FormatError
from mdrdisk.floppy import mfm
from mdrdisk.floppy.tracks import TrackMedium


class CapturedTrack(NamedTuple):
    identities: list[tuple[int, ...]]  # each sector's cylinder, head, number and size code
    sectors: list[mfm.Sector]  # those of 512 bytes


CapturedTracks = Mapping[tuple[int, int], CapturedTrack]
"""By the cylinder and the side that each was read from."""

_EMPTY = CapturedTrack([], [])


class Capture(TrackMedium):
    """It keeps only the sectors, so its file need not stay open."""

    no_sector = "capture-has-no-sector"
    is_read_only = True

    def __init__(self, container: str, tracks: CapturedTracks) -> None:
        self.container, self._tracks = container, tracks
        cylinders = 1 + max((cylinder for cylinder, _ in tracks), default=0)
        self._find_shape(cylinders, sides=2)
        self.data = self.read(0, self.size)

    def _identities_on(self, cylinder: int, side: int) -> list[tuple[int, ...]]:
        return self._tracks.get((cylinder, side), _EMPTY).identities

    def _sectors_on(self, cylinder: int, side: int) -> list[mfm.Sector]:
        return self._tracks.get((cylinder, side), _EMPTY).sectors

    def store(self, sectors: bytes, heal: Collection[int] = ()) -> bytes:
        raise FormatError("capture-read-only")
