"""The root of every error that the engine raises for bad input."""


class SmgseError(Exception):
    """Bad input. The message names the cause and is fit to show to the person who supplied it."""
