"""The folder that the desktop's shortcut opens, and the demo disks that it starts with."""

from dataclasses import dataclass
from pathlib import Path

import platformdirs

from mdrdisk.basics.errors import about
from mdrdisk.changes import outputs
from mdrdisk.computer import archives, ownership, saving, state
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class FirstFolder(Result):
    folder: str


def own_folder() -> Path:
    """Where a running page says that it is running."""
    folder = state.folder() / "page"
    with about(folder):
        ownership.make_folder(folder)
        folder.chmod(0o700)  # its address has the token
    return folder


@operation
def prepare(demos: Path) -> FirstFolder:
    """Make the disks' folder, and unpack the zip `demos` there once, replacing nothing."""
    folder, mark = platformdirs.user_documents_path() / "mdrdisk", own_folder() / "started"
    with about(folder):
        if not (mark.exists() and folder.is_dir()):
            disks = {
                Path(name): outputs.OutputFile(data)
                for name, data in _disks_in(demos).items()
                if not (folder / name).exists()
            }
            outputs.write_folder(str(folder), disks, "first start", force=False)
            ownership.make_folder(folder)
            saving.write_file(mark, b"")
    return FirstFolder(str(folder))


def _disks_in(demos: Path) -> dict[str, bytes]:
    if not demos.exists():
        return {}
    with about(demos):
        archive = archives.opened(str(demos))
        return {name: archive.read(name) for name in archive.members}
