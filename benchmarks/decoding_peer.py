"""The speed peer: a plain transcription of the paper's encoder and Algorithm 2 on SageMath.

It is what a reader of the paper would write, with SageMath's compiled arithmetic and no tuning. It
shares no code with dcc_core, from which it takes only a code's parameters.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from dcc_core import RationalFunction
from dcc_core.codes.reed_solomon import ReedSolomonCode

for _backend in ("flint", "ntl", "pari"):
    import_module(f"passagemath_{_backend}")
sage = import_module("passagemath_modules")


class SagePeer:
    """A differential code."""

    def __init__(self, code: ReedSolomonCode) -> None:
        self._n, self._checks, self._tau = code.n, code.d - 1, code.tau
        self._base, self._scalars = code.field.base, sage.GF(code.q, "a")
        self._polynomials = sage.PolynomialRing(self._scalars, "z")
        self._field = self._polynomials.fraction_field()
        self._image, self._alpha = self._element(code.twist.image), self._element(code.alpha)

    def build(self) -> None:
        n, checks, iterates = self._n, self._checks, [self._alpha]
        while len(iterates) < 2 * n:
            iterates.append(self._theta(iterates[-1]))
        self._hankel = sage.matrix([iterates[i : i + n] for i in range(n)])
        self._check_rows = self._hankel[: 2 * self._tau]
        self._norms = sage.matrix([c / c[0] for c in self._hankel.columns()]).transpose()
        lower = self._hankel[:checks, :checks].solve_left(-self._hankel[checks][:checks])
        self._generator_matrix = self._multiples([*lower, self._field.one()])

    def _element(self, value: RationalFunction) -> Any:
        def scalar(code: int) -> Any:
            return self._scalars(list(self._base.digits(code)) if self._base.m > 1 else code)

        top, bottom = (
            self._polynomials([scalar(c) for c in part.coefficients])
            for part in (value.numerator, value.denominator)
        )
        return self._field(top) / self._field(bottom)

    def vector(self, word: Sequence[RationalFunction]) -> Any:
        return sage.vector(self._field, [self._element(symbol) for symbol in word])

    def _theta(self, f: Any) -> Any:
        top, bottom = f.numerator(), f.denominator()
        slope = self._field(top.derivative() * bottom - top * bottom.derivative())
        return self._image * slope / self._field(bottom**2)

    def _times_x(self, coefficient: Any, lower: Any) -> Any:
        return self._theta(coefficient) + lower

    def _next_entry(self, upper: Any, lower: Any) -> Any:
        return self._theta(upper) - lower

    def _multiples(self, operator: list[Any]) -> Any:
        """The rows f, x*f, x^2*f, ... that fit."""
        zero, rows = self._field.zero(), [operator]
        while len(last := rows[-1]) < self._n:
            rows.append(list(map(self._times_x, [*last, zero], [zero, *last])))
        return sage.matrix(self._field, [row + [zero] * (self._n - len(row)) for row in rows])

    def encode(self, message: list[Any]) -> Any:
        return sage.vector(self._field, message) * self._generator_matrix

    def message(self, received: Any, error: Any) -> Any:
        rest, rows = received - error, self._generator_matrix
        message = sage.vector(self._field, rows.nrows())
        for i in reversed(range(rows.nrows())):
            message[i] = rest[self._checks + i]
            rest -= message[i] * rows[i]
        return message

    def find_error(self, symbols: list[Any]) -> Any:
        tau, received = self._tau, sage.vector(self._field, symbols)
        error, syndromes = sage.vector(self._field, self._n), self._check_rows * received
        if syndromes.is_zero():
            return error
        table = {(i, 0): syndrome for i, syndrome in enumerate(syndromes)}
        for k in range(1, tau):
            for i in range(2 * tau - k):
                table[i, k] = self._next_entry(table[i, k - 1], table[i + 1, k - 1])
        echelon = sage.matrix(self._field, tau, tau + 1, lambda k, i: table[i, k]).rref()
        mu = len(echelon.pivots())
        rho = [*(-echelon.column(mu)[:mu]), self._field.one()]
        rho_n = sage.vector(self._field, rho) * self._norms[: mu + 1]
        positions = [j for j, value in enumerate(rho_n) if value.is_zero()]
        if len(positions) != mu:
            positions = self._hidden_positions(rho)
        count = len(positions)
        values = self._hankel[:count, positions].solve_right(syndromes[:count])
        for j, value in zip(positions, values, strict=True):
            error[j] = value
        return error

    def _hidden_positions(self, rho: list[Any]) -> list[int]:
        supports = [row.nonzero_positions() for row in (self._multiples(rho) * self._norms).rref()]
        return [j for j in range(self._n) if [j] not in supports]


class SkewPeer(SagePeer):
    def __init__(self, code: ReedSolomonCode) -> None:
        super().__init__(code)
        self._inverse = self._element(code.twist.apply_sigma(code.field.z, -1))

    def _theta(self, f: Any) -> Any:
        return self._field(f(self._image))

    def _times_x(self, coefficient: Any, lower: Any) -> Any:
        return self._theta(lower)

    def _next_entry(self, upper: Any, lower: Any) -> Any:
        return self._field(lower(self._inverse))


PEERS = {"differential": SagePeer, "skew": SkewPeer}
