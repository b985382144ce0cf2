"""Real floppies, in the computer's own drive or in a Greaseweazle's."""
