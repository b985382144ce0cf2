"""Many disks: emulators' layouts, their settings, the index and the workers."""
