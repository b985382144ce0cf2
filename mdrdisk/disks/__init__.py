"""What disks have in common: songs, opening, editing, checking and recovering."""
