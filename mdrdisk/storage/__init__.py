"""Locks, safe saving and undo, for every file that we write."""
