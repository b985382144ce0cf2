"""The lists of voices' and sounds' names that come with the package."""

from pathlib import Path


def read(beside: str, name: str) -> list[list[str]]:
    """Return the rows of the table beside a module's file, less its comments and its heading."""
    lines = Path(beside).with_name(name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")][1:]
