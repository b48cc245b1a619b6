"""LaTeX for math mode, within what both amsmath and KaTeX know."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from dcc_core.notation.text import Style

if TYPE_CHECKING:
    from dcc_core.algebra.finite_field import FiniteField
    from dcc_core.algebra.matrix import Matrix
    from dcc_core.algebra.ore import OrePolynomial
    from dcc_core.algebra.polynomial import Polynomial
    from dcc_core.algebra.rational import RationalFunction
    from dcc_core.algebra.word import Word

LATEX = Style(" ", "{}^{{{}}}".format, "\\left({}\\right)".format)


def scalar_latex(finite_field: FiniteField, scalar: int) -> str:
    return LATEX.scalar(finite_field, scalar)


def modulus_latex(coefficients: Sequence[int]) -> str:
    return LATEX.in_a(coefficients)


def polynomial_latex(polynomial: Polynomial) -> str:
    return " + ".join(LATEX.polynomial_terms(polynomial))


def element_latex(element: RationalFunction) -> str:
    numerator = polynomial_latex(element.numerator)
    if element.denominator.degree == 0:
        return numerator
    return f"\\frac{{{numerator}}}{{{polynomial_latex(element.denominator)}}}"


def operator_latex(operator: OrePolynomial) -> str:
    return " + ".join(LATEX.terms([element_latex(c) for c in operator.coefficients], "x"))


def word_latex(word: Word) -> str:
    erased = set(word.erasures)
    symbols = ("{?}" if j in erased else element_latex(symbol) for j, symbol in enumerate(word))
    return LATEX.bracket(",\\, ".join(symbols))


def matrix_latex(matrix: Matrix) -> str:
    return array_latex([[element_latex(entry) for entry in row] for row in matrix.rows])


def array_latex(rows: Sequence[Sequence[str]], left: str = "(", right: str = ")") -> str:
    # An array, because amsmath's pmatrix stops at ten columns.
    columns = "c" * max(1, len(rows[0]) if rows else 0)
    has_fractions = any("\\frac" in entry for row in rows for entry in row)
    body = (" \\\\[0.8ex] " if has_fractions else " \\\\ ").join(" & ".join(row) for row in rows)
    return f"\\left{left}\\begin{{array}}{{{columns}}} {body} \\end{{array}}\\right{right}"
