"""What datagen raises, and what it warns with."""


class DatagenError(Exception):
    """A fault, with the message that the command would print."""


class InputError(DatagenError, ValueError):
    """A bad config, override or input file."""


class RunError(DatagenError, RuntimeError):
    """A failure at run time, such as a missing device."""


class DatagenWarning(UserWarning):
    """What you should know of a result that is still given."""
