"""MIDI ports, through mido: the computer's own, and HOST:PORT for MIDI over TCP."""

import re
import time
from collections.abc import Collection
from contextlib import suppress
from typing import Any, Self

import mido

from mdrdisk.basics import install_advice
from mdrdisk.basics.errors import MdrError, NotFoundError, about

_ADDRESS = re.compile(r"(localhost|[\w-]+(?:\.[\w-]+)+):([0-9]{1,5})")
_ANSWER_SECONDS = 0.4
_IDENTITY_REQUEST = b"\xf0\x7e\x7f\x06\x01\xf7"
_IDENTITY_REPLY = re.compile(rb"(?s)\xf0\x7e(.)\x06\x02(.+)")


def output_names() -> list[str]:
    try:
        names = list(dict.fromkeys(mido.get_output_names()))
    except ModuleNotFoundError:
        raise MdrError(
            "rtmidi-absent", how=install_advice.how_to_install("python-rtmidi")
        ) from None
    except ImportError as error:
        raise MdrError("rtmidi-not-loaded", "advice.rtmidi-library", reason=error) from None
    except Exception as error:  # each backend has errors of its own
        raise NotFoundError("ports-unreachable", "advice.connect", reason=error) from None
    if not names:
        raise NotFoundError("no-ports", "advice.connect")
    return names


def _choose(wanted: str) -> str:
    names = output_names()
    found = [name for name in names if name == wanted]
    found = found or [name for name in names if wanted.casefold() in name.casefold()]
    if len(found) != 1:
        code = "port-ambiguous" if found else "no-such-port"
        raise NotFoundError(code, "advice.choose-port", wanted, names=found or names)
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
            raise MdrError("port-not-opened", file=self.name, reason=error) from None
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
            raise MdrError("connection-lost", file=self.name, reason=error) from None

    def drain(self) -> list[bytes]:
        """What has arrived since the last look."""
        with suppress(Exception):
            return [bytes(message.bytes()) for message in self._input.iter_pending()]
        return []

    def identify(self, identities: Collection[bytes]) -> tuple[bytes, int] | None:
        """Ask who is there. Return the first of these identities to answer, and its channel."""
        self.send(_IDENTITY_REQUEST)
        deadline = time.monotonic() + _ANSWER_SECONDS
        while self._input is not None and time.monotonic() < deadline:
            for reply in filter(None, map(_IDENTITY_REPLY.match, self.drain())):
                device = reply[1][0]
                for identity in filter(reply[2].startswith, identities):
                    return identity, device + 1 if device < 16 else 1
            time.sleep(0.005)
        return None
