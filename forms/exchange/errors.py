from forms import limits


class ExchangeError(Exception):
    """A file cannot be read or written. The message names the cause, for the user."""


def check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise ExchangeError("The file is past the limit of 10 MB.")
