"""Many disks: emulators' layouts, their settings and the index."""
