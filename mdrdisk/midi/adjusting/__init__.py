"""Changing a song's key, tempo, loudness and parts, and no other event of it."""
