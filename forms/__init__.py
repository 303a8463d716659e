"""ICS forms and their encodings, in plain Python."""
