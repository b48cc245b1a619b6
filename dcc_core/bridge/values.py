"""Turning the library's values into JSON of bounded size for the page.

A long expression is cut at an ellipsis, and a large matrix is sent one window at a time. The page
asks for the whole value only when it is copied.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from dcc_core import Matrix, OrePolynomial, Polynomial, RationalFunction, Word
from dcc_core.notation.style import LATEX

Json = dict[str, Any]
Value = int | tuple[int, ...] | RationalFunction | OrePolynomial | Word | Matrix
Mark = Callable[[Sequence[RationalFunction], int], bool]

WINDOW_ROWS = 13
WINDOW_COLUMNS = 17
WINDOW_SYMBOLS = 24
WINDOW_MARKED_SYMBOLS = 130  # highlights should not be scattered over pages
CELL_WIDTH = 48  # in characters, as typeset
CROWDED_CELL_WIDTH = 28  # in a matrix of many columns
OPERATOR_TERMS = 13
ENTRIES_SHOWN_UNASKED = 200


@dataclass(frozen=True)
class Exhibit:
    """A value that the page can show, which is computed only when it is needed.

    Attributes:
        name: The key by which the page asks for another window or for a copy.
        title: The value's name in words.
        symbol: The value's symbol in LaTeX.
        help: A plain sentence, with mathematics between dollar signs.
        compute: Returns the value.
        shape: The numbers of rows and columns, if the value is a matrix.
        columns: The node that each column belongs to, if columns stand for nodes.
        mark: Says whether to highlight an entry, given its row and its index in that row.
    """

    name: str
    title: str
    symbol: str
    help: str
    compute: Callable[[], Value]
    shape: tuple[int, int] | None = None
    columns: Sequence[int] | None = None
    mark: Mark | None = None

    def heading(self) -> Json:
        """Return the name, texts and shape, without computing the value."""
        return {key: getattr(self, key) for key in ("name", "title", "symbol", "help", "shape")}

    def summary(self) -> Json:
        """Return the first window, or only the heading if the value is a large matrix."""
        large = self.shape is not None and self.shape[0] * self.shape[1] > ENTRIES_SHOWN_UNASKED
        return self.heading() if large else self.window()

    def window(self, row: int = 0, column: int = 0) -> Json:
        """Return the heading with the value: a formula, or a table that starts at this entry."""
        value = self.compute()
        if isinstance(value, Word | Matrix):
            return self.heading() | {"table": self._table(value, row, column)}
        if isinstance(value, OrePolynomial):
            return self.heading() | {"formula": _operator_cell(value)}
        if isinstance(value, RationalFunction):
            return self.heading() | {"formula": cell(value)}
        if isinstance(value, tuple) and len(value) > WINDOW_MARKED_SYMBOLS:
            first = ", ".join(map(str, value[:WINDOW_SYMBOLS]))
            return self.heading() | {"formula": {"latex": rf"\{{{first}, \cdots\}}", "text": None}}
        formula = {"latex": written(value, "latex"), "text": written(value, "text")}
        return self.heading() | {"formula": formula}

    def _table(self, value: Word | Matrix, row: int, column: int) -> Json:
        rows = [value] if isinstance(value, Word) else value.rows
        height, width = (1, len(value)) if isinstance(value, Word) else value.shape
        erased = set(value.erasures) if isinstance(value, Word) else set()
        span = WINDOW_COLUMNS
        if isinstance(value, Word):
            span = WINDOW_MARKED_SYMBOLS if self.mark else WINDOW_SYMBOLS
        shown = range(width)[column : column + span]

        room = CROWDED_CELL_WIDTH if height > 1 and width > 4 else CELL_WIDTH

        def entry(entries: Sequence[RationalFunction], j: int) -> Json:
            plain = ERASED if j in erased else cell(entries[j], room)
            return plain | {"marked": True} if self.mark and self.mark(entries, j) else plain

        return {
            "rows": [[entry(each, j) for j in shown] for each in rows[row : row + WINDOW_ROWS]],
            "labels": [self.columns[j] for j in shown] if self.columns else None,
            "start": [row, column],
            "size": [height, width],
            "window": [WINDOW_ROWS, span],
            "word": isinstance(value, Word),
        }


ERASED: Json = {"latex": "?", "text": "?"}


def written(value: Value, notation: str) -> str:
    """Return the whole value in the notation "text" or "latex"."""
    if isinstance(value, int):
        return str(value)
    if isinstance(value, tuple):
        listed = ", ".join(map(str, value))
        return f"\\{{{listed}\\}}" if notation == "latex" else f"[{listed}]"
    return value.latex() if notation == "latex" else str(value)


def cell(element: RationalFunction, width: int = CELL_WIDTH) -> Json:
    """Return an element's LaTeX and text. Past `width`, the LaTeX is cut and the text is None."""
    parts = [element.numerator, element.denominator][: 2 if element.denominator.degree else 1]
    shortened = [_shortened(part, width) for part in parts]
    if not any(shortened):
        return {"latex": element.latex(), "text": str(element)}
    top, *bottom = (short or part.latex() for short, part in zip(shortened, parts, strict=True))
    return {"latex": f"\\frac{{{top}}}{{{bottom[0]}}}" if bottom else top, "text": None}


def _shortened(polynomial: Polynomial, width: int) -> str | None:
    """Return the leading terms and an ellipsis, or None if the whole polynomial fits."""
    coefficients = polynomial.coefficients
    terms: list[str] = []
    for exponent in range(polynomial.degree, -1, -1):
        if not coefficients[exponent]:
            continue
        scalar = LATEX.scalar(polynomial.base, coefficients[exponent])
        # A constant of an extension field is itself a sum, and can be cut like one.
        terms += [LATEX.term(scalar, "z", exponent)] if exponent else scalar.split(" + ")
        if _typeset_width(terms) > width:
            break
    else:
        return None
    rest = ["\\cdots"] * (len(terms) > 1 or any(coefficients[:-1]))
    while len(terms) > 1 and _typeset_width([*terms, *rest]) > width:
        terms.pop()
    if "+" in terms[0] and _typeset_width([*terms, *rest]) > width:
        terms = [LATEX.term("{\\cdots}", "z", polynomial.degree)]
    return " + ".join([*terms, *rest])


def _typeset_width(terms: Sequence[str]) -> int:
    """Estimate the width of a sum in digits. A plus sign with its spaces counts as three."""
    joined = "+".join(terms).replace("\\left", "").replace("\\right", "")
    joined = joined.replace("\\cdots", "…" * 2)
    return sum(character not in " ^{}" for character in joined) + 2 * joined.count("+")


def _operator_cell(operator: OrePolynomial) -> Json:
    present = [(i, c) for i, c in enumerate(operator.coefficients) if c][::-1]
    cells = [(i, cell(c)) for i, c in present[:OPERATOR_TERMS]]
    if len(present) <= OPERATOR_TERMS and all(shown["text"] for _, shown in cells):
        return {"latex": operator.latex(), "text": str(operator)}
    terms = [LATEX.term(shown["latex"], "x", i) for i, shown in cells]
    ellipsis = ["\\cdots"] * (len(present) > OPERATOR_TERMS)
    return {"latex": " + ".join(terms + ellipsis), "text": None}


def at_nodes(positions: Iterable[int]) -> str:
    """Name some nodes in words, such as "node 4" or "nodes 1, 6 and 9"."""
    names = [str(position) for position in positions]
    if len(names) > 12:
        names[10:] = [f"{len(names) - 10} more"]
    if len(names) == 1:
        return f"node {names[0]}"
    return f"nodes {', '.join(names[:-1])} and {names[-1]}"
