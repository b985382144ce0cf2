"""macOS's removable drives, as diskutil lists them."""

import plistlib
import re
from collections.abc import Iterator
from typing import Any

from mdrdisk.removable.drive import (
    LARGEST_FLOPPY,
    RemovableDrive,
    could_be_a_stick,
    filesystem_named,
    measured,
    output_of,
)

__all__ = ["attached", "measured", "opened_at", "unmounting"]

_Facts = dict[str, Any]


def _diskutil(verb: str, *arguments: str) -> _Facts:
    facts: _Facts = plistlib.loads(output_of("/usr/sbin/diskutil", verb, "-plist", *arguments))
    return facts


def attached() -> list[RemovableDrive]:
    disks = _diskutil("list", "physical").get("AllDisksAndPartitions", [])
    own = _systems_disks() if disks else set()
    others = (disk for disk in disks if disk["DeviceIdentifier"] not in own)
    return [drive for disk in others for drive in _drives_on(disk)]


def _block_device(device: str) -> str:
    return device.replace("/dev/rdisk", "/dev/disk")


def opened_at(device: str) -> list[str] | None:
    """Return where a whole drive is mounted. None for the system's own, or for a part of one."""
    facts = _diskutil("info", _block_device(device))
    if not facts.get("WholeDisk") or facts.get("DeviceIdentifier") in _systems_disks():
        return None
    return [facts["MountPoint"]] if facts.get("MountPoint") else []


def unmounting(device: str, folder: str) -> list[list[str]]:
    """The commands that may unmount it."""
    return [["/usr/sbin/diskutil", "unmountDisk", _block_device(device)]]


def _systems_disks() -> set[str]:
    """A Mac can be started from an external disk."""
    root = _diskutil("info", "/")
    stores = (store.get("APFSPhysicalStore", "") for store in root.get("APFSPhysicalStores", ()))
    return {re.sub(r"(s\d+)+$", "", name) for name in (root.get("ParentWholeDisk", ""), *stores)}


def _drives_on(disk: _Facts) -> Iterator[RemovableDrive]:
    is_floppy = disk["Size"] <= LARGEST_FLOPPY
    parts = [part for part in disk.get("Partitions", ()) if part.get("Content") != "EFI"]
    for part in parts if parts and not is_floppy else [disk]:
        facts = _diskutil("info", part["DeviceIdentifier"])
        # A card in a built-in slot calls itself internal.
        is_removable = facts.get("RemovableMedia") or facts.get("BusProtocol") == "Secure Digital"
        if facts.get("Internal") and not is_removable:
            return
        yield RemovableDrive(
            device=f"/dev/r{part['DeviceIdentifier']}",
            name=facts.get("VolumeName") or facts.get("MediaName", ""),
            folder=facts.get("MountPoint") or None,
            filesystem=filesystem_named(facts.get("FilesystemType", "")),
            size=part["Size"],
            serial=facts.get("VolumeUUID", ""),
            is_floppy=is_floppy,
            read_only=not facts.get("WritableMedia", True),
            has_gpt=disk.get("Content") == "GUID_partition_scheme",
            is_stick=could_be_a_stick(disk["Size"], is_fixed=not is_removable),
        )
