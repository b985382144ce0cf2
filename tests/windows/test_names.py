"""Names that mean something else on Windows, and names in other scripts."""

import os
import subprocess
from pathlib import Path

import pytest

from tests.support import songs


@pytest.mark.parametrize("name", ["CON", "aux", "NUL", "Prn", "COM1", "lpt2"])
def test_nothing_is_written_to_a_device(cli, write, name):
    cli("add", write("a.mid", songs.tune()))
    for command in (
        ("new", f"{name}.img"),
        ("add", f"{name}.img", "a.mid"),
        ("add", "-i", name, "a.mid", "--for", "stagea"),
        ("convert", "a.mid", f"{name}.mid", "--force"),
        ("convert", "disk.img", f"{name}.hfe"),
        ("get", "-o", name),
        ("get", "-o", f"out/{name}/songs"),
        ("pack", "a.mid", "-o", name),
        ("read", "disk.img", f"{name}.img"),
    ):
        cli.refuses(*command, because="device-name", naming=[name])


@pytest.mark.parametrize("name", ["Waltz: part 2.mid", "What?.mid", "a|b.mid"])
def test_a_sign_that_no_name_may_have(cli, write, name):
    cli.refuses("convert", write("a.mid", songs.tune()), name, because="illegal-name")


def test_songs_that_are_called_as_devices_are(cli, write, mtools):
    files = {"CON.MID": songs.tune("AUX"), "NUL.MID": songs.tune("PRN.")}
    cli(
        "add",
        "made.img",
        "--raw",
        write("XON.MID", files["CON.MID"]),
        write("XUL.MID", files["NUL.MID"]),
    )
    data = Path("made.img").read_bytes()
    write(
        "old.img",
        data.replace(b"XON     MID", b"CON     MID").replace(b"XUL     MID", b"NUL     MID"),
    )
    assert mtools.complaints("old.img") == []
    for number, command in enumerate((["get"], ["get", "--titles"], ["recover"])):
        cli(*command, "old.img", "-o", number)
        saved = {file.read_bytes() for file in Path(str(number)).iterdir()}
        assert saved >= set(files.values()), command
    cli("pack", "old.img", "-o", "stick", "--emulator", "folders")
    assert cli.titles("stick/001") == ["AUX", "PRN."]


def test_a_wildcard_that_matches_nothing(cli):
    cli.refuses("add", "*.mid", because="no-such-file", naming=["*.mid"])


def test_japanese_and_german_through_the_real_command_line(cli, write):
    home = Path("山田 Müller")
    write(home / "さくら.mid", songs.tune())
    write(home / "Grüße.mid", songs.tune())
    environment = os.environ | {"MDRDISK_STATE": str(home.absolute() / "状態")}

    def run(*arguments):
        with open("printed.txt", "wb") as file:
            subprocess.run(
                [*cli.process, *arguments], cwd=home, env=environment, stdout=file, check=True
            )
        return Path("printed.txt").read_text(encoding="utf-8")

    assert "曲集" in run("add", "-i", "曲集", "*.MID", "--for", "stagea")
    assert "Grüße.img" in run("add", "Grüße.img", "曲集")
    run("rename", "曲集", "1", "荒城の月")
    assert all(title in run("ls", "曲集") for title in ("荒城の月", "さくら"))
    run("undo", "曲集")
    assert "荒城の月" not in run("ls", "曲集")


def test_a_folder_in_quotation_marks_that_ends_in_a_backslash(cli, write):
    """As the Tab key completes it in PowerShell."""
    write("My songs/a.mid", songs.tune("Waltz"))
    subprocess.run(subprocess.list2cmdline(cli.process) + r' add ".\My songs\"', check=True)
    assert cli.titles() == ["Waltz"]
