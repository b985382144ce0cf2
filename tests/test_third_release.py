"""What release a3519b6 stored still opens whole. It wrote every file in released-a3519b6.zip."""

import json
import os
import zipfile
from pathlib import Path

import pytest

from mdrdisk.storage import state


@pytest.fixture(autouse=True)
def _released():
    with zipfile.ZipFile(Path(__file__).with_name("released-a3519b6.zip")) as archive:
        archive.extractall()


@pytest.mark.parametrize("disk", ["midi.img", "midi", "mixed"])
def test_midi_disks_list_as_they_did_and_still_renumber(cli, disk):
    then = json.loads(Path(f"{disk}.json").read_bytes())["songs"]
    assert cli.songs(disk) == then
    cli("rm", disk, 1)
    names = [f"{n:02}{song['files'][0][2:]}" for n, song in enumerate(then[1:], 1)]
    assert [song["files"][0] for song in cli.songs(disk)] == names


@pytest.mark.parametrize(
    "arguments",
    [
        "march.b00 march.evt march.pdf -o stick-march",
        *(f"tons.img -o stick-{kind}" for kind in ("psr8000", "midi", "disklavier")),
    ],
)
def test_a_stick_is_not_packed_again(cli, arguments):
    for _ in range(2):
        assert "Packed 0 songs" in cli("pack", *arguments.split()).out


def test_the_owners_model_is_recalled(cli):
    os.replace("state/models.json", state.folder() / "models.json")
    assert [row["name"] for row in cli("models", "--json").lines if row["mine"]] == ["EL-90"]
