"""Searches stop at a count of steps, so that every machine gives the same answer."""

from dcc_core.errors import require_integer

DEFAULT_BUDGET = 4_000_000
_BYTES_PER_STEP = 96


class BudgetSpent(Exception):
    """Raised to end a search. The search keeps what it has proved so far."""


class Budget:
    """The steps that are left. A step is one operation on a short vector."""

    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, operations: int, length: int = 0) -> None:
        """Pay for so many operations on vectors of `length` bytes, or raise BudgetSpent."""
        self.left -= operations + operations * length // _BYTES_PER_STEP
        if self.left < 0:
            raise BudgetSpent


def checked_budget(steps: object) -> int:
    """Return a budget that a caller gave, or raise InvalidInput if it is no number of steps."""
    return require_integer("budget", steps, 1, 10**15, "a number of steps")
