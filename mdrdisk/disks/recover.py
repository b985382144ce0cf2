"""Everything that can still be read from a disk, with or without its directory and FAT."""

from collections.abc import Iterator
from contextlib import suppress

from mdrdisk.basics import sector_filler, text
from mdrdisk.basics.errors import DamagedError
from mdrdisk.basics.messages import Message
from mdrdisk.disks import health, reuniting
from mdrdisk.disks.finds import Find
from mdrdisk.floppy import audit, directory, geometry
from mdrdisk.floppy.directory import Entry
from mdrdisk.floppy.placement import Basis, Placement, Rescue
from mdrdisk.floppy.volume import Volume
from mdrdisk.formats.song_file import CatalogueEntry
from mdrdisk.lookup import detection, disk_kinds


def recover(volume: Volume) -> list[Find]:
    geometry.require_no_other_system(volume.medium.read(0, geometry.HEAD_BYTES))
    search = _Search(volume)
    finds = list(search.finds())
    reuniting.pair_halves(finds)
    _add_titles(finds)
    reuniting.match_catalogue(finds)
    return finds


class _Search:
    def __init__(self, volume: Volume) -> None:
        self.volume = volume
        self.listed: list[Entry] = []
        self.deleted: list[Entry] = []
        with suppress(DamagedError):  # a directory beyond reading leaves the signatures
            self.listed = volume.entries()
            for _, listing in volume.folders():
                self.deleted += (*listing.stranded, *listing.deleted)
        self.deleted = self.deleted[: 2 * volume.geometry.root_entries]
        self.signatures = {
            cluster: extension
            for cluster in volume.geometry.cluster_range
            if (extension := health.extension_of(self._sector(cluster)))
        }
        starts = {*self.signatures, *(entry.cluster for entry in self.listed)}
        self.rescue = Rescue(volume, health.judge, starts)

    def _sector(self, cluster: int) -> bytes:
        start = self.volume.geometry.offset(cluster)
        return self.volume.medium.read(start, start + 512)

    def finds(self) -> Iterator[Find]:
        """Yield the listed files, and then the rest from the surest evidence to the weakest."""
        rescue = self.rescue
        for entry, placement in rescue.settle(self.listed).items():
            if not entry.is_folder and not directory.is_litter(entry.path):
                yield self._from_entry(entry, placement, "live")
        files = [e for e in self.deleted if e.size and not e.is_folder]
        files.sort(key=lambda entry: not self._fits_exactly(entry))
        for entry in files:
            suits = self.signatures.get(entry.cluster) == text.split_name(entry.short)[1].upper()
            if suits and (proven := rescue.prove(entry)):
                yield self._from_entry(entry, proven, "deleted")
        sizes = {entry.cluster: entry for entry in reversed(files)}
        for only_whole in (True, False):
            for cluster in self.signatures:
                if cluster not in rescue.taken and (only_whole or cluster not in sizes):
                    yield from self._carve(cluster, only_whole)
        for entry in files:
            if (placement := rescue.guess(entry)).clusters:
                yield self._from_entry(entry, placement, "deleted")
        for chain in audit.lost_chains(self.volume, self.volume.table, rescue.taken):
            data = self._gather(chain, None)[0]
            if data.strip(b"\0"):
                doubt = Message("damage.nameless-piece")
                yield Find(f"cluster {chain[0]}.CHK", "", data, "found", doubt, title="")

    def _gather(self, clusters: list[int], size: int | None) -> tuple[bytes, str]:
        """What a sector with a bad CRC held is mostly right, so it is kept."""
        return self.volume.gather(clusters, size, suspect=True)

    def _fits_exactly(self, entry: Entry) -> bool:
        """Of several deleted entries that start at one cluster, the last to use it has its size."""
        if sum(other.cluster == entry.cluster for other in self.deleted) < 2:
            return True
        data = self._gather(next(self.rescue.guesses(entry), []), entry.size)[0]
        found = health.condition(entry.short, data)
        return found.proven and entry.size in (found.end, found.padded)

    def _from_entry(self, entry: Entry, placement: Placement, origin: str) -> Find:
        data, damage = self._gather(placement.clusters, None if placement.resized else entry.size)
        found = health.condition(entry.short, data)
        data = data[: found.padded] if placement.resized else data
        doubt = {
            Basis.SHARED: Message("damage.shares-space"),
            Basis.GUESSED: Message("damage.unconfirmed-place"),
        }.get(placement.basis, "")
        name = _undeleted(entry) if entry.raw[0] == directory.DELETED else entry.name
        why_partial = damage or found.damage or doubt
        short = entry.short if entry.long_offsets else ""
        find = Find(name, entry.folder, data, origin, why_partial, found.title, short)
        if damage and not found.proven:
            self._bridge(find, placement.clusters, len(data))
        return find

    def _bridge(self, find: Find, clusters: list[int], size: int | None) -> None:
        """Take a song up again after its unreadable sectors, if its format can find the way."""
        data = self.volume.gather(clusters, size).data
        format = detection.named(text.split_name(find.name)[1])
        if not (format and (unreadable := sector_filler.lost_spans(data))):
            return
        if bridged := format.handler.bridged(data, unreadable):
            find.data, find.gaps = bridged
            find.title = health.condition(find.name, find.data).title or find.title
            gaps = sorted(bridged.gaps, key=lambda gap: gap.seconds)
            places = (Message("thing.gap", seconds=gap.seconds, offset=gap.offset) for gap in gaps)
            find.why_partial = Message("damage.bridged", gaps=places)

    def _carve(self, start: int, only_whole: bool) -> Iterator[Find]:
        rescue, name = self.rescue, f"cluster {start}{self.signatures[start]}"
        for clusters in rescue.layouts(start):
            everything, _ = self._gather(clusters, None)
            found = health.condition(name, everything)
            if only_whole and not found.proven:
                continue
            size = min(found.padded or len(everything), len(everything))
            data, damage = self._gather(clusters, size)
            if size == len(everything) < len(clusters) * self.volume.geometry.cluster_size:
                damage = Message("damage.image-ends")
            elif found.padded > size and self.volume.medium.size < self.volume.geometry.size:
                damage = Message("damage.image-may-end")
            if not found.end:
                data = data.rstrip(b"\0")
            own = clusters[: self.volume.geometry.clusters_for(len(data))]
            rescue.take(own, Basis.GUESSED)
            offset = self.volume.geometry.offset
            extent = range(offset(start), offset(max(own, default=start) + 1))
            doubt = "" if found.proven else Message("damage.unconfirmed-end")
            why_partial = damage or found.damage or doubt
            find = Find(name, "", data, "found", why_partial, found.title, extent=extent)
            if not found.proven:
                self._bridge(find, clusters, None)
            yield find
            return


def _undeleted(entry: Entry) -> str:
    """Deleting took its first letter, which an instrument's own names give away."""
    stems = (stem for kind in disk_kinds.makeable() for stem in (*kind.own_files, kind.song_stem))
    letters = (stem[0] for stem in stems if stem and entry.short[1:].startswith(stem[1:]))
    return next(letters, "_") + entry.name[1:]


def _add_titles(finds: list[Find]) -> None:
    """A catalogue's title beats the file's own, and settings share their performance's."""
    catalogued: dict[tuple[str, str], CatalogueEntry] = {}
    titles = {}
    for find in finds:
        extension = text.split_name(find.name)[1]
        format = detection.named(extension)
        if format and format.takes_settings:
            titles[_stem(find)] = find.title
        if format is None or find.folder:
            continue
        for song in detection.listed_in(find.data, extension):
            for name in song.files:
                catalogued.setdefault((find.origin, name.upper()), song)
    places = {song: n for n, (key, song) in enumerate(catalogued.items(), 1) if key[0] == "live"}
    for find in finds:
        named = (find.origin, (find.folder + (find.short or find.name)).upper())
        find.listed = catalogued.get(named) or catalogued.get(_stem(find))
        find.place = places.get(find.listed) if find.listed and find.origin == "live" else None
        listed_title = find.listed.title if find.listed else ""
        find.title = listed_title or find.title or titles.get(_stem(find), "")


def _stem(find: Find) -> tuple[str, str]:
    return find.origin, (find.folder + text.split_name(find.name)[0]).upper()
