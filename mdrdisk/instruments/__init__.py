"""The instruments. Adding one is a package beside these and a line in this list."""

from importlib import import_module

from mdrdisk.disks import disk_kinds

PACKAGES = (
    "psr8000",  # the first is the one that a disk is for unless told otherwise
    "electone",
    "stagea",
    "disklavier",
    "plain_midi",
    "electribe",
    "roland_ep",
)

for _package in PACKAGES:
    disk_kinds.register(import_module(f"{__name__}.{_package}").INSTRUMENT)
