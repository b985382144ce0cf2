"""Standard output and error, made safe for any title and for a reader that leaves early."""

import codecs
import errno
import io
import sys
from typing import TYPE_CHECKING, TextIO

from mdrdisk.basics import text
from mdrdisk.display.plain_tables import Recoded

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

# Windows says 'invalid argument' where others say 'broken pipe'.
_CLOSED = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)


class _Pipe(io.FileIO):
    """Once its reader has gone, it drops what it is given."""

    ends_the_command = False

    def write(self, data: "ReadableBuffer") -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno not in _CLOSED:
                raise
        if self.ends_the_command:
            self.ends_the_command = False  # what is left is flushed on the way out
            sys.exit(0)
        return len(memoryview(data))


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return text.to_ascii(error.object[error.start : error.end]) or "?", error.end


def _prepared(stream: TextIO, *, ends_the_command: bool) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    # Windows gives redirected output its old code page, which has no place for most titles.
    is_code_page = codecs.lookup(stream.encoding).name.startswith("cp") and not stream.isatty()
    stream.reconfigure(encoding="utf-8" if is_code_page else None, errors="spelled")
    if stream.isatty() or stream not in (sys.__stdout__, sys.__stderr__):
        return stream
    pipe = _Pipe(stream.fileno(), "w", closefd=False)
    pipe.ends_the_command = ends_the_command
    is_prompt = stream.line_buffering or stream.write_through
    wrapper = Recoded if is_code_page else io.TextIOWrapper
    return wrapper(
        io.BufferedWriter(pipe), stream.encoding, stream.errors, line_buffering=is_prompt
    )


def prepare(*, only_prints: bool) -> None:
    """A command that only prints stops when its reader does. Any other finishes its work."""
    codecs.register_error("spelled", _spelled)
    sys.stdout = _prepared(sys.stdout, ends_the_command=only_prints)
    sys.stderr = _prepared(sys.stderr, ends_the_command=False)


def flush() -> None:
    """While an exit is still possible. Python's own last flush would complain of one."""
    if sys.stdout:
        sys.stdout.flush()
