"""The computer's own files: reading them, waiting for them, and replacing one safely."""
