"""What every layer needs: errors, notes, limits, text, user input and worker processes."""
