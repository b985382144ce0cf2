"""An organ's settings as a sheet to print."""

from dataclasses import dataclass

from mdrdisk.basics.errors import about
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import reading

EXTENSIONS = (".html", ".htm")


@dataclass(frozen=True)
class Sheet(Result):
    page: bytes


def page_of(file: SongFile, title: str, language: str = "en") -> bytes:
    with about(file.label):
        return detection.identify(file).handler.sheet(file, title or file.stem, language)


@operation
def sheet(source: str, language: str) -> Sheet:
    file = reading.load(source, Role.SETTINGS)
    return Sheet(page_of(file, reading.listed_title(source), language))
