"""The time by which a server must answer, which moves on while the server makes progress."""

import time
from collections.abc import Callable
from contextvars import ContextVar
from threading import Event
from typing import TypeVar

Result = TypeVar("Result")

_current: ContextVar["Deadline | None"] = ContextVar("deadline", default=None)


class Deadline:
    """The deadline of one operation, at first `timeout` seconds from now.

    Attributes:
        allowed: The seconds that the server was given for its latest answer.
    """

    def __init__(self, timeout: float) -> None:
        self.timeout = self.allowed = timeout
        self._start = time.monotonic()

    def run(self, operation: Callable[[], Result]) -> Result:
        """Call `operation`, within which `renew_deadline` acts on this deadline."""
        _current.set(self)
        return operation()

    def renew(self, timeouts: float | None) -> None:
        """Start the wait again, and let it last `timeouts` time-outs or as long as before."""
        self._start = time.monotonic()
        if timeouts is not None:
            self.allowed = self.timeout * timeouts

    def wait_for(self, done: Event) -> bool:
        """Return True as soon as `done` is set, or False when the deadline has passed."""
        while (left := self._start + self.allowed - time.monotonic()) > 0:
            if done.wait(min(left, self.timeout)):
                return True
        return done.is_set()


def renew_deadline(timeouts: float | None = None) -> None:
    """Give the running operation time for another answer. See `Deadline.renew`."""
    if deadline := _current.get():
        deadline.renew(timeouts)
