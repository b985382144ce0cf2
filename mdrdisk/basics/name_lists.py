"""The lists of voices' and sounds' names that come with the package."""

from importlib.resources import files


def read(package: str | None, file: str) -> list[list[str]]:
    """The rows of a table with tabs, less its comments and its heading."""
    lines = files(package or "mdrdisk").joinpath(file).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")][1:]
