"""What a folder holds."""

from pathlib import Path


def tree(folder):
    """Every file's bytes, by its path from the folder."""
    found = Path(folder).rglob("*")
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in found if p.is_file()}


def swap(one, other):
    """As when floppies are changed in a drive: the folders stay, and what they hold changes."""
    held = {folder: list(Path(folder).iterdir()) for folder in (one, other)}
    for folder, to in (one, other), (other, one):
        for path in held[folder]:
            path.rename(Path(to, f"{path.name}.swapped"))
    for folder in one, other:
        for path in list(Path(folder).iterdir()):
            path.rename(path.with_suffix(""))
