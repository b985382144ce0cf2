"""What the shortcut starts. tests/release starts the real shortcut, under Wine."""

import subprocess
import sys
import zipfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from mdrdisk.computer import state
from mdrdisk.desktop import DEMOS
from tests.support import page
from tests.support.client import Client
from tests.support.folders import tree

IMAGES = Path(__file__).resolve().parents[2] / "images"
DISKS = Path("Dokumente für 山田", "mdrdisk")
# The browser prints the address, and a message box its words.
PROGRAM = f"""
import os, sys, webbrowser, platformdirs, pathlib
from mdrdisk.desktop import __main__, message_box, start
sys.prefix = os.getcwd()
platformdirs.user_documents_path = lambda: pathlib.Path({DISKS.parent.name!a}).absolute()
webbrowser.open = lambda address: print(address, flush=True) or "NO_BROWSER" not in os.environ
message_box._show = lambda headings, details, look: print("box:", ascii(details), flush=True)
start.PATIENCE = float(os.environ.get("PATIENCE", 1000))
sys.exit(__main__.main(sys.argv[1:]))
"""


@pytest.fixture
def start():
    with zipfile.ZipFile(DEMOS, "w") as demos:
        for image in IMAGES.iterdir():
            demos.write(image, image.name)
    with ExitStack() as running:
        yield lambda *arguments: running.enter_context(page.started("-c", PROGRAM, *arguments))


def disks_after_a_start(start):
    program, address = start()
    names = [disk["name"] for disk in Client(address).get("disks")["disks"]]
    Client(address).post("quit", {})
    assert program.wait(30) == 0
    return names


def test_the_first_start_brings_the_demo_disks_and_no_later_one(start):
    assert disks_after_a_start(start) == ["electone.img", "psr8000.img"]
    assert tree(DISKS) == tree(IMAGES)
    (DISKS / "electone.img").unlink()
    assert disks_after_a_start(start) == ["psr8000.img"]


def test_a_demo_disk_replaces_nothing(start, write):
    write(DISKS / "psr8000.img", b"the only copy")
    assert disks_after_a_start(start) == ["electone.img", "psr8000.img"]
    assert (DISKS / "psr8000.img").read_bytes() == b"the only copy"


@pytest.mark.long
def test_a_second_start_opens_the_same_page(start):
    first, address = start()
    second, again = start()
    assert (again, second.wait(30), first.poll()) == (address, 0, None)


@pytest.mark.long
def test_an_impatient_double_click(start):
    command = [sys.executable, "-c", PROGRAM]
    programs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(3)]
    addresses = {program.stdout.readline().strip() for program in programs}
    for address in addresses:
        Client(address).post("quit", {})
    for program in programs:
        program.communicate(timeout=30)
    assert (len(addresses), [program.returncode for program in programs]) == (1, [0, 0, 0])


@pytest.mark.long
def test_a_crash_leaves_no_obstacle(start):
    first, address = start()
    first.kill()
    first.wait()
    _, new = start()
    assert new != address
    assert Client(new).get("setup")["place"] == str(DISKS)


@pytest.mark.long
def test_the_installer_can_ask_it_to_quit(start):
    assert start("--quit")[0].wait(30) == 0
    assert not DISKS.exists()
    first, _ = start()
    start("--quit")
    assert first.wait(30) == 0
    assert not (state.folder() / "page" / "address").exists()


@pytest.mark.long
def test_with_no_browser_it_gives_the_address_and_does_not_linger(start, monkeypatch):
    monkeypatch.setenv("NO_BROWSER", "1")
    monkeypatch.setenv("PATIENCE", "1")
    program, address = start()
    assert program.stdout.readline().strip() == f"box: '{address}'"
    assert program.wait(30) == 0


def test_it_says_why_it_cannot_start(start, write, monkeypatch):
    def complaint(*arguments):
        program, box = start(*arguments)
        assert program.wait(30) == 3
        return box

    assert "song.mid: the icon takes no files" in complaint("song.mid")
    write(DISKS, b"a file in the way")
    assert "mdrdisk: exists and is not a folder" in complaint()
    monkeypatch.setenv("MDRDISK_STATE", write("state", b""))
    assert "state" in complaint()
