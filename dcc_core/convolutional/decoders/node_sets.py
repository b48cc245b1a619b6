"""Which syndromes the errors on a set of nodes can cause, and the window that follows from it.

Errors on the nodes E cause the syndromes that the columns E of the check matrix H generate over
the power series. In a *standard basis* of these, no two vectors begin at the same check. So a
syndrome belongs to E exactly when its lowest term can be cancelled again and again, each time by
a delayed multiple of one basis vector.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations
from math import comb
from typing import NamedTuple

from dcc_core.convolutional.streams.stream_code import StreamCode

_CACHED_SETS = 4096
_MOST_SETS_FOR_EXACT_WINDOW = 2_000  # above C(13, 6), so every code with n <= 13 is exact


class _Vector(NamedTuple):
    """A packed error, its syndrome, the offset of the first term, and minus that term's inverse."""

    offset: int
    syndrome: bytes
    error: bytes
    factor: int


_Basis = dict[int, _Vector]


class NodeSets:
    """The standard bases of a code's sets of fewer than d nodes, built as they are needed."""

    def __init__(self, code: StreamCode) -> None:
        self._code, self._packing = code, code.base.packing
        self._syndrome_step = code.checks * self._packing.size
        self._error_step = code.n * self._packing.size
        self._basis: Callable[[tuple[int, ...]], _Basis] = lru_cache(_CACHED_SETS)(self._build)

    def explain(
        self, nodes: tuple[int, ...], syndrome: bytes, correction: bytes, ticks: int
    ) -> tuple[bytes, bytes] | None:
        """Cancel the first `ticks` ticks of a syndrome by changing only these nodes, in order.

        Returns the syndrome that is left and `correction` plus the changes, or None if errors on
        these nodes cannot be the cause.
        """
        low_zeros, step, basis = self._packing.low_zeros, self._syndrome_step, self._basis(nodes)
        while syndrome and (offset := low_zeros(syndrome)) < ticks * step:
            pivot = basis.get(offset % step)
            if pivot is None or pivot.offset > offset:
                return None
            syndrome, correction = self._cancel(offset, syndrome, correction, pivot)
        return syndrome, correction

    def latency(self, nodes: tuple[int, ...]) -> int:
        """Return the most ticks for which an error on these nodes can keep its syndrome zero.

        This is the order of the pole at z = 0 in the inverse of their columns.
        """
        return max([0, *(v.offset // self._syndrome_step for v in self._basis(nodes).values())])

    def _build(self, nodes: tuple[int, ...]) -> _Basis:
        """Add the last node's column to the basis of the others."""
        if not nodes:
            return {}
        base, packing, basis = self._code.base, self._packing, dict(self._basis(nodes[:-1]))
        syndrome = self._code.columns[nodes[-1]]
        error = bytes(nodes[-1] * packing.size) + packing.one
        while True:  # fewer than d columns are independent, so the syndrome never becomes zero
            offset = packing.low_zeros(syndrome)
            held = basis.get(check := offset % self._syndrome_step)
            if held is None or held.offset > offset:
                factor = base.negate(base.inverse(self._first_term(offset, syndrome)))
                basis[check] = _Vector(offset, syndrome, error, factor)
                if held is None:
                    return basis
                offset, syndrome, error, _ = held
            syndrome, error = self._cancel(offset, syndrome, error, basis[check])

    def _cancel(
        self, offset: int, syndrome: bytes, error: bytes, pivot: _Vector
    ) -> tuple[bytes, bytes]:
        add_scaled, delay = self._packing.add_scaled, (offset - pivot.offset) // self._syndrome_step
        scalar = self._packing.product(self._first_term(offset, syndrome), pivot.factor)
        return (
            add_scaled(syndrome, pivot.syndrome, scalar, offset - pivot.offset),
            add_scaled(error, pivot.error, scalar, delay * self._error_step),
        )

    def _first_term(self, offset: int, syndrome: bytes) -> int:
        return self._packing.leading(syndrome[offset : offset + self._packing.size])


def window_length(code: StreamCode) -> int:
    """Return a W such that every codeword is non-zero on d nodes or more in its first W ticks.

    It is the least such W for monomial points, and wherever the sets of d - 1 nodes are few enough
    to try. Otherwise it is the code's degree plus 1: no minor of H has a higher degree than the
    code, so no pole of an inverse has a higher order.
    """
    size = code.distance - 1
    if not size:
        return 1
    if code.has_monomial_points:
        return 1 + max(f.degree for f in code.points)
    if comb(code.n, size) > _MOST_SETS_FOR_EXACT_WINDOW:
        return code.degree + 1
    return 1 + max(map(NodeSets(code).latency, combinations(range(code.n), size)))
