class CommandError(Exception):
    """Printed as the cause, with no traceback."""
