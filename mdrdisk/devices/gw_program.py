"""Running Greaseweazle's program `gw`. It ends with 0 after most failures, so its words count."""

import os
import queue
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from typing import IO

from mdrdisk.basics import limits
from mdrdisk.basics.errors import MdrError, NotFoundError

VARIABLE = "MDRDISK_GW"
_TROUBLE = r"(?s)(?:^|\n)(?:Command Failed:|\*\* FATAL ERROR:|ERROR:)\s*(.*)"
_CAUSES = {
    "No Index": "drive-empty",
    "Track 0 not found": "gw-has-no-drive",
    "Write Protected": "floppy-protected",
    "Cannot find the Greaseweazle": "gw-not-plugged-in",
}
_LONGEST_REASON = 200


def find() -> str | None:
    """Return the program's path. Windows would also look in the current folder, unasked."""
    if chosen := os.environ.get(VARIABLE, "").strip().strip('"'):
        found = shutil.which(os.path.join(chosen, "gw") if os.path.isdir(chosen) else chosen)
        return found and os.path.abspath(found)
    folders = filter(os.path.isabs, os.get_exec_path())
    endings = (".exe", ".bat", ".cmd") if sys.platform == "win32" else ("",)
    paths = (os.path.join(folder, f"gw{ending}") for folder in folders for ending in endings)
    return next(filter(None, map(shutil.which, paths)), None)


def require() -> str:
    if program := find():
        return program
    if chosen := os.environ.get(VARIABLE):
        raise NotFoundError("gw-not-where-named", "gw-missing.remedy", path=chosen)
    raise NotFoundError("gw-missing")


def run(program: str, arguments: Iterable[str], each_line: Callable[[str], object]) -> list[str]:
    """Return all that the program printed, or raise the failure that it told of.

    It is stopped if it falls silent, and if `each_line` raises.
    """
    lines: list[str] = []
    process = _start([program, *arguments])
    printed: queue.SimpleQueue[str | None] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(process.stdout, printed), daemon=True).start()
    try:
        while (line := printed.get(timeout=limits.WRITE_SECONDS)) is not None:
            lines.append(line)
            each_line(line)
        status = process.wait(limits.WRITE_SECONDS)
    except (queue.Empty, subprocess.TimeoutExpired):
        raise MdrError("drive-hangs", seconds=limits.WRITE_SECONDS) from None
    finally:
        process.kill()
        process.wait()
    _require_success(lines, status)
    return lines


def _start(command: list[str]) -> "subprocess.Popen[bytes]":
    try:
        return subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PYTHONUNBUFFERED": "1"},  # it is a Python program
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            start_new_session=True,  # or Ctrl-C would reach it, though we may want it to finish
        )
    except OSError as error:
        raise MdrError("gw-failed", reason=error.strerror) from error


def _listen(output: IO[bytes], printed: "queue.SimpleQueue[str | None]") -> None:
    with output:
        for line in output:
            printed.put(line.decode(errors="replace").strip())
    printed.put(None)


def _require_success(lines: list[str], status: int) -> None:
    trouble = re.search(_TROUBLE, "\n".join(lines))
    if not (trouble or status):
        return
    words = " ".join((trouble[1] if trouble else "".join(lines[-1:]) or str(status)).split())
    if track := re.search(r"Failed to verify Track (\d+)", words):
        raise MdrError("track-not-written", "advice.worn-or-wrong-density", track=int(track[1]))
    for code in (code for phrase, code in _CAUSES.items() if phrase in words):
        raise MdrError(code)
    raise MdrError("gw-failed", reason=words[:_LONGEST_REASON])
