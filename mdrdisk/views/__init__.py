"""Tables, pictures and JSON."""
