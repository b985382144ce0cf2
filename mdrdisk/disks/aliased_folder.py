"""A folder in which a file answers to its catalogue's name for it, as it does on a floppy."""

from mdrdisk.basics import report, text
from mdrdisk.disks import health
from mdrdisk.disks.folder import Folder
from mdrdisk.floppy import directory, short_names
from mdrdisk.floppy.directory import Entry
from mdrdisk.formats.catalogue_aliases import Alias, Finder
from mdrdisk.lookup import detection, disk_kinds


def _has_alias(entry: Entry) -> bool:
    return entry.short != entry.name.upper()


class AliasedFolder(Folder):
    """Such a file's entry has the alias as its short name, and keeps its own as its long one."""

    def __init__(self, path: str) -> None:
        super().__init__(path)
        self._finder = Finder(())  # as the catalogues were when the folder was read
        self.has_titles_for_names = False

    def _scan(self, prefix: str) -> list[Entry]:
        entries = super()._scan(prefix)
        if not prefix:
            self._finder = self._finder_for(entries)
        found = self._aliases(self._finder, prefix, entries)
        self.has_titles_for_names |= any(alias.by_title for alias in found.values())
        return [self._known_as(e, found[e.name].name) if e.name in found else e for e in entries]

    def _known_as(self, entry: Entry, short: str) -> Entry:
        return entry._replace(raw=short_names.as_stored(short), short=short)

    def _finder_for(self, root: list[Entry]) -> Finder:
        names = disk_kinds.catalogue_names()
        songs = []
        for entry in (entry for entry in root if entry.short in names):
            songs += detection.listed_in(self.salvage(entry).data, text.split_name(entry.name)[1])
        return Finder(song for song in songs if not song.refusal)

    def _aliases(self, finder: Finder, prefix: str, entries: list[Entry]) -> dict[str, Alias]:
        files = {entry.name: entry for entry in entries if not entry.is_folder}

        def own_title(name: str) -> str:
            return health.condition(name, self.salvage(files[name]).data).title

        return finder.match(prefix, list(files), own_title)

    def rename(self, entry: Entry, raw: bytes) -> None:
        if _has_alias(entry):
            self._update(entry, raw=raw, short=directory.short_name(raw).upper())
        else:
            super().rename(entry, raw)

    def settle(self) -> None:
        """After an edit, a file that the catalogue would no longer find takes its short name."""
        while entry := self._stranded():
            super().rename(entry, entry.raw)
            report.note("renamed-for-catalogue", name=entry.name, short=entry.short)

    def _stranded(self) -> Entry | None:
        aliased = [entry for entry in self.files() if _has_alias(entry)]
        finder = self._finder_for(self.root.live if aliased else [])
        for prefix in dict.fromkeys(entry.folder for entry in aliased):
            found = self._aliases(finder, prefix, self._live(prefix))
            for entry in (entry for entry in aliased if entry.folder == prefix):
                if entry.name not in found or found[entry.name].name != entry.short:
                    return entry
        return None
