"""What a folder holds."""

from pathlib import Path


def tree(folder):
    """Every file's bytes, by its path from the folder."""
    found = Path(folder).rglob("*")
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in found if p.is_file()}
