"""Generator matrices that are valid, but perhaps not what their author wants."""

import re
from collections.abc import Iterator

from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.convolutional.minimal import polynomial_rows
from dcc_core.limits import MAX_BASIS_SIZE
from dcc_core.notation.notes import add_note

_POWER_OF_Z = re.compile(r"[zD](\s*(?:(?:\^|\*\*)\s*[({]?\s*[-−]|⁻))?")


def catastrophic_factor(matrix: Matrix) -> Polynomial | None:
    """Return the factor that makes a matrix catastrophic, or None if it is not.

    A matrix is catastrophic if some message with infinitely many non-zero scalars has a finite
    codeword. The factor is the least common denominator of such messages, without powers of z.
    For one row of polynomials it is their gcd. Dependent rows are no encoder, and give None.
    """
    field, k = matrix.field, len(matrix)
    if not any(map(any, matrix)):
        return None
    rows, denominators = polynomial_rows(matrix, MAX_BASIS_SIZE)
    # The matrix is D⁻¹ L B, where D holds the denominators, B is basic, and the columns of L are a
    # basis of the columns' module. So the finite codewords have the messages that L⁻¹ D spans.
    divisor = popov.reduced_basis(zip(*rows, strict=True))
    if len(divisor) < k or all(f.degree < 1 for f in divisor[-1]):
        return None
    beside_identity = ([*row, *(int(i == j) for j in range(k))] for i, row in enumerate(divisor))
    inverse = Matrix(field, beside_identity).rref()
    messages = [f * field(d) for row, d in zip(inverse, denominators, strict=True) for f in row[k:]]
    common = field.over_common_denominator(messages)[1]
    return None if common.is_monomial else common.shift(-common.valuation)


def note_catastrophe(factor: Polynomial | None) -> None:
    """Warn of a catastrophic matrix, given the result of `catastrophic_factor`."""
    if factor is not None:
        shown = str(factor) if len(str(factor)) <= 80 else f"of degree {factor.degree}"
        add_note(
            f"the generator matrix is catastrophic: it has the factor {shown}, so an endless "
            "message can have a finite codeword, and a few wrong scalars can spoil a message for "
            "ever. The distances count such codewords, and can be lower than those in a table "
            "that tried only finite messages"
        )


def note_inverse_delay(matrix: Matrix, source: object = None) -> None:
    """Warn that a matrix which was typed wholly in 1/z is read as it stands.

    `source` is what the matrix was read from. A computed matrix gets no note: that of a code with
    α = 1/z is in 1/z too, and means what it says.
    """
    if matrix.is_typed and (_has_only_negative_powers(source) or _is_in_inverse_delay(matrix)):
        add_note(
            "the generator matrix is written wholly in z^-1, but here the delay is z. If z^-1 is "
            "your delay, write z or D in its place, or else your code is run backwards in time"
        )


def _is_in_inverse_delay(matrix: Matrix) -> bool:
    """Return whether every entry is a polynomial in 1/z, and some entry is not constant."""
    entries = [f for row in matrix for f in row if f]
    return any(f.denominator.degree for f in entries) and all(
        f.denominator.is_monomial and f.numerator.degree <= f.denominator.degree for f in entries
    )


def _has_only_negative_powers(value: object) -> bool:
    """Return whether z occurs in the text, and always with a negative exponent.

    A recursive matrix in z^-1 cannot be told by its value, since its fractions cancel.
    """
    signs = [bool(sign) for text in _texts(value) for sign in _POWER_OF_Z.findall(text)]
    return bool(signs) and all(signs)


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _texts(item)
