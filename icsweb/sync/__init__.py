"""How a device and the server bring each other up to date."""
