"""The error for files and folders that cannot be used as they are."""


class DataError(ValueError):
    """A file is unreadable, ambiguous or missing. The message names it, the place and the cause."""
