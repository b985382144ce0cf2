"""Where songs go: onto a disk, into a file, or out into a folder."""
