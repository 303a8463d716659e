class ExchangeError(Exception):
    """A file cannot be read or written. The message names the cause, for the user."""
