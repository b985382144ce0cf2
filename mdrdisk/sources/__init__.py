"""From what the user named to songs: files, folders, archives and other disks."""
