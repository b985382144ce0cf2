"""From one format to another, and out to a MIDI port."""
