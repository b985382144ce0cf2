"""The errors that mdrdisk raises. Each knows its file, its cause and the remedy."""

import errno
import os

from mdrdisk.basics import limits
from mdrdisk.basics.messages import Message, english

# By the numbers of Windows' errors, whose own words are in the PC's language and give no remedy.
_NO_FILE_HAS_SUCH_A_NAME = 123  # as for a wildcard that matched nothing
_WINDOWS_ERRORS = {
    19: "disk-write-protected",
    **dict.fromkeys((21, 1112), "drive-empty"),
    **dict.fromkeys((23, 27, 1005, 1785), "windows-cannot-read"),
}
# The usual reasons have codes, so that they can be put into another language.
_REASONS = {
    errno.ENOSPC: "system.no-space",
    errno.EACCES: "system.denied",
    errno.EROFS: "system.read-only",
    errno.EIO: "system.input-output",
    errno.ENAMETOOLONG: "system.long-name",
}


class MdrError(Exception):
    """Something could not be done, and nothing was changed."""

    def __init__(self, cause: str, remedy: str = "", file: object = "", **values: object) -> None:
        """`cause` and `remedy` are messages, or their codes. A cause may bring its own remedy."""
        self.cause = Message(cause, **values)
        if not remedy and f"{self.code}.remedy" in english():
            remedy = f"{self.code}.remedy"
        self.remedy = Message(remedy, **{**values, **self.values})  # the cause has read iterators
        self.file = str(file)
        super().__init__(self.cause, self.remedy, self.file)

    @property
    def code(self) -> str:
        return self.cause.code

    @property
    def values(self) -> dict[str, object]:
        return self.cause.values

    @property
    def headline(self) -> Message:
        """The file and the cause, without the remedy."""
        return self.cause.about(self.file)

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
    return FormatError("too-deep", file=folder, most=limits.FOLDER_DEPTH)


def from_system(error: OSError, file: object) -> MdrError:
    number = getattr(error, "winerror", 0)
    if isinstance(error, FileNotFoundError) or number == _NO_FILE_HAS_SUCH_A_NAME:
        return NotFoundError("no-such-file", file=file)
    if isinstance(error, HeldFile):
        name = os.path.basename(error.filename)
        if name == os.path.basename(str(file)):
            return InUseError("held", file=file)
        return InUseError("file-held", file=file, name=name)
    if code := _WINDOWS_ERRORS.get(number):
        return MdrError(code, file=file)
    if code := _REASONS.get(error.errno or 0):
        return MdrError("system", file=file, reason=Message(code))
    reason = (error.strerror or str(error)).rstrip(".")
    return MdrError("system", file=file, reason=reason[:1].lower() + reason[1:])


class about:  # a class, since a generator would cost three times as much for each file
    """Name `file` in errors that name none, and turn the system's errors into ours."""

    def __init__(self, file: object) -> None:
        self._file = file

    def __enter__(self) -> None:
        pass

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        if isinstance(error, MdrError):
            error.file = error.file or str(self._file)
        elif isinstance(error, OSError) and not isinstance(error, BrokenPipeError):
            raise from_system(error, self._file) from error
