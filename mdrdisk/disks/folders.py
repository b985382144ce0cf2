"""A folder of files, read as the disk that an emulator makes of it."""

import os

from mdrdisk import text
from mdrdisk.floppy import containers, directory
from mdrdisk.floppy.blank import blank_disk
from mdrdisk.floppy.editor import Editor
from mdrdisk.floppy.geometry import GEOMETRIES
from mdrdisk.storage import files


def as_volume(folder: str) -> Editor:
    names = [n for n in sorted(os.listdir(folder), key=text.natural) if not directory.is_litter(n)]
    paths = [os.path.join(folder, name) for name in names]
    small = GEOMETRIES["720k"]
    fits = sum(small.clusters_for(os.path.getsize(path)) for path in paths) <= small.clusters
    editor = Editor(containers.mount(blank_disk(small if fits else GEOMETRIES["1440k"])))
    for name, path in zip(names, paths, strict=True):
        taken = {entry.short for entry in editor.root.live}
        editor.create(directory.fit_name(name, taken), files.read_file(path))
    return editor
