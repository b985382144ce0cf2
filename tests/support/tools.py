"""mtools and fsck.fat."""

import os
import shutil
import tempfile
from pathlib import Path

from scripts.wine import linux_side

UNDER_WINE = linux_side.VARIABLE in os.environ


def available():
    path = os.pathsep.join((os.environ.get("PATH", ""), "/usr/sbin", "/sbin"))
    are_here = all(shutil.which(tool, path=path) for tool in ("mcopy", "fsck.fat"))
    return are_here or UNDER_WINE


def run(*command, check=True):
    result = linux_side.run([str(word) for word in command])
    if check:
        result.check_returncode()
    return result


def complaints(image):
    """What fsck.fat has to say; empty for a clean disk."""
    result = run("fsck.fat", "-n", image, check=False)
    lines = (result.stdout + result.stderr).decode(errors="replace").splitlines()
    return lines if result.returncode or len(lines) != 2 else []


def files(image, check=True):
    """Every file, as mtools reads it."""
    with tempfile.TemporaryDirectory() as folder:
        if check and not run("mdir", "-a", "-b", "-i", image, "::", check=False).stdout:
            return {}
        run("mcopy", "-s", "-n", "-i", image, "::*", folder, check=check)
        found = (path for path in Path(folder).rglob("*") if path.is_file())
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def names(image):
    """The root's files in the directory's order, as mtools reads it."""
    listed = run("mdir", "-a", "-b", "-i", image, "::", check=False).stdout.decode()
    return [line.removeprefix("::/") for line in listed.splitlines()]


def make(image, contents, size=720):
    run("mformat", "-C", "-f", size, "-i", image, "::")
    put(image, contents)
    return Path(image)


def put(image, contents):
    with tempfile.TemporaryDirectory() as folder:
        made = set()
        for name, data in contents.items():
            if (parent := name.rpartition("/")[0]) and parent not in made:
                made.add(parent)
                run("mmd", "-i", image, f"::{parent}")
            Path(folder, "file").write_bytes(data)
            run("mcopy", "-o", "-i", image, Path(folder, "file"), f"::{name}")
