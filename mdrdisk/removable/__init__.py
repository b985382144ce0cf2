"""The sticks and floppy drives that are plugged in. Nothing here writes to one."""
