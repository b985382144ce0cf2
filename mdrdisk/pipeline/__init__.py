"""From a caller's options to one request, and from a song's file to what was requested."""
