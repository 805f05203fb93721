"""The default of `max_targets`. It stands apart so that the command line can name it without NumPy."""


class Unstated(int):
    """A default that can be told from the same number given on purpose."""


MAX_TARGETS = Unstated(1000)
