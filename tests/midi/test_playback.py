"""`play` as a whole process, against a simulated piano on a loopback socket."""

import signal
import socket
import subprocess
import sys
import threading
import time
from unittest import mock

import mido
import mido.sockets
import pytest

from mdrdisk.basics.messages import Message
from mdrdisk.midi import coding, playback
from mdrdisk.pipeline import preparing
from tests.support import songs
from tests.support.ep import CabledPiano


class Listener(threading.Thread):
    def __init__(self, piano, answers=True):
        super().__init__(daemon=True)
        self.piano, self.answers, self.received = piano, answers, []
        self.struck = threading.Event()
        self.server = socket.create_server(("127.0.0.1", 0))
        self.server.settimeout(30)
        self.address = f"127.0.0.1:{self.server.getsockname()[1]}"
        self.start()

    def run(self):
        with self.server:
            connection, peer = self.server.accept()
        port, deadline = mido.sockets.SocketPort(*peer, conn=connection), time.monotonic() + 30
        while time.monotonic() < deadline:
            if (message := port.poll()) is not None:
                self.received.append(message)
                if (reply := self.piano.receive(bytes(message.bin()))) and self.answers:
                    port.send(mido.Message.from_bytes(reply))
                if self.piano.sounding:
                    self.struck.set()
            elif port.closed:
                return
            else:
                time.sleep(0.002)


SONG = songs.smf([(0, b"\xc0\6"), *songs.note(0, 100, 120), *songs.note(0, 100, 36, 9)])


def test_a_piano_that_answers_gets_its_arrangement_on_its_channel(cli, write):
    listener = Listener(CabledPiano("ep70", channel=2, omni=False))
    command = [
        *cli.process,
        "play",
        write("a.mid", SONG),
        "--port",
        listener.address,
        "--tune",
        "442",
    ]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    listener.join()
    assert Message("piano-answered", model="ep-70") in result.stderr
    assert listener.received[0].hex() == "F0 7E 7F 06 01 F7"
    assert [m.hex() for m in listener.received if m.type == "note_on"] == ["92 6C 64"]
    piano = listener.piano
    assert (piano.tone, piano.tuning, piano.sounding, piano.ignored) == (4, 8835, {}, {})


def test_a_named_model_gets_its_arrangement(cli, write):
    listener = Listener(CabledPiano(), answers=False)
    command = [*cli.process, "play", write("a.mid", SONG), "--port", listener.address]
    subprocess.run([*command, "--for", "EL-90"], check=True)
    listener.join()
    assert [m.hex() for m in listener.received[:2]] == ["90 60 64", "9E 2D 64"]


def test_anything_else_gets_the_song_as_it_is(cli, write):
    listener = Listener(CabledPiano(), answers=False)
    subprocess.run(
        [*cli.process, "play", write("a.mid", SONG), "--port", listener.address], check=True
    )
    listener.join()
    assert [m.hex() for m in listener.received[1:4]] == ["C0 06", "90 78 64", "99 24 64"]


def test_a_channel_is_obeyed_refused_or_said_to_do_nothing(cli, write):
    listener, play = Listener(CabledPiano(), answers=False), ("play", write("a.mid", SONG))
    cli(*play, "--port", listener.address, "--for", "ep90", "--as-is", "--channel", 5)
    listener.join()
    assert [m.hex() for m in listener.received[:3]] == ["C4 06", "94 78 64", "94 24 64"]
    listener = Listener(CabledPiano(), answers=False)
    cli(*play, "--port", listener.address, "--as-is", "--channel", 5, code=2)
    assert cli(*play, "--port", listener.address, "--channel", 5).says("no-piano-answered")


@pytest.mark.parametrize("options", [(), ("--for", "EL-90"), ("--for", "ep70")])
def test_a_song_is_read_once_and_arranged_at_most_once(cli, write, options):
    listener = Listener(CabledPiano())
    with (
        mock.patch.object(coding, "read", wraps=coding.read) as read,
        mock.patch.object(preparing, "arranged", wraps=preparing.arranged) as arranged,
    ):
        cli("play", write("a.mid", SONG), "--port", listener.address, *options)
    assert (read.call_count, arranged.call_count) == (1, 1)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these to one child")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_the_piano_silent(cli, write, stop):
    listener = Listener(CabledPiano())
    long = songs.smf([(0, b"\xb0\x40\x7f"), *songs.note(0, 20_000, 60), (0, b"\xb0\x42\x7f")])
    process = subprocess.Popen(
        [*cli.process, "play", write("a.mid", long), "--port", listener.address],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert listener.struck.wait(30)
    process.send_signal(stop)
    assert b"Traceback" not in process.communicate()[1]
    listener.join()
    assert (process.returncode, listener.piano.sounding, listener.piano.switches) == (
        128 + stop,
        {},
        set(),
    )


def test_lateness_does_not_build_up():
    now, sent = [50.0], []

    def sleep(seconds):
        now[0] += seconds + 0.004

    schedule = [(n / 4, b"\x90\x3c\x40") for n in range(1000)]
    playback.play(
        schedule, lambda _: sent.append(now[0] - 50), lambda _: None, lambda: now[0], sleep
    )
    assert sent[:1000] == pytest.approx([due for due, _ in schedule], abs=0.005)


@pytest.mark.parametrize(
    ("ports", "code"),
    [
        (ModuleNotFoundError(), "rtmidi-absent advice.install"),
        (ImportError("DLL load failed while importing _rtmidi"), "rtmidi-not-loaded"),
        ([], "no-ports"),
        (OSError("no sequencer"), "ports-unreachable"),
    ],
)
def test_what_to_install_or_connect(cli, write, monkeypatch, ports, code):
    def names():
        if isinstance(ports, Exception):
            raise ports
        return ports

    monkeypatch.setattr(mido, "get_output_names", names)
    cli.refuses("play", write("a.mid", SONG), because=code)


def test_ports_are_listed_when_none_is_named(cli, write, monkeypatch):
    monkeypatch.setattr(mido, "get_output_names", lambda: ["UM-ONE 1", "Synth 0"])
    assert "  UM-ONE 1\n  Synth 0" in cli("play", write("a.mid", SONG)).out
    cli.refuses("play", "a.mid", "--port", "piano", because="no-such-port", naming=["UM-ONE 1"])


def test_a_song_is_adjusted_on_its_way_to_the_cable(cli, write):
    listener = Listener(CabledPiano("ep70"), answers=False)
    arguments = (
        "--port",
        listener.address,
        "--transpose",
        "-3",
        "--loudness",
        "50%",
        "--mute",
        "10",
    )
    cli("play", write("a.mid", SONG), *arguments)
    listener.join(30)
    struck = [m for m in listener.received if m.type == "note_on" and m.velocity]
    assert [(message.note, message.velocity) for message in struck] == [(117, 50)]
