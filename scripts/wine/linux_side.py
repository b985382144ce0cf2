"""Letting tests under Wine use mtools and dosfstools on the Linux side, and have drives.

A Windows program can start a Linux one, but can neither wait for it nor read its output. So the
tests ask this server, which listens on this computer only and needs a random key.
"""

import os
import re
import secrets
import subprocess
import threading
from contextlib import suppress
from multiprocessing import AuthenticationError
from multiprocessing.connection import Client, Listener
from pathlib import Path

VARIABLE = "MDRDISK_LINUX_SIDE"
_HOST = "127.0.0.1"
_PROGRAMS = {
    "fsck.fat",
    "mkfs.fat",
    *("mattrib", "mcopy", "mdel", "mdir", "mformat", "mlabel", "mmd", "mshowfat"),
}


def run_here(command: list[str], cwd: str) -> subprocess.CompletedProcess[bytes]:
    path = os.pathsep.join((os.environ.get("PATH", ""), "/usr/sbin", "/sbin"))
    environment = {**os.environ, "PATH": path, "MTOOLS_SKIP_CHECK": "1", "LC_ALL": "C.UTF-8"}
    return subprocess.run(
        command, cwd=cwd, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=60
    )


def run(command: list[str]) -> subprocess.CompletedProcess[bytes]:
    """On the Linux side if this is Wine, and otherwise here."""
    if VARIABLE not in os.environ:
        return run_here(command, os.getcwd())
    port, key = os.environ[VARIABLE].split()
    with Client((_HOST, int(port)), authkey=key.encode()) as server:
        server.send((command, os.getcwd()))
        result: subprocess.CompletedProcess[bytes] = server.recv()
        return result


def _linux_path(word: str, prefix: Path) -> str:
    path = word.replace("\\", "/")
    return f"{prefix}/dosdevices/{path[:2].lower()}{path[2:]}" if path[1:3] == ":/" else path


def _attach(prefix: Path, drive: str, target: str = "") -> None:
    """'a:' makes a folder a drive, and 'a::' makes a file its sectors. No target takes it away."""
    if re.fullmatch("[abd-y]::?", drive):
        link = prefix / "dosdevices" / drive
        link.unlink(missing_ok=True)
        if target:
            link.symlink_to(target)


def _answer(listener: Listener, prefix: Path) -> None:
    while True:
        with (
            suppress(OSError, EOFError, AuthenticationError, subprocess.TimeoutExpired),
            listener.accept() as test,
        ):
            command, cwd = test.recv()
            words = [_linux_path(word, prefix) for word in command]
            if command[0] == "attach":
                _attach(prefix, *words[1:])
                test.send(subprocess.CompletedProcess(command, 0))
            elif command[0] in _PROGRAMS:
                test.send(run_here(words, _linux_path(cwd, prefix)))


def start(prefix: Path) -> dict[str, str]:
    """Serve until this process ends. The result belongs in the tests' environment."""
    key = secrets.token_hex(16)
    listener = Listener((_HOST, 0), backlog=16, authkey=key.encode())
    threading.Thread(target=_answer, args=(listener, prefix), daemon=True).start()
    return {VARIABLE: f"{listener.address[1]} {key}"}
