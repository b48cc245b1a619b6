"""Any convolutional code, given by a generator matrix."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

from dcc_core.algebra.finite_field import Modulus
from dcc_core.algebra.linear import popov
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.codes.encoders.matrix_basis import MatrixBasis
from dcc_core.codes.hamming_distance import codeword_on
from dcc_core.codes.octal import octal_matrix
from dcc_core.codes.parameters import MODULUS, Parameter, Q
from dcc_core.codes.word_input import read_word
from dcc_core.convolutional import pitfalls
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET
from dcc_core.convolutional.distances.result import FreeDistance
from dcc_core.convolutional.minimal import minimal_matrix, polynomial_rows
from dcc_core.convolutional.polynomial_basis import PolynomialBasis
from dcc_core.errors import InvalidInput, blaming
from dcc_core.limits import MAX_BASIS_SIZE, MAX_LENGTH, MAX_MEMORY, MAX_MINIMAL_DUAL_SIZE


class ConvolutionalCode(Code):
    """The code that the rows of a k by n matrix over GF(q)(z) span. The delay is z.

    The code encodes with the matrix that it was given, which may be polynomial or recursive.

    Args:
        q: The number of scalars, a power of a prime.
        generator_matrix: A `Matrix`, a list of rows, text in z or D, or a matrix of SymPy or komm.
        modulus: The polynomial in a that defines GF(q) if q is not prime. The default is Conway's.

    Raises:
        InvalidInput: If the rows are dependent, or the matrix cannot be read or is too large.

    Warns:
        InputWarning: If the matrix is catastrophic, or is typed wholly in z^-1.

    Examples:
        >>> code = ConvolutionalCode(2, [["1 + z + z^2", "1 + z^2"]])
        >>> code.encode(["1 + z"])
        (z^3 + 1, z^3 + z^2 + z + 1)
        >>> code.free_distance() == 5, code.forney_indices
        (True, (2,))
    """

    FAMILY = "convolutional"
    PARAMETERS = (
        Q._replace(default="2"),
        Parameter(
            "generator_matrix",
            "Generator matrix",
            "G",
            "Rows of functions of the delay z or D, such as [[1 + z + z^2, 1 + z^2]].",
            "from octal",
        ),
        Parameter(
            "octal",
            "Octal generators",
            "",
            "In place of the matrix, for q = 2: numbers such as 133, 171, with ; between rows.",
            "from G",
        ),
        Parameter(
            "constraint_lengths",
            "Constraint lengths",
            "K",
            "For each octal row, the number of bits in an entry; the first bit is that of z^0.",
            "widest entry",
            rare=True,
        ),
        MODULUS,
    )

    def __init__(self, q: int, generator_matrix: Any, modulus: Modulus = None) -> None:
        field = RationalFunctionField(q, modulus)
        self._dual: _Dual | None = None
        if isinstance(generator_matrix, _Dual):  # it needs no checks, which could take long
            self._dual, self._matrix = generator_matrix, generator_matrix.matrix
        else:
            with blaming("generator_matrix"):
                self._matrix = _checked(Matrix(field, generator_matrix))
            pitfalls.note_inverse_delay(self._matrix, generator_matrix)
            pitfalls.note_catastrophe(self._catastrophic_factor)
        super().__init__(field, self._matrix.shape[1], self._matrix.shape[0])

    @staticmethod
    def from_octal(generators: object, constraint_lengths: object = None) -> ConvolutionalCode:
        """Return the binary code of octal generators, as standards and MATLAB write them.

        The top bit of the constraint length multiplies z^0, so 133 is 1 + z^2 + z^3 + z^5 + z^6.
        komm writes the bits the other way round, and calls that polynomial 155.

        Args:
            generators: A list of rows of octal numbers, each a string. One text with `;` between
                its rows is read too.
            constraint_lengths: For each row, its memory plus one. The default is the number of
                bits in the row's widest entry.

        Examples:
            >>> ConvolutionalCode.from_octal([["133", "171"]]).generator_matrix[0]
            (z^6 + z^5 + z^3 + z^2 + 1, z^6 + z^3 + z^2 + z + 1)
            >>> code = ConvolutionalCode.from_octal([["23", "35", "0"], ["0", "5", "13"]], [5, 4])
            >>> code.n, code.k, code.degree
            (3, 2, 7)
        """
        return ConvolutionalCode(2, octal_matrix(generators, constraint_lengths))

    @cached_property
    def generator_basis(self) -> MatrixBasis:
        """Internal: the rows of the matrix that was given, prepared for encoding."""
        return MatrixBasis(self._matrix)

    @cached_property
    def check_matrix(self) -> Matrix:
        """An n by n - k matrix H for which the codewords are the words with `word @ H` zero.

        It is polynomial and minimal. For the dual of a large code, it is that code's generator
        matrix instead, transposed.
        """
        if self._dual and not self._dual.is_minimal:
            return self._dual.of.generator_matrix.transpose()
        return PolynomialBasis(self._matrix.transpose()).matrix.transpose()

    @property
    def stream_generator_matrix(self) -> Matrix:
        """The matrix that encodes streams, which is the one that was given."""
        return self._matrix

    def _read(self, value: object, length: int, noun: str) -> Word:
        return read_word(self.field, value, length, noun, takes_delay=True)

    @property
    def is_catastrophic(self) -> bool:
        """Whether the matrix that was given sends some endless message to a finite codeword.

        A few wrong scalars can then cause endlessly many in the message. This is a fault of the
        matrix and not of the code: `polynomial_generator_matrix` is never catastrophic.
        """
        return self._catastrophic_factor is not None

    @cached_property
    def _catastrophic_factor(self) -> Polynomial | None:
        return pitfalls.catastrophic_factor(self._matrix)

    def dual(self) -> ConvolutionalCode:
        """Return the code of the words y with Σ c_j y_j = 0 for every codeword c."""
        return dual_of(self)

    def free_distance(self, budget: int = DEFAULT_BUDGET) -> FreeDistance:
        """Return the free distance as any code does, and warn if the matrix is catastrophic."""
        pitfalls.note_catastrophe(self._catastrophic_factor)
        return super().free_distance(budget)

    @property
    def _is_mds(self) -> bool:
        """Whether this is the dual of a code that is known to be MDS, and so is MDS itself."""
        return self._dual is not None and self._dual.of.proven_distance == self.k + 1 > 1

    @property
    def proven_distance(self) -> int:
        """Internal: a lower bound on the minimum distance that needs no search."""
        return self.n - self.k + 1 if self._is_mds else 1

    def minimum_weight_codeword(self) -> Word:
        """Return a non-zero codeword with as few non-zero symbols as possible."""
        if self._is_mds:
            return codeword_on(self.check_matrix, range(self.proven_distance))
        return super().minimum_weight_codeword()

    def minimum_distance(self) -> int:
        """Return the least number of non-zero symbols in a non-zero codeword."""
        return self.proven_distance if self._is_mds else super().minimum_distance()

    @property
    def parameters(self) -> dict[str, int | str | None]:
        """The constructor's arguments, as JSON values."""
        rows = ", ".join(f"[{', '.join(row.each_written())}]" for row in self._matrix)
        return {"q": self.q, "generator_matrix": f"[{rows}]", "modulus": self.modulus}

    def __repr__(self) -> str:
        shown = (f"{key}={value!r}" for key, value in self.parameters.items() if value is not None)
        return f"ConvolutionalCode({', '.join(shown)})"

    def latex(self) -> str:
        """Return the size and the generator matrix as LaTeX for math mode."""
        return (
            rf"[{self.n}, {self.k}]\text{{ code over }}{self.field.latex()},\ "
            rf"G = {self._matrix.latex()}"
        )


class _Dual(NamedTuple):
    """The generator matrix of a dual, and the code whose dual it is."""

    matrix: Matrix
    of: Code
    is_minimal: bool


def dual_of(code: Code) -> ConvolutionalCode:
    """Return the dual of a code. Its generator matrix is minimal and basic unless it is large."""
    checks = code.check_matrix.transpose()
    try:
        dual = _Dual(minimal_matrix(checks, MAX_MINIMAL_DUAL_SIZE), code, is_minimal=True)
    except InvalidInput:
        dual = _Dual(checks, code, is_minimal=False)
    return ConvolutionalCode(code.q, dual, code.modulus)


def convolutional_code(
    q: int = 2,
    generator_matrix: object = None,
    octal: object = None,
    constraint_lengths: object = None,
    modulus: Modulus = None,
) -> ConvolutionalCode:
    """Build a `ConvolutionalCode` from its `PARAMETERS`."""
    if octal is None:
        if generator_matrix is None:
            raise InvalidInput(
                "give either the generator matrix, such as [[1 + z + z^2, 1 + z^2]], or octal "
                "generators, such as 133, 171",
                parameter="generator_matrix",
            )
        if constraint_lengths is not None:
            raise InvalidInput(
                "constraint_lengths applies only to octal generators",
                parameter="constraint_lengths",
            )
        return ConvolutionalCode(q, generator_matrix, modulus)
    if RationalFunctionField(q, modulus).q != 2:
        raise InvalidInput(f"octal generators are binary, so q must be 2, not {q}", parameter="q")
    code = ConvolutionalCode.from_octal(octal, constraint_lengths)
    if generator_matrix is not None:
        other = ConvolutionalCode(q, generator_matrix)
        if other.generator_matrix != code.generator_matrix:
            raise InvalidInput(
                "octal disagrees with the generator matrix: give only one of them",
                parameter="octal",
            )
    return code


def _checked(matrix: Matrix) -> Matrix:
    """Return the matrix if it is within the limits and its rows are independent."""
    k, n = matrix.shape
    if not 1 <= n <= MAX_LENGTH:
        raise InvalidInput(f"the matrix must have from 1 to {MAX_LENGTH} columns, not {n}")
    rows = polynomial_rows(matrix, MAX_BASIS_SIZE)[0]
    if (memory := max((f.degree for row in rows for f in row), default=0)) > MAX_MEMORY:
        raise InvalidInput(f"a row has degree {memory:,}, past the limit of {MAX_MEMORY:,}")
    if rows and len(popov.reduced_basis(rows)) < k:
        independent = matrix.transpose().echelon().pivots
        i = min(set(range(k)) - set(independent))
        fault = "is a combination of the rows above it" if any(matrix[i]) else "is zero"
        advice = "A generator matrix has a row for each input" if k > n else "Leave that row out"
        raise InvalidInput(f"the rows are dependent: row {i}, counting from 0, {fault}. {advice}")
    return matrix
