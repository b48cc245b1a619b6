"""The speed peer: a plain transcription of the paper's Algorithm 2 on SageMath.

It is what a reader of the paper would write, with SageMath's compiled arithmetic and no tuning. It
shares no code with dcc_core, and finds the error but not the message.
"""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from dcc_core import DifferentialRSCode, RationalFunction

for _backend in ("flint", "ntl", "pari"):
    import_module(f"passagemath_{_backend}")
sage = import_module("passagemath_modules")


class SagePeer:
    def __init__(self, code: DifferentialRSCode) -> None:
        self.p, self.tau, self._base = code.p, code.tau, code.field.base
        self._scalars = sage.GF(code.q, "a")
        self._polynomials = sage.PolynomialRing(self._scalars, "z")
        self._field = self._polynomials.fraction_field()
        self._delta_of_z = self._element(code.delta)
        iterates = [self._element(code.alpha)]
        while len(iterates) < 2 * self.p:
            iterates.append(self._delta(iterates[-1]))
        self._hankel = sage.matrix([iterates[i : i + self.p] for i in range(self.p)])
        self._checks = self._hankel[: 2 * self.tau]
        self._norms = sage.matrix([c / c[0] for c in self._hankel.columns()]).transpose()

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

    def _delta(self, f: Any) -> Any:
        top, bottom = f.numerator(), f.denominator()
        slope = self._field(top.derivative() * bottom - top * bottom.derivative())
        return self._delta_of_z * slope / self._field(bottom**2)

    def find_error(self, received: Any) -> Any:
        p, tau = self.p, self.tau
        error, syndromes = sage.vector(self._field, p), self._checks * received
        if syndromes.is_zero():
            return error
        table = {(i, 0): syndrome for i, syndrome in enumerate(syndromes)}
        for k in range(1, tau):
            for i in range(2 * tau - k):
                table[i, k] = self._delta(table[i, k - 1]) - table[i + 1, k - 1]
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
        m_rho = sage.matrix(self._field, self.p - len(rho) + 1, self.p)
        m_rho[0, : len(rho)] = sage.matrix([rho])
        for i in range(1, m_rho.nrows()):
            for j in range(len(rho) + i):
                m_rho[i, j] = self._delta(m_rho[i - 1, j]) + (m_rho[i - 1, j - 1] if j else 0)
        supports = [row.nonzero_positions() for row in (m_rho * self._norms).rref()]
        return [j for j in range(self.p) if [j] not in supports]
