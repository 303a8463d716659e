"""The map's background, from a file or an address."""
