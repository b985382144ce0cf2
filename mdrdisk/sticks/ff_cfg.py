"""FlashFloppy's FF.CFG, read as its firmware reads it."""

import difflib
import os
import re
from pathlib import Path

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.changes.change import Change
from mdrdisk.computer import files
from mdrdisk.contracts.request import Request

USUAL_PREFIX = "DSKA"
_LONGEST_PREFIX = 7
_KEYS = ("interface", "nav-mode", "folder-sort", "indexed-prefix")
_SETTING = re.compile(rb'\s*([\w,.:-]*)[ \t=]*(?:"([^"]*)|([\w,.:-]*))')
_HEADING = re.compile(rb"# FlashFloppy settings for the .*, written by mdrdisk\.")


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
            self._ignored.append(Message("ignored.utf-16"))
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
                self._ignored.append(Message("ignored.line", number=number, meant=meant, why=why))

    @property
    def is_indexed(self) -> bool:
        mode = self.settings.get("nav-mode", "default")
        return mode == "indexed" or (self.is_hxc and mode != "native")

    @property
    def is_ours(self) -> bool:
        """Whether the file has only the kind of lines that `provide` writes."""
        lines = files.read_file(self.path).splitlines() if self.path.exists() else []
        heading, *rest = [line.strip() for line in lines if line.strip()] or [b""]
        keys = (text.decode(line.partition(b"=")[0]).strip().lower() for line in rest)
        return bool(_HEADING.fullmatch(heading)) and all(key in _KEYS for key in keys)

    @property
    def prefix(self) -> str:
        prefix = self.settings.get("indexed-prefix", USUAL_PREFIX)[:_LONGEST_PREFIX]
        if text.file_name(f"{prefix}0") != f"{prefix}0":
            raise FormatError("bad-prefix", file=self.path, prefix=prefix)
        return prefix

    def provide(
        self,
        change: Change,
        request: Request,
        needed: dict[str, str],
        safer: dict[str, str],
        *,
        anew: bool,
    ) -> None:
        """Write the file. One that is there is the user's, so only say what it lacks.

        With `anew`, one that `is_ours` is written again. It keeps its interface, which its owner
        may have corrected.
        """
        anew = anew and self.is_ours
        if anew and "interface" in self.settings:
            needed = {"interface": self.settings["interface"]} | needed
        elif request.interface:
            needed = {"interface": request.interface} | needed
        elif "interface" not in self.settings:
            report.note("interface-unknown", instrument=request.instrument)
        if anew or not self.path.exists():
            if request.model and request.model.jumper and not anew:
                report.note(
                    "set-the-jumper", model=request.instrument, jumper=request.model.jumper.value
                )
            lines = [f"# FlashFloppy settings for the {request.instrument}, written by mdrdisk."]
            lines += (f"{key} = {value}" for key, value in (needed | safer).items())
            change.write(self.path, "".join(f"{line}\r\n" for line in lines).encode())
            return
        report.extend(
            Message("settings-ignored", path=self.path, what=what) for what in self._ignored
        )
        present = dict(self.settings)
        if present.get("nav-mode", "default") == "default":
            present["nav-mode"] = "indexed" if self.is_hxc else "native"
        unmet = (key for key in needed if present.get(key) != needed[key])
        if lacking := [f"'{key} = {needed[key]}'" for key in unmet]:
            report.note("settings-lacking", path=self.path, lacking=lacking)


def _why_ignored(line: bytes, key: str) -> str:
    if line.startswith(b"\xef\xbb\xbf"):
        return Message("ignored.byte-order-mark")
    if key in _KEYS:
        return Message("ignored.value-case")
    if key != key.lower():
        return Message("ignored.name-case")
    near = difflib.get_close_matches(key.rstrip(":"), _KEYS, 1, 0.8)
    return Message("ignored.misspelt", name=near[0]) if near else ""
