"""An emulator's settings, read as FlashFloppy reads them: its FF.CFG, and an HxC's mode."""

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
_PINS = ("pin02", "pin34")
# What each interface puts on those two pins, unless their own settings overrule it.
_SIGNALS = {
    "shugart": ("chg", "rdy"),
    "ibmpc": ("nc", "chg"),
    "ibmpc-hdout": ("dens", "chg"),
    "jppc": ("nc", "rdy"),
    "jppc-hdout": ("dens", "rdy"),
    "akai-s950": ("dens", "rdy"),
}
_SETTING = re.compile(rb'\s*([\w,.:-]*)[ \t=]*(?:"([^"]*)|([\w,.:-]*))')
_HXC_SIGNATURE, _HXC_MODE_AT = b"HXCFECFGV", 31
_HEADING = re.compile(rb"# FlashFloppy settings for the .*, written by mdrdisk\.")


def _child(folder: Path, name: str) -> Path:
    """A stick ignores letter case, so a folder that will be copied to one must too."""
    names = os.listdir(folder) if folder.is_dir() else []
    return folder / next((n for n in names if n.upper() == name), name)


def _hxc_mode(path: Path) -> str:
    """Return "indexed" or "slots"; "unknown" if the file does not say, or nothing for no file."""
    if not path.is_file():
        return ""
    with files.window(path) as file:
        head = file[0 : _HXC_MODE_AT + 1]
    if not head.startswith(_HXC_SIGNATURE) or len(head) <= _HXC_MODE_AT:
        return "unknown"
    return "indexed" if head[_HXC_MODE_AT] else "slots"


class Config:
    def __init__(self, stick: Path) -> None:
        home = _child(stick, "FF")
        self.path = _child(home if home.is_dir() else stick, "FF.CFG")
        self.hxc_mode = _hxc_mode(_child(stick, "HXCSDFE.CFG"))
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
            if key == "indexed-prefix" or (key in (*_KEYS, *_PINS) and is_word):
                self.settings[key] = value
            elif re.match("[A-Za-z]", meant) and (why := _why_ignored(line, key)):
                self._ignored.append(Message("ignored.line", number=number, meant=meant, why=why))

    @property
    def mode(self) -> str:
        """How the emulator finds disks: "native", or one of an HxC's modes."""
        named = self.settings.get("nav-mode", "default")
        return named if named in ("native", "indexed") else self.hxc_mode or "native"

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

    @property
    def _pins(self) -> dict[str, str]:
        """The pins that have a setting of their own. One that is held high is not connected."""
        named = ((pin, self.settings.get(pin, "auto")) for pin in _PINS)
        return {pin: "nc" if value == "high" else value for pin, value in named if value != "auto"}

    def _acts_as(self, interface: str) -> bool:
        """Whether the pins that have no setting of their own carry this interface's signals."""
        own = self.settings.get("interface", "")
        if own not in _SIGNALS or interface not in _SIGNALS:
            return own == interface or len(self._pins) == len(_PINS)
        pairs = zip(_PINS, _SIGNALS[own], _SIGNALS[interface], strict=True)
        return all(signal == wanted for pin, signal, wanted in pairs if pin not in self._pins)

    def _say_what_is_amiss(self, needed: dict[str, str]) -> None:
        report.extend(
            Message("settings-ignored", path=self.path, what=what) for what in self._ignored
        )
        present = self.settings | {"nav-mode": "indexed" if self.mode == "unknown" else self.mode}
        if (interface := needed.get("interface", "")) and self._acts_as(interface):
            present["interface"] = interface
        unmet = (key for key in needed if present.get(key) != needed[key])
        if lacking := [f"'{key} = {needed[key]}'" for key in unmet]:
            report.note("settings-lacking", path=self.path, lacking=lacking)
        for pin, wanted in zip(_PINS, _SIGNALS.get(interface, ()), strict=False):
            if self._pins.get(pin, wanted) != wanted:
                line = f"{pin} = {self.settings[pin]}"
                report.note("interface-overruled", path=self.path, line=line, interface=interface)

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
        if self.mode == "slots" and not anew:  # another mode could hide the owner's disks
            report.note("hxc-slots", path=self.path, mode=needed["nav-mode"])
            needed = {key: value for key, value in needed.items() if key != "nav-mode"}
        anew = anew and self.is_ours
        if anew and "interface" in self.settings:
            needed = {"interface": self.settings["interface"]} | needed
        elif request.interface:
            needed = {"interface": request.interface} | needed
        elif "interface" not in self.settings and len(self._pins) < len(_PINS):
            report.note("interface-unknown", instrument=request.instrument)
        if self.path.exists() and not anew:
            self._say_what_is_amiss(needed)
            return
        if request.model and (jumper := request.model.jumper) and not anew:
            doubt = Message("jumper-assumed") if jumper.sure == "assumed" else ""
            report.note(
                "set-the-jumper", model=request.instrument, jumper=jumper.value, doubt=doubt
            )
        lines = [f"# FlashFloppy settings for the {request.instrument}, written by mdrdisk."]
        lines += (f"{key} = {value}" for key, value in (needed | safer).items())
        change.write(self.path, "".join(f"{line}\r\n" for line in lines).encode())


def _why_ignored(line: bytes, key: str) -> str:
    if line.startswith(b"\xef\xbb\xbf"):
        return Message("ignored.byte-order-mark")
    if key in (*_KEYS, *_PINS):
        return Message("ignored.value-case")
    if key != key.lower():
        return Message("ignored.name-case")
    near = difflib.get_close_matches(key.rstrip(":"), _KEYS, 1, 0.8)
    return Message("ignored.misspelt", name=near[0]) if near else ""
