"""MIDI files, GM and XG, titles, ports and sound. Nothing here knows an instrument."""
