class SluiceError(Exception):
    """A failure that is explained to the user: what is wrong, and what to do about it."""


class Cancelled(BaseException):
    """The step was cancelled, or ran out of time. `except Exception` does not catch it."""


class SluiceWarning(UserWarning):
    """A warning of a step that a Host has run."""
