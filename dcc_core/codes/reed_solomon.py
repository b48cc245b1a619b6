"""What the differential and the skew Reed-Solomon codes have in common."""

from abc import abstractmethod
from collections.abc import Mapping
from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.word import Word
from dcc_core.codes.facts import Fact
from dcc_core.codes.twisted import TwistedCode
from dcc_core.convolutional.polynomial_basis import PolynomialBasis
from dcc_core.decoding.checks import Checks, Shortcut
from dcc_core.decoding.registry import Decoder
from dcc_core.decoding.trace import Trace
from dcc_core.decoding.wording import notation_of
from dcc_core.errors import DecodingFailure
from dcc_core.notation.phrases import counted


class ReedSolomonCode(TwistedCode):
    """The code whose elements are d - 1 successive images of one function α under the twist θ.

    Attributes:
        alpha: The function α. It and its images are a basis of GF(q)(z) over the constants.
        d: The designed distance, n - k + 1.
        r: The offset: the first element is θ^r(α).
        corrects: Whether the distance is promised to be d. An offset spoils that for a derivation.
        tau: The number of wrong symbols that are always corrected.
    """

    def __init__(
        self, twist: Twist, basis: Word, d: int, n: int, r: int, corrects: bool = True
    ) -> None:
        """`basis` holds α and its images, as many as the order of the twist."""
        self._basis, self.alpha, self.d, self.r = basis, basis[0], d, r
        self.corrects, self.tau = corrects, (d - 1) // 2 if corrects else 0
        super().__init__(twist, _iterates(twist, basis, r, d - 1), n)

    def _iterates(self, count: int) -> Word:
        """Return θ^r(α) and its next images, `count` in all."""
        return _iterates(self.twist, self._basis, self.r, count)

    @cached_property
    def points(self) -> Word:
        """The evaluation points h_j = θ^(r+j)(α), one for each position."""
        return self._iterates(self.n)

    @cached_property
    def check_matrix(self) -> Matrix:
        """The n by d - 1 matrix whose entry (j, i) is θ^i(h_j), for the points h_j."""
        return self._hankel(self.n, self.d - 1)

    @cached_property
    def generator(self) -> OrePolynomial:
        """The monic operator g of degree d - 1 that sends every element to zero."""
        return self.ring.first_relation(self._hankel(self.d - 1, self.d).echelon())

    def _hankel(self, rows: int, columns: int) -> Matrix:
        """Return the matrix whose entry (i, j) is θ^(r+i+j)(α)."""
        iterates = list(self._iterates(rows + columns - 1))
        return Matrix(self.field, (iterates[i : i + columns] for i in range(rows)), columns)

    @cached_property
    def N(self) -> Matrix:
        """The paper's n by n matrix of norms: entry (i, j) is N_i(L(θ^j(α)))."""
        return self._norm_matrix(self.points if self.corrects else self._basis[: self.n])

    @cached_property
    def polynomial_basis(self) -> PolynomialBasis:
        """Internal: the rows of `polynomial_generator_matrix`, prepared for encoding."""
        return PolynomialBasis(self.check_matrix, of_points=self.corrects)

    @cached_property
    def checks(self) -> Checks:
        """Internal: the points and the number of checks, as the Reed-Solomon decoders take them."""
        return Checks(self.ring, self.points, self.d - 1, self._wronskian, self._shortcut)

    def _wronskian(self) -> Matrix:
        return self.check_matrix.transpose()

    @abstractmethod
    def _shortcut(self, checks: Checks) -> Shortcut:
        """Build the family's fast decoder."""

    def _find_error(self, word: Word, decoder: Decoder, steps: Trace, budget: int | None) -> Word:
        if decoder.in_time:
            return super()._find_error(word, decoder, steps, budget)
        if not self.corrects:
            if word not in self:
                raise DecodingFailure(
                    f"The word is not a codeword, and a code with offset r = {self.r} promises no "
                    f"correction: its true distance is {self.minimum_distance()}.",
                    "no-correction",
                )
            return Word(self.field, [0] * self.n)
        if len(word.erasures) >= self.d:
            raise DecodingFailure(
                f"The word has {counted(len(word.erasures), 'erasure')}, and a code of distance "
                f"{self.d} can fill at most {self.d - 1}.",
                "too-many-erasures",
            )
        return super()._find_error(word, decoder, steps, budget)

    @cached_property
    def _notation(self) -> Mapping[str, str]:
        offset = f"{self.twist.symbol}^r " if self.r else ""
        return {**notation_of(self.twist), "alpha": rf"{offset}\alpha"}

    @property
    def stream_algorithm(self) -> str:
        """The decoder that "auto" stands for in a stream, which for this family is "window"."""
        return "window"

    def minimum_weight_codeword(self) -> Word:
        """Return a codeword with as few non-zero symbols as possible: the generator."""
        return self.generator.padded(self.n)

    def minimum_distance(self) -> int:
        """Return d, since any d - 1 independent points have an invertible Wronskian."""
        return self.d

    @property
    def proven_distance(self) -> int:
        """Internal: the minimum distance, which needs no search for this family."""
        return self.minimum_distance()

    def facts(self) -> list[Fact]:
        """Internal: return the functions of z that define the code, with labels and meanings."""
        meaning = "Its images, one for each position, are the points that the checks use."
        return [*super().facts(), Fact("alpha", "alpha", r"\alpha", meaning, self.alpha)]

    @property
    def parameters(self) -> dict[str, int | str | None]:
        """The constructor's arguments, as JSON values."""
        values = ((each.name, each.kind, getattr(self, each.name)) for each in self.PARAMETERS)
        return {name: None if value is None else kind(value) for name, kind, value in values}

    def __repr__(self) -> str:
        defaults = {"modulus": None, "n": self.twist.order, "r": 0}.items()
        shown = (item for item in self.parameters.items() if item not in defaults)
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in shown)})"

    def latex(self) -> str:
        """Return the code's parameters as LaTeX for math mode."""
        offset = rf",\ r = {self.r}" if self.r else ""
        return (
            rf"[{self.n}, {self.k}, {self.minimum_distance()}]\text{{ code over }}"
            rf"{self.field.latex()},\ {self.twist.latex()},\ "
            rf"\alpha = {self.alpha.latex()}{offset}"
        )


def _iterates(twist: Twist, basis: Word, start: int, count: int) -> Word:
    """Return θ^start(α) and its next images, `count` in all.

    `basis` holds the first images of α. The later ones follow from the minimal polynomial of θ.
    """
    values, order = list(basis), twist.order
    if len(values) < start + count:
        terms = [(i, -c) for i, c in enumerate(twist.minimal_polynomial()[:-1]) if c]
        while len(values) < start + count:
            values.append(sum((c * values[i - order] for i, c in terms), twist.field.zero))
    return Word(twist.field, values[start : start + count])
