"""HTTPS on a field network that has no internet."""
