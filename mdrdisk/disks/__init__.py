"""What instruments have in common: formats, songs, an open disk and field tables."""
