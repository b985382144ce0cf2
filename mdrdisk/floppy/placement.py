"""Finding where files lie when the FAT cannot be trusted. `repair` and `recover` share this."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator
from enum import Enum, auto
from itertools import islice, takewhile
from typing import NamedTuple

from mdrdisk.floppy import audit
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.volume import Volume

Judge = Callable[[str, bytes], bool | None]
"""Given a name and contents: True if they prove whole, False if broken, None if it cannot tell."""

_BEST_LAST = (False, None, True)


class Basis(Enum):
    RECORDED = auto()  # a copy of the FAT says so, and nothing speaks against it
    PROVEN = auto()  # the contents parse
    SHARED = auto()  # the FAT says so, but gives some of the clusters to another file too
    GUESSED = auto()


class Placement(NamedTuple):
    clusters: list[int]
    basis: Basis
    resized: bool = False  # the file fills these clusters, whatever size its entry gives


class Rescue:
    """Hands out clusters to files, the surest claims first."""

    def __init__(self, volume: Volume, judge: Judge, starts: Container[int]) -> None:
        """No guess runs on into one of the clusters in `starts`, where other files begin."""
        self.volume, self._judge, self._starts = volume, judge, starts
        self.taken: set[int] = set()
        self._orphans: list[list[int]] = []

    def run(self, prefix: list[int], skipping: bool) -> Iterator[int]:
        """`prefix` and the clusters after it, up to or else around those that are taken."""
        yield from prefix
        own = set(prefix)
        for cluster in range(prefix[-1] + 1, self.volume.geometry.cluster_range.stop):
            if cluster in self.taken or cluster in own:
                if not skipping:
                    return
            elif cluster in self._starts:
                return
            else:
                yield cluster

    def guesses(self, entry: Entry) -> Iterator[list[int]]:
        """Ways to lay a file out. The first keeps as much of the FAT's word as can be true."""
        volume, needs, start = self.volume, self.volume.needs(entry), entry.cluster
        if start in self.taken or start not in volume.geometry.cluster_range:
            return
        chains = (volume.links(start, table).clusters[1:needs] for table in volume.tables)
        prefixes = [[start, *takewhile(self._is_open, chain)] for chain in chains]
        for prefix in (*sorted(prefixes, key=len, reverse=True), [start]):
            for skipping in (False, True):
                yield list(islice(self.run(prefix, skipping), needs))
            fitting = (rest for rest in self._orphans if len(prefix) + len(rest) == needs)
            yield from islice((prefix + r for r in fitting if self._fits(r, prefix)), 8)

    def _is_open(self, cluster: int) -> bool:
        return cluster not in self.taken and cluster not in self._starts

    def _fits(self, rest: list[int], prefix: list[int]) -> bool:
        return all(map(self._is_open, rest)) and set(rest).isdisjoint(prefix)

    def verdict(self, entry: Entry, clusters: list[int]) -> bool | None:
        data, damage = self.volume.gather(clusters, entry.size)
        return False if damage else self._judge(entry.name, data)

    def prove(self, entry: Entry) -> Placement | None:
        for clusters in dict.fromkeys(map(tuple, self.guesses(entry))):
            if self.verdict(entry, list(clusters)):
                return self.take(list(clusters), Basis.PROVEN)
        for table in self.volume.tables:  # perhaps the chain is right and the size is wrong
            chain = self.volume.links(entry.cluster, table)
            whole = entry._replace(size=len(chain.clusters) * self.volume.geometry.cluster_size)
            is_free = not chain.fault and self.taken.isdisjoint(chain.clusters)
            if is_free and whole.size != entry.size and self.verdict(whole, chain.clusters):
                return self.take(chain.clusters, Basis.PROVEN)._replace(resized=True)
        return None

    def layouts(self, start: int) -> list[list[int]]:
        """Ways to lay out a file of unknown size that has no entry."""
        chains = [self.volume.links(start, table) for table in self.volume.tables]
        found = [c.clusters for c in chains if not c.fault and self.taken.isdisjoint(c.clusters)]
        found += (list(self.run([start], skipping)) for skipping in (False, True))
        return list(map(list, dict.fromkeys(map(tuple, found))))

    def guess(self, entry: Entry) -> Placement:
        return self.take(next(self.guesses(entry), []), Basis.GUESSED)

    def take(self, clusters: list[int], basis: Basis) -> Placement:
        self.taken.update(clusters)
        return Placement(clusters, basis)

    def _recorded(self, entry: Entry) -> tuple[list[int] | None, bool | None]:
        """The chain of whichever FAT makes the file parse, and the verdict on it."""
        chains = (self.volume.follow(entry, table) for table in self.volume.tables)
        sound = dict.fromkeys(
            tuple(c.clusters[: self.volume.needs(entry)]) for c in chains if not c.fault
        )
        judged = [(list(clusters), self.verdict(entry, list(clusters))) for clusters in sound]
        return max(judged, key=lambda pair: _BEST_LAST.index(pair[1]), default=(None, False))

    def settle(self, entries: Iterable[Entry]) -> dict[Entry, Placement]:
        """Place files that the directory lists."""
        entries = list(entries)
        recorded = {
            e: self._recorded(e) if e.size else ([], None) for e in entries if not e.is_folder
        }
        placed: dict[Entry, Placement] = {}
        claims = Counter(cluster for clusters, _ in recorded.values() for cluster in clusters or ())
        for entry, (clusters, verdict) in sorted(recorded.items(), key=lambda item: not item[1][1]):
            if clusters is None or verdict is False or not self.taken.isdisjoint(clusters):
                continue
            if verdict or all(claims[cluster] == 1 for cluster in clusters):
                placed[entry] = self.take(clusters, Basis.RECORDED)
        for entry in entries:
            if entry.is_folder:
                chain = self.volume.chain(entry).clusters
                own = list(takewhile(lambda c: c not in self.taken and not claims[c], chain))
                placed[entry] = self.take(own, Basis.RECORDED)
        for table in self.volume.tables:
            self._orphans += audit.lost_chains(self.volume, table, self.taken)
        for entry in recorded:
            if entry not in placed and (placement := self.prove(entry)):
                placed[entry] = placement
        for entry, (clusters, _) in recorded.items():
            if entry not in placed and clusters is not None:
                alone = self.taken.isdisjoint(clusters) and all(claims[c] == 1 for c in clusters)
                placed[entry] = self.take(clusters, Basis.RECORDED if alone else Basis.SHARED)
        return {entry: placed.get(entry) or self.guess(entry) for entry in entries}
