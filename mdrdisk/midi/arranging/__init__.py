"""The steps that every arranger is made of. They know no instrument."""
