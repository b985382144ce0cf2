"""What release 9bb2d64 stored still opens whole. It wrote every file in released-9bb2d64.zip."""

import json
import zipfile
from pathlib import Path
from unittest.mock import ANY

import pytest

import mdrdisk
from mdrdisk.computer import state

KINDS = ["psr8000", "electone", "disklavier", "stagea"]


@pytest.fixture(autouse=True)
def _released():
    with zipfile.ZipFile(Path(__file__).with_name("released-9bb2d64.zip")) as archive:
        archive.extractall()


def restore(stored, room, name, ending=""):
    """The state folder goes by paths, and the files lie elsewhere now."""
    (state.folder() / room).mkdir()
    Path(stored).rename(state.folder() / room / (state.key(Path(name)) + ending))


@pytest.mark.parametrize("folder", KINDS)
def test_folders_list_as_they_did(cli, folder):
    then = json.loads(Path(f"{folder}.json").read_bytes())["songs"]
    assert cli.songs(folder) == [song | {"sha256": ANY} for song in then]
    cli("check", folder)


@pytest.mark.parametrize("folder", KINDS)
def test_a_folders_history_goes_back_and_forward(cli, folder):
    restore(f"history/{folder}", "history", folder)
    for titles in (["Renamed", "Beta", "Gamma"], ["Alpha", "Beta", "Gamma"], []):
        cli("undo", folder)
        assert [song.title for song in mdrdisk.open(folder).songs] == titles
    cli("undo", folder, "--redo")
    assert cli.titles(folder) == ["Alpha", "Beta", "Gamma"]


def test_an_images_history_goes_forward_and_back(cli):
    restore("history/disk.img", "history", "disk.img")
    cli("undo", "disk.img", "--redo")
    assert cli.titles() == ["Renamed", "Gamma"]
    for _ in range(2):
        cli("undo", "disk.img")
    assert cli.titles() == ["Alpha", "Beta", "Gamma"]


def test_an_unfinished_change_is_read_and_finished(cli):
    assert cli.titles("killed") == ["Beta", "Gamma", "Alpha"]
    cli("rm", "killed", 1)
    assert (cli.titles("killed"), cli.codes("killed")) == (["Gamma", "Alpha"], [])


def test_a_remembered_title_is_recalled(cli):
    restore("fetched.json", "titles", "fetched", ".json")
    cli("add", "-i", "new.img", "fetched")
    assert cli.titles("new.img") == ["Renamed"]


@pytest.mark.parametrize("kind", ["psr8000", "disklavier"])
def test_a_stick_is_not_packed_again(cli, kind):
    result = cli("pack", "Music", "-o", f"stick-{kind}")
    assert "Packed 0 songs" in result.out
    assert not result.says("index-edited")
