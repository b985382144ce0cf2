"""What release a3519b6 stored still opens whole. It wrote every file in released-a3519b6.zip."""

import json
import os
import zipfile
from pathlib import Path
from unittest.mock import ANY

import pytest

import mdrdisk
from mdrdisk.computer import state


@pytest.fixture(autouse=True)
def _released():
    with zipfile.ZipFile(Path(__file__).with_name("released-a3519b6.zip")) as archive:
        archive.extractall()


@pytest.mark.parametrize("disk", ["midi.img", "midi", "mixed"])
def test_midi_disks_list_as_they_did_and_still_renumber(cli, disk):
    then = json.loads(Path(f"{disk}.json").read_bytes())["songs"]
    assert cli.songs(disk) == [song | {"sha256": ANY} for song in then]
    cli("rm", disk, 1)
    names = [f"{n:02}{song['files'][0][2:]}" for n, song in enumerate(then[1:], 1)]
    assert [song["files"][0] for song in cli.songs(disk)] == names


@pytest.mark.parametrize(
    "arguments",
    [
        "march.b00 march.evt march.pdf -o stick-march",
        "24HOURS.MID 50ways.mid -o stick-digits",
        *(f"tons.img -o stick-{kind}" for kind in ("psr8000", "midi", "disklavier")),
    ],
)
def test_a_stick_is_not_packed_again(cli, arguments):
    for _ in range(2):
        assert "Packed 0 songs" in cli("pack", *arguments.split()).out


def test_the_owners_model_is_recalled(cli):
    os.replace("state/models.json", state.folder() / "models.json")
    assert [row["name"] for row in cli("models", "--json").lines if row["mine"]] == ["EL-90"]


@pytest.fixture
def _history():
    """It goes by paths, and the disks lie elsewhere now."""
    here = json.dumps(os.path.realpath("."))[1:-1].encode()
    for stored in Path("history").iterdir():
        home = state.folder() / "history" / state.key(Path(stored.name.replace("+", "/")))
        home.mkdir(parents=True)
        for step in stored.iterdir():
            (home / step.name).write_bytes(step.read_bytes().replace(b"HOME", here, 2))


@pytest.mark.usefixtures("_history")
@pytest.mark.parametrize(("name", "free"), [("gone.img", "gone (2).img"), ("Gone", "Gone (2)")])
@pytest.mark.parametrize("is_taken", [False, True])
def test_a_deleted_disk_comes_back_with_its_history(cli, name, free, is_taken):
    if is_taken:
        cli("add", "-i", f"disks/{name}" + "/" * (name == "Gone"), "Music/Alpha.mid")
    disk = f"disks/{free if is_taken else name}"
    assert os.path.realpath(disk) in mdrdisk.deleted_disks("disks").disks
    for titles in (["Beta", "Gamma"], ["Alpha", "Beta", "Gamma"]):
        cli("undo", disk)
        assert cli.titles(disk) == titles


@pytest.mark.usefixtures("_history")
def test_renamed_disks_go_back_and_forward(cli):
    for name in ("new.img", "new.img", "old.img", "a", "b"):
        cli("undo", f"disks/{name}")
    assert cli.titles("disks/old.img") == ["Alpha", "Beta", "Gamma"]
    assert cli.titles("disks/b") == ["Alpha", "Beta"]
    for name in ("old.img", "old.img", "new.img"):
        cli("undo", f"disks/{name}", "--redo")
    assert cli.titles("disks/new.img") == ["Renamed", "Gamma"]


@pytest.mark.usefixtures("_history")
def test_nor_does_an_old_renaming_take_a_name_that_is_in_use(cli):
    cli("undo", "disks/new.img")
    cli("cpdisk", "midi.img", "disks/old.img")
    cli.refuses("undo", "disks/new.img", "--force", because="disk-name-taken")
