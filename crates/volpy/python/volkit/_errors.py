"""The exceptions. Each carries the message that the `volkit` command would print."""


class VolkitError(ValueError):
    """Any error that volkit raises."""


class DataError(VolkitError):
    """The data cannot be read, or cannot support the analysis."""


class SettingError(VolkitError):
    """A setting is invalid, whatever the data."""
