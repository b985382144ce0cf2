"""The errors that mdrdisk raises. Each knows its file, its cause and the remedy."""

from collections.abc import Iterator
from contextlib import contextmanager

from mdrdisk import limits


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


def too_deep(folder: str) -> FormatError:
    cause = f"it lies more than {limits.FOLDER_DEPTH} folders deep, so it was not searched"
    return FormatError(cause, "Name a folder nearer to it.", folder)


@contextmanager
def about(file: object) -> Iterator[None]:
    """Name `file` in errors that name none, and turn the system's errors into ours."""
    try:
        yield
    except MdrError as error:
        error.file = error.file or str(file)
        raise
    except FileNotFoundError as error:
        raise NotFoundError("no such file or folder", "Check the name.", file) from error
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or str(error)
        raise MdrError(cause[:1].lower() + cause[1:], file=file) from error
