"""The real lsblk, on the system files that Linux has for each kind of drive."""

import shutil
from pathlib import Path

import pytest

from mdrdisk.removable import linux

pytestmark = pytest.mark.skipif(not shutil.which("lsblk"), reason="only Linux has lsblk")
GIGABYTE = 10**9


class System:
    """With --sysroot, lsblk reads what udev knows of a device from a file in dev/."""

    def __init__(self):
        self.root, self.mounts, self.disks = Path("system").resolve(), [], 0
        for folder in ("sys/block", "sys/dev/block", "proc/self", "dev"):
            (self.root / folder).mkdir(parents=True)

    def device(self, home, minor, size, facts, files):
        folder, udev = self.root / "sys" / home, dict(facts)
        for inner in ("holders", "slaves", "queue"):
            (folder / inner).mkdir(parents=True)
        files = {"dev": f"8:{minor}", "size": size // 512, "ro": udev.pop("ro", 0)} | files
        for name, value in files.items():
            (folder / name).write_text(f"{value}\n")
        (self.root / f"sys/dev/block/8:{minor}").symlink_to(f"../../{home}")
        for place in udev.pop("at", ()):
            spelled = place.replace(" ", "\\040")
            self.mounts.append(
                f"{30 + len(self.mounts)} 1 8:{minor} / {spelled} rw - x /dev/{folder.name} rw\n"
            )
        (self.root / "dev" / folder.name).write_text(
            "".join(f"ID_{k}={v}\n" for k, v in udev.items())
        )

    def disk(self, size, *parts, removable=1, name="", **facts):
        name, minor = name or f"sd{'abcdefgh'[self.disks]}", 16 * self.disks
        home, self.disks = f"devices/bus/block/{name}", self.disks + 1
        self.device(home, minor, size, facts, {"removable": removable})
        (self.root / "sys/block" / name).symlink_to(f"../{home}")
        for n, part in enumerate(parts, 1):
            self.device(
                f"{home}/{name}{'p' * name[-1].isdigit()}{n}",
                minor + n,
                size // len(parts),
                part,
                {"partition": n, "start": n},
            )

    def listed(self):
        (self.root / "proc/self/mountinfo").write_text("".join(self.mounts))
        return linux.attached("--sysroot", str(self.root))


@pytest.fixture
def system():
    system = System()
    system.disk(500 * GIGABYTE, {"FS_TYPE": "ext4", "at": ["/data"]}, removable=0)
    return system


def fat(*at, **facts):
    return {"FS_TYPE": "vfat", "at": at} | facts


def test_a_stick_and_a_floppy_but_no_hard_disk_or_empty_reader(system):
    label = {"FS_LABEL_ENC": "MY <b>", "FS_UUID_ENC": "1234-ABCD"}
    system.disk(8 * GIGABYTE, fat("/media/me/MY STICK", **label), PART_TABLE_TYPE="dos")
    system.disk(0)
    system.disk(737_280, MODEL="TEAC FD-05PUB")
    stick, floppy = system.listed()
    assert (stick.device, stick.name, stick.folder) == ("/dev/sdb1", "MY <b>", "/media/me/MY STICK")
    assert (stick.filesystem, stick.size, stick.serial) == ("FAT", 8 * GIGABYTE, "1234-ABCD")
    assert (stick.is_floppy, stick.problem) == (False, None)
    assert (floppy.device, floppy.name, floppy.is_floppy) == ("/dev/sdd", "TEAC FD-05PUB", True)


@pytest.mark.parametrize(
    "places", [["/"], ["/boot/efi"], ["/home"], ["/run/live/medium"], ["/cdrom"], ["/", "/mnt/x"]]
)
def test_no_part_of_the_systems_own_drive_is_offered(system, places):
    system.disk(64 * GIGABYTE, fat("/media/me/DATA"), {"FS_TYPE": "ext4", "at": places})
    system.disk(8 * GIGABYTE, fat("/home/me/stick"))
    assert [drive.folder for drive in system.listed()] == ["/home/me/stick"]


def test_each_stick_that_will_not_do_says_why(system):
    system.disk(64 * GIGABYTE, {"FS_TYPE": "exfat", "at": ["/media/a"]})
    efi = fat(PART_ENTRY_TYPE="c12a7328-f81f-11d2-ba4b-00a0c93ec93b")
    system.disk(8 * GIGABYTE, efi, fat("/media/b"), PART_TABLE_TYPE="gpt")
    system.disk(8 * GIGABYTE, fat("/media/c", ro=1))
    system.disk(8 * GIGABYTE, fat())
    system.disk(8 * GIGABYTE)
    system.disk(8 * GIGABYTE, **fat("/media/no-partitions"))
    assert [drive.problem and drive.problem.code for drive in system.listed()] == [
        "stick-not-fat",
        None,
        "stick-read-only",
        "stick-not-open",
        "stick-unreadable",
        None,
    ]
    assert system.listed()[1].warning.code == "stick-has-gpt"


def test_a_backup_drive_is_never_to_be_formatted(system):
    system.disk(2000 * GIGABYTE, *[{"FS_TYPE": "ntfs", "at": [f"/media/{n}"]} for n in range(8)])
    system.disk(2000 * GIGABYTE)
    system.disk(256 * GIGABYTE, {"FS_TYPE": "exfat", "at": ["/media/stick"]})
    *large, stick = system.listed()
    assert {(drive.is_stick, drive.problem.code) for drive in large} == {(False, "no-stick")}
    assert stick.problem.remedy.code == "advice.format-stick"


def test_a_card_in_a_built_in_slot_but_not_the_computers_own_flash(system):
    system.disk(8 * GIGABYTE, fat("/media/card"), removable=0, name="mmcblk0")
    system.disk(64 * GIGABYTE, fat("/media/other-system"), removable=0, name="mmcblk1")
    system.disk(4 << 20, removable=0, name="mmcblk1boot0")
    assert [(drive.folder, drive.problem) for drive in system.listed()] == [("/media/card", None)]


def test_this_computers_own_listing(cli):
    assert "/" not in [drive["folder"] for drive in cli("drives", "--json").lines]
