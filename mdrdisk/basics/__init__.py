"""What every layer needs: errors, notes, limits, text, typed values and worker processes."""
