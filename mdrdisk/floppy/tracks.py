"""A container that holds a disk track by track, where each sector says where it belongs."""

from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from mdrdisk.basics import sector_filler
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.floppy import mfm, unsupported
from mdrdisk.floppy.geometry import CYLINDERS, MOST_CYLINDERS, SECTOR
from mdrdisk.floppy.medium import Medium

_SAMPLE_STEP = 26
_MEDIA_OF_360K = b"\xfd\xff\xff"


@dataclass(frozen=True)
class _Place:
    side: int
    sector: mfm.Sector


class TrackMedium(Medium, ABC):
    """It learns the disk's shape from the tracks, and puts their sectors in order."""

    no_sector: str  # the code of the error for a file in which no track has a sector

    @abstractmethod
    def _identities_on(self, cylinder: int, side: int) -> list[tuple[int, ...]]:
        """The cylinder, head, number and size code of every sector on a track."""

    @abstractmethod
    def _sectors_on(self, cylinder: int, side: int) -> list[mfm.Sector]:
        """A track's sectors of 512 bytes, good or bad."""

    def _find_shape(self, cylinders: int, sides: int) -> None:
        """Set `per_track` and `size` for a file with this many tracks, or refuse its disk."""
        self._sides, self._cylinders = sides, cylinders
        self._decoded: dict[int, dict[int, _Place]] = {}
        self.per_track = self._count_sectors()
        cylinders = min(cylinders, MOST_CYLINDERS)
        self._refuse_other_disks()
        while cylinders > CYLINDERS and not self._cylinder(cylinders - 1):
            cylinders -= 1
        self.size = max(cylinders, CYLINDERS) * 2 * self.per_track * SECTOR

    def _survey(self, step: int) -> dict[tuple[int, int], list[tuple[int, ...]]]:
        """The sectors' IDs on each side of every so many cylinders."""
        places = ((c, side) for c in range(0, self._cylinders, step) for side in range(self._sides))
        return {place: ids for place in places if (ids := self._identities_on(*place))}

    @cached_property
    def _identities(self) -> dict[tuple[int, int], list[tuple[int, ...]]]:
        return self._survey(1)

    def _count_sectors(self) -> int:
        """The sectors to a track, by what most tracks hold. Any other shape is refused."""
        # A listing need not read the whole file where tracks from all over it are plainly ours.
        sample = self._survey(_SAMPLE_STEP)
        for usual in (9, 18):
            are_ours = all(
                sorted(ids) == [(*place, n + 1, mfm.SIZE_CODE) for n in range(usual)]
                for place, ids in sample.items()
            )
            if are_ours and len(sample) >= 6 and any(side for _, side in sample):
                return usual
        tracks = self._identities
        if not tracks:
            raise FormatError(self.no_sector)
        shapes = Counter(
            max((number, code) for _, _, number, code in ids) for ids in tracks.values()
        )
        highest, code = max(shapes, key=lambda shape: (shapes[shape], shape))
        sides = len({side for _, side in tracks}) if len(tracks) > 8 else self._sides
        # Damage only takes sectors away, so a few full tracks outweigh many short ones.
        for usual in (9, 18):
            if (
                highest <= usual
                and shapes[usual, mfm.SIZE_CODE]
                and (code, sides) == (mfm.SIZE_CODE, 2)
            ):
                return usual
        cylinders = 1 + max(cylinder for ids in tracks.values() for cylinder, *_ in ids)
        if cylinders != 77:  # which is the only other usual number
            cylinders = 40 if cylinders < 45 else CYLINDERS
        raise unsupported.disk(cylinders * sides * highest * (128 << (code & 7)))

    def _refuse_other_disks(self) -> None:
        """A 360K disk has a 720K disk's tracks, and only half as many."""
        size = CYLINDERS * 2 * self.per_track * SECTOR
        start = b"".join(
            place.sector.data if (place := self._place(n)) else bytes(SECTOR) for n in (0, 1)
        )
        stated = unsupported.declared_size(start)
        if not stated and start.startswith(_MEDIA_OF_360K, SECTOR):
            stated = size // 2
        if stated not in (0, 737_280, 1_474_560):
            raise unsupported.disk(stated)

    def strangers(self) -> list[str]:
        found: list[str] = []
        for (cylinder, _), ids in self._identities.items():
            for (claimed, head, number, code), copies in Counter(ids).items():
                in_place = claimed == cylinder < MOST_CYLINDERS and head < 2
                is_usual = 0 < number <= self.per_track and code == mfm.SIZE_CODE and copies == 1
                if not (in_place and is_usual):
                    found.append(Message("thing.sector", sector=number, track=cylinder))
        return found

    def _cylinder(self, cylinder: int) -> dict[int, _Place]:
        """Its sectors by their number on the disk, placed by their IDs."""
        if cylinder not in self._decoded:
            found: dict[int, _Place] = {}
            for side in (0, 1):
                for sector in self._sectors_on(cylinder, side):
                    if sector.cylinder != cylinder or sector.head > 1:
                        continue
                    index = (2 * cylinder + sector.head) * self.per_track + sector.number - 1
                    known = index in found and found[index].sector.good
                    if 0 < sector.number <= self.per_track and not known:
                        found[index] = _Place(side, sector)
            self._decoded[cylinder] = found
        return self._decoded[cylinder]

    def _place(self, index: int) -> _Place | None:
        return self._cylinder(index // (2 * self.per_track)).get(index)

    def _covering(self, start: int, end: int) -> range:
        return range(start // SECTOR, -(-min(end, self.size) // SECTOR))

    def read(self, start: int, end: int) -> bytes:
        places = map(self._place, self._covering(start, end))
        data = b"".join(place.sector.data if place else sector_filler.SECTOR for place in places)
        return data[start % SECTOR : start % SECTOR + end - start]

    def bad(self, start: int, end: int) -> list[int]:
        places = ((index, self._place(index)) for index in self._covering(start, end))
        return [index for index, place in places if not (place and place.sector.good)]
