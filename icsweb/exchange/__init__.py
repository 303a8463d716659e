"""Other systems' files and messages, into and out of an incident."""
