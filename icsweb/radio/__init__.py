"""Transmissions: text heard or sent over the air, and the inbox."""
