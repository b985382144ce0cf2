"""A factory Gotek's stick: no filesystem, and a disk every 1,536 KiB."""

from collections.abc import Iterator

from mdrdisk.computer.files import Window
from mdrdisk.floppy import containers
from mdrdisk.floppy.geometry import GEOMETRIES

STRIDE = 1536 * 1024
DISK = GEOMETRIES["1440k"].size
MOST_DISKS = 1000
SMALL_MODEL_DISKS = 100


def slot(stick: Window, number: int) -> Window:
    return stick.part(number * STRIDE, DISK)


def numbers(stick: Window) -> Iterator[int]:
    """The slots that hold a formatted disk, even past those that a Gotek can select."""
    slots = range(-(-len(stick) // STRIDE))
    return (number for number in slots if containers.is_image(slot(stick, number)))


def is_dump(stick: Window) -> bool:
    """One image with padding after it is not a dump, unless it is exactly a stick's size."""
    if len(stick) <= STRIDE or containers.container_of(stick):
        return False
    whole = len(stick) in (SMALL_MODEL_DISKS * STRIDE, MOST_DISKS * STRIDE)
    return any(number or whole for number in numbers(stick))
