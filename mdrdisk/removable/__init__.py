"""The sticks and floppy drives that are plugged in, and where the system has opened them."""
