"""What release 44c8132 stored still opens whole. It wrote every file in released.zip."""

import json
import os
import zipfile
from hashlib import sha256
from pathlib import Path

import pytest

from mdrdisk.computer import state
from tests.support import songs


@pytest.fixture(autouse=True)
def _released():
    with zipfile.ZipFile(Path(__file__).with_name("released.zip")) as archive:
        archive.extractall()


@pytest.mark.parametrize("image", ["keyboard.img", "organ.img", "organ.hfe"])
def test_images_list_as_they_did(cli, image):
    then, now = json.loads(Path(f"{image}.json").read_bytes()), cli("ls", image, "--json").json
    assert [
        song.items() <= ours.items()
        for song, ours in zip(then.pop("songs"), now["songs"], strict=True)
    ] == [True, True]
    assert then.items() <= now.items()
    cli("check", image)


def test_a_listing_gives_the_same_performance(cli):
    cli("convert", "played.txt", "back.evt")
    assert Path("back.evt").read_bytes() == Path("played.evt").read_bytes()


def test_markers_give_the_same_events(cli):
    cli("convert", "played.mid", "back.evt")
    ours, theirs = (songs.read_evt(Path(n).read_bytes()) for n in ("back.evt", "played-back.evt"))
    assert ours == theirs


@pytest.mark.parametrize("kind", ["psr8000", "electone"])
def test_a_stick_is_not_packed_again(cli, kind):
    result = cli("pack", "Music", "-o", kind)
    assert "Packed 0 songs" in result.out
    assert not result.says("index-edited")


def test_the_history_goes_back_and_forward(cli):
    key = sha256(os.fsencode(os.path.normcase(Path("keyboard.img").resolve()))).hexdigest()[:32]
    (state.folder() / "history").mkdir()
    Path("history").rename(state.folder() / "history" / key)
    cli("rm", "keyboard.img", 1)
    for titles in (["Renamed", "Beta"], ["Alpha", "Beta"], []):
        cli("undo", "keyboard.img")
        assert cli.titles("keyboard.img") == titles
    cli("undo", "keyboard.img", "--redo")
    assert cli.titles("keyboard.img") == ["Alpha", "Beta"]
