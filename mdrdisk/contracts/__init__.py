"""What an instrument's package has to provide, and the records that it is handed."""
