"""What a search for the free distance returns."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any

from dcc_core.algebra.typeset import Displayed
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput

_Operation = Callable[[Any, Any], Any]


def _ordering(compare: _Operation) -> Callable[["FreeDistance", object], bool]:
    """Make a comparison that answers whenever the bounds decide it."""

    def method(self: "FreeDistance", other: object) -> Any:
        if not isinstance(other, FreeDistance | Real):
            return NotImplemented
        theirs = (other.lower, other.upper) if isinstance(other, FreeDistance) else (other,)
        answers = {compare(ours, each) for ours in (self.lower, self.upper) for each in theirs}
        if len(answers) > 1:
            raise _undecided(other if self.exact else self)
        return answers.pop()

    return method


def _arithmetic(operation: _Operation, reflected: bool = False) -> _Operation:
    """Make an operator that takes an exact distance as its number."""

    def method(self: "FreeDistance", other: object) -> Any:
        return operation(other, int(self)) if reflected else operation(int(self), other)

    return method


def _undecided(bounds: object) -> InvalidInput:
    return InvalidInput(
        f"the free distance is known only to be {bounds}: raise the budget, or use its "
        "lower and upper bounds",
        parameter="budget",
    )


@dataclass(frozen=True, eq=False)
class FreeDistance(Displayed):
    """Proven bounds on a free distance. If they meet, it acts as that number.

    If they do not, it equals no number, and a comparison that they cannot decide raises
    InvalidInput, as do `int` and arithmetic.

    Attributes:
        lower: No non-zero codeword has fewer non-zero scalars.
        upper: The number of non-zero scalars in `witness`.
        witness: The lightest polynomial codeword that was found.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> free = DifferentialRSCode(q=5, d=3, delta="z").free_distance()
        >>> free == 7, max(free, 9), (free - 1) // 2
        (True, 9, 3)
    """

    lower: int
    upper: int
    witness: Word

    @property
    def exact(self) -> bool:
        """Whether the bounds meet, and so are the free distance."""
        return self.lower == self.upper

    def __index__(self) -> int:
        if not self.exact:
            raise _undecided(self)
        return self.upper

    def __int__(self) -> int:
        return self.__index__()

    @property
    def _identity(self) -> object:
        return self.upper if self.exact else (self.lower, self.upper, self.witness)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FreeDistance):
            return self._identity == other._identity
        return self.upper == other if self.exact else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity)

    __lt__, __le__ = _ordering(operator.lt), _ordering(operator.le)
    __gt__, __ge__ = _ordering(operator.gt), _ordering(operator.ge)
    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, True)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, True)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, True)
    __mod__, __rmod__ = _arithmetic(operator.mod), _arithmetic(operator.mod, True)
    __pow__, __rpow__ = _arithmetic(operator.pow), _arithmetic(operator.pow, True)
    __truediv__ = _arithmetic(operator.truediv)
    __rtruediv__ = _arithmetic(operator.truediv, True)
    __floordiv__ = _arithmetic(operator.floordiv)
    __rfloordiv__ = _arithmetic(operator.floordiv, True)

    def __neg__(self) -> int:
        return -int(self)

    def __str__(self) -> str:
        return str(self.upper) if self.exact else f"at least {self.lower}, at most {self.upper}"

    def __format__(self, specification: str) -> str:
        return format(self.upper if self.exact else str(self), specification)

    def latex(self) -> str:
        """Return the distance, or its bounds, as LaTeX for math mode."""
        name = r"d_\mathrm{free}"
        if self.exact:
            return f"{name} = {self.upper}"
        return rf"{self.lower} \le {name} \le {self.upper}"
