import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Unpack

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import DamagedError, FormatError, MdrError, NotFoundError, UsageError
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.changes import outputs
from mdrdisk.contracts.request import Request
from mdrdisk.delivery import extracting, writing
from mdrdisk.floppy import gotek
from mdrdisk.formats.file_format import SMF, Role
from mdrdisk.lookup import detection
from mdrdisk.operations import arguments, converting, sheets
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.converting import Made, Recording
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import options, settling
from mdrdisk.pipeline.options import ConvertOptions as ConvertOptions
from mdrdisk.sources import disk_search, naming, reading


@dataclass(frozen=True)
class Converted(Result):
    written: tuple[str, ...]
    damaged: tuple[DamagedError, ...] = ()  # what could be read of these was written
    failures: tuple[MdrError, ...] = ()  # of several sources, those that gave nothing


@operation
@spelled_out
def convert(
    source: Path,
    output: Path,
    *,
    soundfont: Path | None = None,
    force: bool = False,
    dry_run: bool = False,
    **given: Unpack[ConvertOptions],
) -> Converted:
    """Convert a song, a pattern or an image to the format that the output's extension names."""
    out, names = name_of_path(output), arguments.songs([name_of_path(source)])
    request = _settled(options.read(**given), out)
    if soundfont and not _is_sound(out):
        raise UsageError("soundfont-option")
    if len(names) > 1 and not _is_pattern(out):
        example = "*" + text.split_name(out)[1]
        raise FormatError("one-output-for-many", file=source, count=len(names), example=example)
    if not _is_sound(out):
        return _Conversion(names, out, request, None, force, dry_run).run()
    from mdrdisk.operations.listen import recorder  # the others start quicker without it

    with recorder(name_of_path(soundfont) if soundfont else None, request) as record:
        return _Conversion(names, out, request, record, force, dry_run).run()


def _settled(asked: Request, out: str) -> Request:
    """The owner's model stands in only for a song that it could play."""
    extension = text.split_name(out)[1]
    format = detection.named(extension) or detection.loosely_named(extension)
    if not (_is_sound(out) or (format and format.role is Role.PERFORMANCE)):
        asked = replace(asked, owned=())
        if asked.adjustments and not naming.has_image_extension(out):
            raise FormatError("not-editable", file=out)
    if extension in sheets.EXTENSIONS and (asked.gm or asked.smf0 or asked.model or asked.as_is):
        raise UsageError("sheet-takes-no-options")
    request = settling.for_no_disk(asked, None if format is SMF else format)
    # Channel 1 is the usual one, so a caller may pass it whatever the model is.
    if request.tune is not None or request.tone or request.channel not in (None, 1):
        settling.require_piano(request, [] if request.gm else [request.model])
    return request


@dataclass(frozen=True)
class _Conversion:
    names: list[str]
    out: str
    request: Request
    record: Recording | None
    force: bool
    dry_run: bool

    def run(self) -> Converted:
        """Split a dump into its disks, convert many sources by a pattern, or convert one."""
        name, out = self.names[0], self.out
        is_dump = disk_search.is_dump(name) or _is_dump_of_one(name, out)
        is_file_pattern = _is_pattern(out) and text.split_name(out)[1]
        if is_dump and len(self.names) == 1 and not is_file_pattern:
            return _split(name, extracting.folder_for(out, name), self.force, self.dry_run)
        return self._many() if _is_pattern(out) else self._one(name, out)

    def _one(self, name: str, out: str) -> Converted:
        if self.record:  # say what is in the way before the long wait
            outputs.write_file(out, b"", "convert", force=self.force, dry_run=True)
        made = converting.one(name, out, self.request, self.record)
        if isinstance(made.content, bytes):
            writing.write(out, made.content, "convert", force=self.force, dry_run=self.dry_run)
        else:
            outputs.write_file(out, made.content, "convert", force=self.force, dry_run=self.dry_run)
        # One damaged file gives all that it has, and a note. A disk may hold more than was read.
        is_on_disk = naming.is_disk(*naming.split_part(name))
        return Converted((out,), tuple(_damaged(made, out) if is_on_disk else ()))

    def _many(self) -> Converted:
        """Write each result under its source's name, all as one step. A failure stops no other."""
        paths = extracting.OutputPattern(self.out, has_many_sources=len(self.names) > 1)
        results = {}
        damaged: list[DamagedError] = []
        failures: list[MdrError] = []
        for name in self.names:
            for made in self._results(name):
                if isinstance(made, MdrError):
                    failures.append(made)
                    continue
                path = paths.path_for(name, made.title, is_partial=bool(made.damage))
                results[path] = outputs.OutputFile(made.content)
                damaged += _damaged(made, os.path.join(paths.root, path))
        if not results:
            raise failures[0] if failures else NotFoundError("no-songs", file=", ".join(self.names))
        folder = paths.root or "."
        outputs.write_folder(folder, results, "convert", force=self.force, dry_run=self.dry_run)
        written = tuple(os.path.join(paths.root, path) for path in results)
        return Converted(written, tuple(damaged), tuple(failures))

    def _results(self, name: str) -> Iterator[Made | MdrError]:
        """A file gives one result. A disk gives one for each song, unless it is to stay a disk."""
        out, request, extension = self.out, self.request, text.split_name(self.out)[1]
        wants_songs = converting.is_made_of_songs(extension)
        try:
            if wants_songs and converting.holds_songs(name):
                results = converting.each_song(name, out, request)
            elif wants_songs and len(self.names) > 1 and not _is_song(name):
                report.note("passed-over.catalogue", path=name)
                return
            else:
                results = iter([converting.one(name, os.path.basename(out), request, self.record)])
            for made in results:
                if isinstance(made, Made) and isinstance(made.content, bytes):
                    writing.require_openable(out, made.content)
                yield made
        except UsageError:
            raise
        except MdrError as error:
            yield error


def _is_song(name: str) -> bool:
    with report.collecting():  # converting it says what is wrong with it
        return detection.identify(reading.load(name)).is_song


def _damaged(made: Made, path: str) -> list[DamagedError]:
    if not made.damage:
        return []
    return [DamagedError("converted-in-part", file=made.source, path=path, damage=made.damage)]


def _is_pattern(out: str) -> bool:
    return "*" in out


def _is_sound(out: str) -> bool:
    return text.split_name(out)[1] == ".wav"


def _is_dump_of_one(name: str, out: str) -> bool:
    """A dump with only one disk on it also passes for an image, so there OUT decides."""
    in_slots = os.path.isfile(name) and os.path.getsize(name) % gotek.STRIDE == 0
    return in_slots and not text.split_name(out)[1] and reading.is_whole_disk(name)


def _split(name: str, out: str, force: bool, dry_run: bool) -> Converted:
    if naming.has_image_extension(out) and not os.path.isdir(out):
        raise FormatError("dump-needs-folder", file=name, name=name)
    return Converted(tuple(extracting.split_dump(name, out, force=force, dry_run=dry_run)))
