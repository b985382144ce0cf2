"""Finding a format, a kind of disk or a model among those of all the instruments."""
