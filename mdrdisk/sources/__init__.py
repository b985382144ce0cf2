"""From what the user named to songs: files, folders, archives and other disks."""

import mdrdisk.instruments  # noqa: F401  (which registers them)
