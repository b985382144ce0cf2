"""Linux's removable drives, as lsblk lists them."""

import json
import os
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

_Device = dict[str, Any]
# The later ones are where live systems keep the stick that they were started from.
_SYSTEMS_OWN = (
    r"\[SWAP\]|/(home|var|opt|srv|nix|sysroot|cdrom|isodevice)?"
    r"|/(boot|efi|usr|etc|lib/live|run/(live|initramfs|archiso|miso|rootfsbase))(/.*)?"
)
_EFI_PARTITION = "c12a7328-f81f-11d2-ba4b-00a0c93ec93b"  # a Mac puts one on every GPT stick


def _listed(*options: str) -> list[_Device]:
    """All columns are asked for, since their names differ between releases of lsblk."""
    listed = output_of("lsblk", "--json", "--bytes", "--paths", "--output-all", *options)
    return list(json.loads(listed.decode(errors="surrogateescape") or "{}").get("blockdevices", []))


def attached(*options: str) -> list[RemovableDrive]:
    disks = _listed(*options)
    names = {disk["name"] for disk in disks}
    # The computer's own eMMC storage is named like a card, but has boot areas beside it.
    others = (disk for disk in disks if f"{disk['name']}boot0" not in names)
    return [drive for disk in others if _is_offered(disk) for drive in _drives_on(disk)]


def opened_at(device: str) -> list[str] | None:
    """Return where a whole drive is mounted. None for the system's own, or for a part of one."""
    for disk in _listed(os.path.realpath(device)):
        if disk.get("type") in ("disk", "loop") and not _holds_the_system(disk):
            parts = (disk, *disk.get("children", ()))
            return list(dict.fromkeys(folder for part in parts for folder in _folders(part)))
    return None


def unmounting(device: str, folder: str) -> list[list[str]]:
    """The commands that may unmount it. Only root may use the first on a desktop's mount."""
    return [["umount", folder], ["udisksctl", "unmount", "--no-user-interaction", "-b", device]]


def _is_set(flag: object) -> bool:
    return flag in (True, "1")


def _folders(device: _Device) -> list[str]:
    return list(filter(None, [device.get("mountpoint"), *device.get("mountpoints", ())]))


def _holds_the_system(device: _Device) -> bool:
    is_own = any(re.fullmatch(_SYSTEMS_OWN, folder) for folder in _folders(device))
    return is_own or any(map(_holds_the_system, device.get("children", ())))


def _is_removable(disk: _Device) -> bool:
    """A card in a built-in slot does not call itself so."""
    return _is_set(disk.get("rm")) or re.fullmatch("/dev/mmcblk[0-9]+", disk["name"]) is not None


def _is_offered(disk: _Device) -> bool:
    """A card reader with no card has no size."""
    is_pluggable = _is_removable(disk) or disk.get("tran") == "usb"
    has_medium = disk.get("type") == "disk" and int(disk.get("size") or 0) > 0
    return is_pluggable and has_medium and not _holds_the_system(disk)


def _drives_on(disk: _Device) -> Iterator[RemovableDrive]:
    is_floppy = int(disk["size"]) <= LARGEST_FLOPPY
    parts = [p for p in disk.get("children", ()) if p.get("parttype") != _EFI_PARTITION]
    usable = [part for part in parts if part.get("fstype") or _folders(part)]
    for part in [disk] if is_floppy or _folders(disk) else usable or parts[:1] or [disk]:
        yield RemovableDrive(
            device=part["name"],
            name=(part.get("label") or disk.get("model") or "").strip(),
            folder=next(iter(_folders(part)), None),
            filesystem=filesystem_named(part.get("fstype") or ""),
            size=int(part["size"]),
            serial=part.get("uuid") or "",
            is_floppy=is_floppy,
            read_only=_is_set(part.get("ro")),
            has_gpt="gpt" in (disk.get("pttype"), part.get("pttype")),
            is_stick=could_be_a_stick(int(disk["size"]), is_fixed=not _is_removable(disk)),
        )
