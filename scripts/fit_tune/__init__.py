"""Fitting the weights that find a tune inside a piano part, from POP909's labelled songs."""
