"""What every system's listing has in common."""

import shutil
import threading

import mdrdisk
from mdrdisk.removable import drive, listing
from mdrdisk.removable.drive import RemovableDrive


def test_the_command_and_the_function_show_the_same(cli, drives):
    assert "No USB stick" in cli("drives").out
    drives.plug_in("GOOD", name="A\x1b[2J")
    drives.plug_in("BIG", filesystem="exFAT")
    shown = cli("drives")
    assert "A?[2J" in shown.out
    assert "7,168 MB" in shown.out
    assert shown.says("stick-not-fat", "BIG", "exFAT")
    assert [each["problem"] for each in cli("drives", "--json").lines] == [None, "stick-not-fat"]
    assert [each.device for each in mdrdisk.drives()] == ["/dev/GOOD", "/dev/BIG"]


def test_a_drive_that_hangs_is_listed_and_asked_only_once(drives, monkeypatch):
    asked, answer = [], threading.Event()

    def measured(drive):
        asked.append(drive.name)
        if drive.name == "HUNG":
            answer.wait()
        return drive

    monkeypatch.setattr(listing.system, "measured", measured)
    drives.plug_in("HUNG")
    drives.plug_in("GOOD")
    for _ in range(3):
        assert [each.name for each in mdrdisk.drives()] == ["HUNG", "GOOD"]
    answer.set()
    assert sorted(asked) == ["GOOD", "GOOD", "GOOD", "HUNG"]


def test_measuring_asks_the_folder():
    assert drive.measured(RemovableDrive("x", folder=".")).size == shutil.disk_usage(".").total
    assert drive.measured(RemovableDrive("x", folder="pulled/out")) is None
