"""What the models of all instruments have in common: a row of facts, and a name."""
