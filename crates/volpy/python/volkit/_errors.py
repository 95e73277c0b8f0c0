"""Exceptions and warnings. Each carries the message that the `volkit` command would print."""

import inspect
import warnings
from collections.abc import Iterable


class VolkitError(ValueError):
    """Any error that volkit raises."""


class DataError(VolkitError):
    """The data cannot be read, or cannot support the analysis."""


class SettingError(VolkitError):
    """A setting is invalid, whatever the data."""


class VolkitWarning(UserWarning):
    """A reason to doubt a result. The result's `warnings` lists it too."""


def warn(messages: Iterable[str]) -> None:
    """Issues each message from the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, VolkitWarning, stacklevel=level)
