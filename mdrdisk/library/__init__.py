"""Many files and many disks: naming, gathering, packing and searching."""
