"""The errors that mdrdisk raises. Each knows its file, its cause and the remedy."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from mdrdisk.basics import limits

# By the numbers of Windows' errors, whose own words are in the PC's language and give no remedy.
_NO_FILE_HAS_SUCH_A_NAME = 123  # as for a wildcard that matched nothing
_NO_DISK = ("there is no disk in the drive", "Put one in, and wait for the light.")
_UNREADABLE = (
    "Windows cannot read this disk",
    "Do not let it format the disk. 'mdrdisk read A: old.img' copies it to an image.",
)
_WINDOWS_ERRORS = {
    19: ("the disk is write-protected", "Slide its tab shut, or work on a copy."),
    **dict.fromkeys((21, 1112), _NO_DISK),
    **dict.fromkeys((23, 27, 1005, 1785), _UNREADABLE),
}


class MdrError(Exception):
    """Something could not be done, and nothing was changed."""

    def __init__(self, cause: str, remedy: str = "", file: object = "") -> None:
        super().__init__(cause, remedy, str(file))
        self.cause = cause
        self.remedy = remedy
        self.file = str(file)

    @property
    def headline(self) -> str:
        """The file and the cause, without the remedy."""
        return f"{self.file}: {self.cause}" if self.file else self.cause

    def __str__(self) -> str:
        return f"{self.headline}. {self.remedy}".rstrip()


class FormatError(MdrError):
    """A file is not what it has to be, or a value is out of range."""


class UsageError(FormatError):
    """The arguments cannot be read, or do not go together."""


class DamagedError(MdrError):
    """A disk or a file on it is too damaged for what was asked."""


class NoRoomError(MdrError):
    """The disk has no space, directory entry or song number left."""


class NotFoundError(MdrError):
    """No such file or song."""


class StaleError(MdrError):
    """The disk is no longer as the caller last saw it."""


class InUseError(MdrError):
    """Another program has a file open that is needed."""


class HeldFile(PermissionError):
    """The same, where code deals in the system's errors. `about` makes it an InUseError."""


def too_deep(folder: str) -> FormatError:
    cause = f"it lies more than {limits.FOLDER_DEPTH} folders deep, so it was not searched"
    return FormatError(cause, "Name a folder nearer to it.", folder)


def from_system(error: OSError, file: object) -> MdrError:
    number = getattr(error, "winerror", 0)
    if isinstance(error, FileNotFoundError) or number == _NO_FILE_HAS_SUCH_A_NAME:
        return NotFoundError("no such file or folder", "Check the name.", file)
    if isinstance(error, HeldFile):
        name = os.path.basename(error.filename)
        what = "it" if name == os.path.basename(str(file)) else name
        return InUseError(
            f"another program has {what} open", "Close it there, and try again.", file
        )
    if known := _WINDOWS_ERRORS.get(number):
        return MdrError(*known, file)
    cause = (error.strerror or str(error)).rstrip(".")
    return MdrError(cause[:1].lower() + cause[1:], file=file)


@contextmanager
def about(file: object) -> Iterator[None]:
    """Name `file` in errors that name none, and turn the system's errors into ours."""
    try:
        yield
    except MdrError as error:
        error.file = error.file or str(file)
        raise
    except BrokenPipeError:
        raise
    except OSError as error:
        raise from_system(error, file) from error
