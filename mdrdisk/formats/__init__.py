"""What files have in common: formats, conversion, field tables and what catalogues say."""
