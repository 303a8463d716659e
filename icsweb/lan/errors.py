class LanError(Exception):
    """Why HTTPS cannot be served, in words for whoever started the server."""
