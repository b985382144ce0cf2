"""Playing a song through a MIDI port: the computer's own, or HOST:PORT for MIDI over TCP."""

import re
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any, Self

import mido

from mdrdisk.basics import install_advice
from mdrdisk.basics.errors import MdrError, NotFoundError, about
from mdrdisk.midi import gm
from mdrdisk.midi.events import Midi, TempoMap, in_order, is_note_off, is_note_on
from mdrdisk.midi.sysex import whole_sysex

_START, _STOP = b"\xfa", b"\xfc"
_ESCAPED = {b"\xf7" + message: message for message in (_START, _STOP)}
_LONGEST_SLEEP = 0.1

Schedule = list[tuple[float, bytes]]


def schedule(song: Midi, on_cable: Callable[[bytes], bytes] | None = None) -> Schedule:
    """(seconds, message), ending with an empty message at the song's end.

    `on_cable` says what is sent for a meta event or an escape.
    """
    tempo = TempoMap(song)
    events = in_order(e for track in song.tracks for e in whole_sysex(track))
    translate = on_cable or _ESCAPED.get
    cable = ((tick, m if m[0] <= 0xF0 else translate(m)) for tick, m in events)
    timed = [(tempo.seconds(tick), message) for tick, message in cable if message]
    return [*timed, (tempo.seconds(song.length), b"")]


def play(
    messages: Schedule,
    send: Callable[[bytes], None],
    progress: Callable[[float], None],
    clock: Callable[[], float] = time.perf_counter,  # monotonic, and fine-grained on Windows too
    sleep: Callable[[float], None] = time.sleep,
) -> None:
    """Every wait is measured from the start, so a late message does not delay the rest."""
    held: set[tuple[int, int]] = set()
    started = False
    start = clock()
    try:
        for due, message in messages:
            while (early := start + due - clock()) > 0:
                progress(due - early)
                sleep(min(early, _LONGEST_SLEEP))
            if not message:
                continue
            if is_note_on(message):
                held.add((message[0] & 15, message[1]))
            started |= message == _START
            send(message)
            if is_note_off(message):
                held.discard((message[0] & 15, message[1]))
    finally:
        channels = sorted({m[0] & 15 for _, m in messages if m and m[0] < 0xF0})
        # The pedals go first, because All Notes Off spares what they hold.
        closing = [gm.control(n, pedal, 0) for n in channels for pedal in gm.PEDALS]
        closing += (bytes((0x80 | channel, key, 64)) for channel, key in sorted(held))
        closing += (gm.control(channel, gm.NOTES_OFF, 0) for channel in channels)
        if started:
            closing.append(_STOP)
        while closing:
            with suppress(KeyboardInterrupt):  # a second Ctrl-C must not leave notes sounding
                with suppress(MdrError):
                    send(closing[0])
                del closing[0]


_ADDRESS = re.compile(r"(localhost|[\w-]+(?:\.[\w-]+)+):([0-9]{1,5})")
_ANSWER_SECONDS = 0.4
_IDENTITY_REQUEST = b"\xf0\x7e\x7f\x06\x01\xf7"
_IDENTITY_REPLY = re.compile(rb"(?s)\xf0\x7e(.)\x06\x02(.+)")


def port_names() -> list[str]:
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
    names = port_names()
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
