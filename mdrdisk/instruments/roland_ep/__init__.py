"""An instrument."""
