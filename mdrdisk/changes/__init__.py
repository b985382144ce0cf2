"""A command's change to files, made under a lock, and the history that takes it back."""
