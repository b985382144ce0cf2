"""Sectors, FAT12, HFE and repair. Nothing here knows about music."""
