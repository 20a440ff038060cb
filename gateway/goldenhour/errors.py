"""Errors whose message is meant for a person."""


class InputError(Exception):
    """Something that a user gave is wrong. The message names the file, the row and the cause."""


class ConflictError(InputError):
    """The request was sound, but somebody else got there first or the situation has moved on."""


class NotFoundError(InputError):
    """The request names a casualty, unit or hospital that does not exist."""
