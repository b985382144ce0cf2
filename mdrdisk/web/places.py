"""All that a request can reach: the served folder, and the drives that the owner has chosen."""

import os
import re
import secrets
import threading
from dataclasses import dataclass, field

import flask

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.operations.drives import RemovableDrive, drives, is_still_there
from mdrdisk.web.served_folder import ON_DRIVE, ServedDisk, ServedFolder

# A drive that hangs can hold no more of the server's threads, or the browser's connections.
_MOST_AT_ONCE = 3
_SECONDS_TO_WAIT = 4


@dataclass
class KnownDrive:
    facts: RemovableDrive
    key: str = field(default_factory=lambda: secrets.token_hex(8))
    is_chosen: bool = False
    folder: ServedFolder | None = None
    in_use: threading.Lock = field(default_factory=threading.Lock)  # a floppy drive, by a job
    turns: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(_MOST_AT_ONCE))

    @property
    def title(self) -> str:
        """Windows' users know a drive by its letter."""
        name, device = self.facts.name, self.facts.device
        has_letter = device.endswith(":")
        return text.printable(f"{name} ({device})" if name and has_letter else name or device)


class Reach:
    def __init__(self, home: ServedFolder, scratch: str) -> None:
        self.home, self.scratch = home, os.path.realpath(scratch)
        self._seen: dict[object, KnownDrive] = {}  # a stick that comes back has the same key
        self._listed: dict[str, KnownDrive] = {}
        self._lock = threading.Lock()

    def list_drives(self) -> list[KnownDrive]:
        """A drive that has been away has to be chosen again."""
        found, listed = drives().drives, {}
        with self._lock:
            for facts in found:
                identity = (facts.serial or facts.device, facts.folder)
                known = self._seen.setdefault(identity, KnownDrive(facts))
                known.facts, listed[known.key] = facts, known
            for key in self._listed.keys() - listed.keys():
                self._listed[key].is_chosen = False
            self._listed = listed
        return list(listed.values())

    def choose(self, key: str) -> None:
        if not (known := self._listed.get(key)):
            raise NotFoundError("no-such-drive")
        known.is_chosen = True

    def drive(self, key: str) -> KnownDrive:
        known = self._listed.get(key)
        if not (known and known.is_chosen):
            raise NotFoundError("no-such-drive")
        return known

    def folder(self, key: str) -> ServedFolder:
        """With no key, the served one."""
        if not key:
            return self.home
        known = self.drive(key)
        facts = known.facts
        if facts.folder is None or facts.is_floppy:
            raise facts.problem or NotFoundError("no-such-drive")
        _wait_for_a_turn(known)
        if not is_still_there(facts):
            raise NotFoundError("no-such-drive", file=known.title)
        known.folder = known.folder or ServedFolder(facts.folder, key, known.title)
        return known.folder

    def disk(self, name: str, *, or_gone: bool = False) -> ServedDisk:
        return self.folder(name.rpartition(ON_DRIVE)[0]).disk(name, or_gone=or_gone)

    def tidy(self, words: str) -> str:
        """A message without the paths that mean nothing to the user."""
        words = re.sub(re.escape(self.scratch) + r"[/\\]up[^/\\]+[/\\]Songs[/\\]?", "", words)
        sticks = filter(None, (known.folder for known in list(self._seen.values())))
        for folder in sorted((self.home, *sticks), key=lambda each: -len(each.root)):
            words = words.replace(f"{folder.root}: ", f"{folder.title}: ")
            words = words.replace(os.path.join(folder.root, ""), "")
        return text.printable(words)


def _wait_for_a_turn(drive: KnownDrive) -> None:
    """The turn lasts until the request ends. A job has its own thread, and needs none."""
    taken = flask.g.setdefault("turns", {})
    if drive.key not in taken and "job" not in flask.g:
        if not drive.turns.acquire(timeout=_SECONDS_TO_WAIT):
            raise MdrError("drive-too-slow", file=drive.title)
        taken[drive.key] = drive.turns


def install(app: flask.Flask, reachable: Reach) -> None:
    app.config["PLACES"] = reachable

    @app.teardown_request
    def end_turns(_: BaseException | None) -> None:
        for turn in flask.g.get("turns", {}).values():
            turn.release()


def places() -> Reach:
    current: Reach = flask.current_app.config["PLACES"]
    return current
