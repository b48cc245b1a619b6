"""Other choices of α for a code. Each keeps its length and distance, but not its free distance."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle, islice
from random import Random

from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.twist import Twist
from dcc_core.codes.families import build_code
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.errors import InvalidInput

_MOST_TRIED = 60


def other_alphas(code: ReedSolomonCode) -> Iterator[RationalFunction]:
    """Simple ones first, each giving a code of its own. They do not depend on the code's α."""
    codes: list[ReedSolomonCode] = []
    for alpha in filter(code.twist.is_cyclic, islice(_candidates(code.twist), _MOST_TRIED)):
        with suppress(InvalidInput):  # past a limit on degrees
            if (other := build_code(code.parameters | {"alpha": alpha})) not in codes:
                codes.append(other)
                yield alpha


def _candidates(twist: Twist) -> Iterator[RationalFunction]:
    field, random = twist.field, Random(0)
    scalars = min(field.q, max(field.p, 8))  # those that are short to write

    def monic(degree: int) -> RationalFunction:
        return field.polynomial([*(int(random.random() * scalars) for _ in range(degree)), 1])

    yield from (twist.cyclic_vector(), field.z, 1 / field.z, 1 / (field.z + 1))
    for top, bottom in cycle([(1, 1), (twist.order - 1, 0), (0, 2), (2, 1), (1, 2)]):
        yield monic(top) / monic(bottom)
