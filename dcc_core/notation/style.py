"""Writing values as text, spelled as SageMath prints them, or as LaTeX. Both read back.

The LaTeX is for math mode, and uses only what both amsmath and KaTeX know.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dcc_core.notation.protocols import Scalars

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Style:
    """How one notation writes products, lists, powers, fractions and matrices.

    There are two, `TEXT` and `LATEX`.
    """

    times: str
    comma: str
    erased: str
    power: Callable[[str, int], str]
    bracket: Callable[[str], str]
    fraction: Callable[[str, str], str]
    matrix: Callable[[Rows], str]

    def terms(self, coefficients: Sequence[str], variable: str) -> list[str]:
        """Return the terms, highest power first, from written coefficients, lowest first."""
        terms = [self.term(c, variable, i) for i, c in enumerate(coefficients) if c != "0"]
        return terms[::-1] or ["0"]

    def term(self, coefficient: str, variable: str, exponent: int) -> str:
        """Return a written coefficient times a power of the variable."""
        if exponent == 0:
            return coefficient
        power = variable if exponent == 1 else self.power(variable, exponent)
        return power if coefficient == "1" else self.factor(coefficient) + power

    def factor(self, coefficient: str) -> str:
        """Return the coefficient as it stands before a power: in brackets if it is a sum."""
        is_sum = "+" in coefficient and not coefficient.startswith("\\frac")
        return (self.bracket(coefficient) if is_sum else coefficient) + self.times

    def in_a(self, digits: Sequence[int]) -> str:
        """Return the polynomial in a that has these coefficients, lowest first."""
        return " + ".join(self.terms([str(digit) for digit in digits], "a"))

    def scalar(self, base: Scalars, scalar: int) -> str:
        """Return an element of GF(q), written with the generator a if it needs it."""
        return str(scalar) if scalar < base.p else self.in_a(base.digits(scalar))

    def polynomial_terms(self, base: Scalars, coefficients: Sequence[int]) -> list[str]:
        """Return the terms of the polynomial in z with these scalars, highest power first."""
        names = {scalar: self.scalar(base, scalar) for scalar in set(coefficients)}
        return self.terms([names[scalar] for scalar in coefficients], "z")


def _fraction_text(*parts: str) -> str:
    return "/".join(f"({part})" if "+" in part else part for part in parts)


def _matrix_text(rows: Rows) -> str:
    """Return a list of rows, one to a line, with the columns aligned unless an entry is long."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if max(widths, default=0) <= 60:
        rows = [list(map(str.rjust, row, widths)) for row in rows]
    return "[" + ",\n ".join(f"[{', '.join(row)}]" for row in rows) + "]"


def array_latex(rows: Rows, left: str = "(", right: str = ")") -> str:
    """Return written entries as a LaTeX matrix between the delimiters `left` and `right`."""
    # An array, because amsmath's pmatrix stops at ten columns.
    columns = "c" * max(1, len(rows[0]) if rows else 0)
    has_fractions = any("\\frac" in entry for row in rows for entry in row)
    body = (" \\\\[0.8ex] " if has_fractions else " \\\\ ").join(" & ".join(row) for row in rows)
    return f"\\left{left}\\begin{{array}}{{{columns}}} {body} \\end{{array}}\\right{right}"


TEXT = Style("*", ", ", "?", "{}^{}".format, "({})".format, _fraction_text, _matrix_text)
LATEX = Style(
    times=" ",
    comma=",\\, ",
    erased="{?}",
    power="{}^{{{}}}".format,
    bracket="\\left({}\\right)".format,
    fraction="\\frac{{{}}}{{{}}}".format,
    matrix=array_latex,
)
