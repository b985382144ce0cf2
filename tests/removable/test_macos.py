"""Answers in the form that diskutil gives them. No Mac has been asked."""

import plistlib

from mdrdisk.removable import macos


def disk(name, size, content, *parts):
    partitions = [
        {"DeviceIdentifier": f"{name}s{n}", "Size": size, "Content": part}
        for n, part in enumerate(parts, 1)
    ]
    return {"DeviceIdentifier": name, "Size": size, "Content": content, "Partitions": partitions}


ANSWERS = {
    "physical": {
        "AllDisksAndPartitions": [
            disk("disk2", 10**12, "GUID_partition_scheme", "EFI", "Apple_APFS"),
            disk("disk4", 10**9, "FDisk_partition_scheme", "DOS_FAT_32"),
            disk("disk5", 10**9, "GUID_partition_scheme", "EFI", "Microsoft Basic Data"),
            disk("disk6", 1_474_560, ""),
            disk("disk7", 10**9, "FDisk_partition_scheme", "DOS_FAT_32"),
            disk("disk8", 10**9, "FDisk_partition_scheme", "DOS_FAT_32"),
            disk("disk9", 120 * 10**9, "GUID_partition_scheme", "EFI", "Apple_HFS"),
        ]
    },
    "/": {"ParentWholeDisk": "disk3", "APFSPhysicalStores": [{"APFSPhysicalStore": "disk2s2"}]},
    "disk4s1": {"VolumeName": "GOTEK", "MountPoint": "/Volumes/GOTEK", "FilesystemType": "msdos"},
    "disk5s2": {"VolumeName": "NEW", "MountPoint": "/Volumes/NEW", "FilesystemType": "msdos"},
    "disk6": {"VolumeName": "", "MediaName": "USB-FDU", "MountPoint": ""},
    "disk7s1": {"MountPoint": "/Volumes/CARD", "Internal": True, "RemovableMedia": True},
    "disk8s1": {"MountPoint": "/Volumes/SECOND", "Internal": True, "RemovableMedia": False},
    "disk9s2": {"MountPoint": "/Volumes/BACKUP", "FilesystemType": "hfs", "RemovableMedia": False},
}


def test_sticks_and_a_floppy_but_not_the_disk_that_the_mac_runs_from(monkeypatch):
    monkeypatch.setattr(macos, "output_of", lambda *words: plistlib.dumps(ANSWERS[words[-1]]))
    good, with_gpt, floppy, card, backup = macos.attached()
    assert (card.folder, card.problem) == ("/Volumes/CARD", None)
    assert (backup.is_stick, backup.problem.code) == (False, "no-stick")
    assert (good.name, good.folder, good.problem) == ("GOTEK", "/Volumes/GOTEK", None)
    assert (with_gpt.problem, with_gpt.warning.code) == (None, "stick-has-gpt")
    assert (floppy.device, floppy.name, floppy.is_floppy) == ("/dev/rdisk6", "USB-FDU", True)


def test_only_a_whole_disk_that_is_not_the_macs_own_may_be_written(monkeypatch):
    answers = ANSWERS | {
        "/dev/disk2": {"DeviceIdentifier": "disk2", "WholeDisk": True},
        "/dev/disk4s1": {"DeviceIdentifier": "disk4s1", "WholeDisk": False},
        "/dev/disk6": {"DeviceIdentifier": "disk6", "WholeDisk": True, "MountPoint": "/Volumes/A"},
    }
    monkeypatch.setattr(macos, "output_of", lambda *words: plistlib.dumps(answers[words[-1]]))
    found = [macos.opened_at(f"/dev/r{name}") for name in ("disk2", "disk4s1", "disk6")]
    assert found == [None, None, ["/Volumes/A"]]
    assert macos.unmounting("/dev/rdisk6", "/Volumes/A")[0][1:] == ["unmountDisk", "/dev/disk6"]
