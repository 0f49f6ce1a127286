"""Errors whose message is written for the user."""


class WeighpointError(Exception):
    """Something that Weighpoint cannot do. The message says why, and what to do about it."""


class InputError(WeighpointError):
    """A file, argument or answer that cannot be used."""


class NoSolutionError(WeighpointError):
    """There is nothing to recommend: `status` is "infeasible", "unbounded" or "stopped"."""

    def __init__(self, message: str, status: str = "infeasible") -> None:
        super().__init__(message)
        self.status = status
