"""FlashFloppy's FF.CFG, read as its firmware reads it."""

import difflib
import os
import re
from pathlib import Path

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.storage import files
from mdrdisk.storage.change import Change

USUAL_PREFIX = "DSKA"
_LONGEST_PREFIX = 7
_KEYS = ("interface", "nav-mode", "folder-sort", "indexed-prefix")
_SETTING = re.compile(rb'\s*([\w,.:-]*)[ \t=]*(?:"([^"]*)|([\w,.:-]*))')


def _child(folder: Path, name: str) -> Path:
    """A stick ignores letter case, so a folder that will be copied to one must too."""
    names = os.listdir(folder) if folder.is_dir() else []
    return folder / next((n for n in names if n.upper() == name), name)


class Config:
    def __init__(self, stick: Path) -> None:
        home = _child(stick, "FF")
        self.path = _child(home if home.is_dir() else stick, "FF.CFG")
        self.is_hxc = _child(stick, "HXCSDFE.CFG").exists()
        self.settings: dict[str, str] = {}
        self._ignored: list[str] = []
        if self.path.exists():
            self._read(files.read_file(self.path))

    def _read(self, data: bytes) -> None:
        if text.utf16_order(data[:16]):
            self._ignored.append("all of it, because it is UTF-16; save it as ANSI")
            return
        for number, line in enumerate(data.splitlines(), 1):
            found = _SETTING.match(line)
            assert found  # every part of the pattern may be empty
            key, value = text.decode(found[1]), text.decode(found[2] or found[3] or b"")
            meant = text.decode(line).strip("\ufeff \t")
            is_word = value != "" and value == value.lower()
            if key == "indexed-prefix" or (key in _KEYS and is_word):
                self.settings[key] = value
            elif re.match("[A-Za-z]", meant) and (why := _why_ignored(line, key)):
                self._ignored.append(f"line {number}, '{meant}', because {why}")

    @property
    def is_indexed(self) -> bool:
        mode = self.settings.get("nav-mode", "default")
        return mode == "indexed" or (self.is_hxc and mode != "native")

    @property
    def prefix(self) -> str:
        prefix = self.settings.get("indexed-prefix", USUAL_PREFIX)[:_LONGEST_PREFIX]
        if text.file_name(f"{prefix}0") != f"{prefix}0":
            raise FormatError(
                f"no file's name can start with its indexed-prefix, '{prefix}'", file=self.path
            )
        return prefix

    def provide(
        self, change: Change, instrument: str, needed: dict[str, str], safer: dict[str, str]
    ) -> None:
        """Write the file. One that is there is the user's, so only say what it lacks."""
        if not self.path.exists():
            lines = [f"# FlashFloppy settings for the {instrument}, written by mdrdisk."]
            lines += (f"{key} = {value}" for key, value in (needed | safer).items())
            change.write(self.path, "".join(f"{line}\r\n" for line in lines).encode())
            return
        report.extend(f"{self.path}: the emulator ignores {what}" for what in self._ignored)
        present = dict(self.settings)
        if present.get("nav-mode", "default") == "default":
            present["nav-mode"] = "indexed" if self.is_hxc else "native"
        if lacking := [
            f"'{key} = {value}'" for key, value in needed.items() if present.get(key) != value
        ]:
            report.note(f"{self.path} was left as it is; it lacks {' and '.join(lacking)}")


def _why_ignored(line: bytes, key: str) -> str:
    if line.startswith(b"\xef\xbb\xbf"):
        return "a byte-order mark comes before it"
    if key in _KEYS:
        return "its value must be a word in lower case"
    if key != key.lower():
        return "a setting's name must be in lower case"
    near = difflib.get_close_matches(key.rstrip(":"), _KEYS, 1, 0.8)
    return f"the setting is called {near[0]}" if near else ""
