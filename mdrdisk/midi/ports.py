"""MIDI ports, through mido: the computer's own, and HOST:PORT for MIDI over TCP."""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Self

import mido

from mdrdisk.basics import install_advice
from mdrdisk.basics.errors import MdrError, NotFoundError, about

_ADDRESS = re.compile(r"(localhost|[\w-]+(?:\.[\w-]+)+):([0-9]{1,5})")
_ANSWER_SECONDS = 0.4
_CONNECT = "Connect the instrument by USB or a MIDI interface and switch it on."
_ITS_LIBRARY = (
    "On Windows, install Microsoft's Visual C++ Redistributable (x64). On Linux, install ALSA."
)


def output_names() -> list[str]:
    try:
        names = list(dict.fromkeys(mido.get_output_names()))
    except ModuleNotFoundError:
        raise MdrError(
            "playing needs python-rtmidi, which is not installed",
            f"{install_advice.how_to_install('python-rtmidi')} "
            "From Python 3.13 it needs a C++ compiler.",
        ) from None
    except ImportError as error:
        raise MdrError(f"python-rtmidi cannot be loaded ({error})", _ITS_LIBRARY) from None
    except Exception as error:  # each backend has errors of its own
        raise NotFoundError(f"no MIDI port can be reached ({error})", _CONNECT) from None
    if not names:
        raise NotFoundError("no MIDI port was found", _CONNECT)
    return names


def _choose(wanted: str) -> str:
    names = output_names()
    found = [name for name in names if name == wanted]
    found = found or [name for name in names if wanted.casefold() in name.casefold()]
    if len(found) != 1:
        cause = "several MIDI ports match" if found else "no such MIDI port"
        raise NotFoundError(cause, f"Choose from: {', '.join(found or names)}.", wanted)
    return found[0]


def _bare(names: list[str]) -> list[str]:
    """Ports' names without what differs between their two directions."""
    if all(name.endswith(f" {index}") for index, name in enumerate(names)):  # Windows counts them
        names = [name.rpartition(" ")[0] for name in names]
    direction = r"(?i)(?<![a-z])(midi ?)?(in|out)(put)?(?![a-z])"
    return [" ".join(re.sub(direction, " ", name).split()) for name in names]


def paired_input(output: str, outputs: list[str], inputs: list[str]) -> str | None:
    """The input of the same socket. With any doubt there is none, or another piano might answer."""
    index = outputs.index(output)
    for loosely in (False, True):
        ours, theirs = (
            [re.sub(r"[\s\d:]+$", "", n) if loosely else n for n in _bare(names)]
            for names in (outputs, inputs)
        )
        matches = [name for name, bare in zip(inputs, theirs, strict=True) if bare == ours[index]]
        if len(matches) == ours.count(ours[index]):
            return matches[ours[:index].count(ours[index])]
    return None


class Port:
    """An output, with the same device's input where it has one."""

    def __init__(self, wanted: str) -> None:
        self._input: Any = None
        if address := _ADDRESS.fullmatch(wanted):
            from mido import sockets

            self.name = wanted
            with about(wanted):
                self._output = self._input = sockets.connect(
                    address[1], min(int(address[2]), 65535)
                )
            return
        self.name = _choose(wanted)
        try:
            self._output = mido.open_output(self.name)
        except Exception as error:
            remedy = "Close other programs that use it."
            raise MdrError(f"the port cannot be opened ({error})", remedy, self.name) from None
        with suppress(Exception):  # it plays without one; only the piano goes unrecognised
            if name := paired_input(self.name, mido.get_output_names(), mido.get_input_names()):
                self._input = mido.open_input(name)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        # A socket that closes with unread input is reset, which can lose what was last sent.
        self.drain()
        for port in (self._output, self._input):
            with suppress(Exception):
                port.close()

    def send(self, message: bytes) -> None:
        try:
            self._output.send(mido.Message.from_bytes(message))
        except Exception as error:
            raise MdrError(f"the connection was lost ({error})", file=self.name) from None

    def drain(self) -> list[bytes]:
        """What has arrived since the last look."""
        with suppress(Exception):
            return [bytes(message.bytes()) for message in self._input.iter_pending()]
        return []

    def ask(
        self, request: bytes, identify: Callable[[bytes], tuple[str, int] | None]
    ) -> tuple[str, int] | None:
        """The model and channel of an instrument, if one answers."""
        self.send(request)
        deadline = time.monotonic() + _ANSWER_SECONDS
        while self._input is not None and time.monotonic() < deadline:
            if answer := next(filter(None, map(identify, self.drain())), None):
                return answer
            time.sleep(0.005)
        return None
