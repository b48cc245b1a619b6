"""Plain text that parses back, spelled as SageMath prints it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dcc_core.algebra.finite_field import FiniteField
    from dcc_core.algebra.matrix import Matrix
    from dcc_core.algebra.ore import OrePolynomial
    from dcc_core.algebra.polynomial import Polynomial
    from dcc_core.algebra.rational import RationalFunction
    from dcc_core.algebra.word import Word


@dataclass(frozen=True)
class Style:
    """How one notation spells a sum of terms. Text and LaTeX differ only in these."""

    times: str
    power: Callable[[str, int], str]
    bracket: Callable[[str], str]

    def terms(self, coefficients: Sequence[str], variable: str) -> list[str]:
        """The terms, highest power first, from written coefficients, lowest first."""
        terms = [self.term(c, variable, i) for i, c in enumerate(coefficients) if c != "0"]
        return terms[::-1] or ["0"]

    def term(self, coefficient: str, variable: str, exponent: int) -> str:
        if exponent == 0:
            return coefficient
        power = variable if exponent == 1 else self.power(variable, exponent)
        return power if coefficient == "1" else self.factor(coefficient) + power

    def factor(self, coefficient: str) -> str:
        """`coefficient` ready to stand before a power."""
        is_sum = "+" in coefficient and not coefficient.startswith("\\frac")
        return (self.bracket(coefficient) if is_sum else coefficient) + self.times

    def in_a(self, digits: Sequence[int]) -> str:
        return " + ".join(self.terms([str(digit) for digit in digits], "a"))

    def scalar(self, finite_field: FiniteField, scalar: int) -> str:
        return str(scalar) if scalar < finite_field.p else self.in_a(finite_field.digits(scalar))

    def polynomial_terms(self, polynomial: Polynomial) -> list[str]:
        coefficients = polynomial.coefficients
        names = {scalar: self.scalar(polynomial.base, scalar) for scalar in set(coefficients)}
        return self.terms([names[scalar] for scalar in coefficients], "z")


TEXT = Style("*", "{}^{}".format, "({})".format)


def scalar_text(finite_field: FiniteField, scalar: int) -> str:
    return TEXT.scalar(finite_field, scalar)


def modulus_text(coefficients: Sequence[int]) -> str:
    return TEXT.in_a(coefficients)


def polynomial_text(polynomial: Polynomial) -> str:
    return " + ".join(TEXT.polynomial_terms(polynomial))


def element_text(element: RationalFunction) -> str:
    numerator = polynomial_text(element.numerator)
    if element.denominator.degree == 0:
        return numerator
    parts = (numerator, polynomial_text(element.denominator))
    return "/".join(f"({part})" if "+" in part else part for part in parts)


def operator_text(operator: OrePolynomial) -> str:
    return " + ".join(TEXT.terms([element_text(c) for c in operator.coefficients], "x"))


def symbol_texts(word: Word) -> list[str]:
    """Each symbol as text, with `?` for an erased one."""
    erased = set(word.erasures)
    return ["?" if j in erased else element_text(symbol) for j, symbol in enumerate(word)]


def word_text(word: Word) -> str:
    return f"({', '.join(symbol_texts(word))})"


def matrix_text(matrix: Matrix) -> str:
    """A list of rows, one to a line, with the columns aligned unless an entry is long."""
    rows = [[element_text(entry) for entry in row] for row in matrix.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if max(widths, default=0) <= 60:
        rows = [list(map(str.rjust, row, widths)) for row in rows]
    return "[" + ",\n ".join(f"[{', '.join(row)}]" for row in rows) + "]"
