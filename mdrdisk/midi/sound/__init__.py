"""A song as sound, through a SoundFont."""
