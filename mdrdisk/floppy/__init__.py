"""Sectors, FAT12 and safe saving. Nothing here knows about music."""
