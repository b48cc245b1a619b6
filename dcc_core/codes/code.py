"""What the codes of every family do: encode, decode, and give their matrices."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import ClassVar, Protocol

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial, OreRing
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.typeset import Displayed
from dcc_core.algebra.word import Word
from dcc_core.codes.facts import Fact, twist_facts
from dcc_core.codes.hamming_distance import lightest_codeword
from dcc_core.codes.parameters import Parameter
from dcc_core.codes.word_input import read_word
from dcc_core.convolutional import time_sequence
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET
from dcc_core.convolutional.distances.searches import Distances, FreeDistance
from dcc_core.convolutional.polynomial_basis import PolynomialBasis
from dcc_core.convolutional.time_sequence import TimeSequence
from dcc_core.decoding.checks import Checks, Shortcut
from dcc_core.decoding.failures import counted
from dcc_core.decoding.registry import Decoder, chosen_decoder
from dcc_core.decoding.result import DecodingResult
from dcc_core.decoding.trace import Trace
from dcc_core.decoding.wording import notation_of
from dcc_core.errors import DecodingFailure, InvalidInput, require_choice
from dcc_core.notation.style import TEXT

ENCODERS = ("generator", "systematic", "polynomial")


class Shifts(Protocol):
    """The rows g, x*g, x^2*g, ..., held in the form that suits the twist."""

    def matrix(self) -> Matrix: ...
    def multiply(self, message: Sequence[RationalFunction]) -> Word: ...
    def quotient(self, top: Sequence[RationalFunction]) -> Word: ...


class Code(Displayed):
    """The words of this length that, read as operators, kill the K-independent `elements`."""

    FAMILY: ClassVar[str]

    def __init__(self, twist: Twist, elements: Word, length: int) -> None:
        self.twist, self.field, self.ring = twist, twist.field, OreRing(twist)
        self.q, self.p = self.field.q, self.field.p
        self.elements, self.n, self.k = elements, length, length - len(elements)

    @cached_property
    def generator(self) -> OrePolynomial:
        """The monic lclm of the x - L(c) over the elements c."""
        return self.ring.annihilator(self.elements)

    @cached_property
    @abstractmethod
    def _shift_basis(self) -> Shifts: ...

    @cached_property
    def generator_matrix(self) -> Matrix:
        """k by n, with the rows g, x*g, x^2*g, ..."""
        return self._shift_basis.matrix()

    @cached_property
    def check_matrix(self) -> Matrix:
        """The n by n-k Wronskian of the elements; `word @ check_matrix` is zero on the code."""
        return self.twist.wronskian(self.elements, self.n)

    def _norm_matrix(self, elements: Word) -> Matrix:
        inverses = [c.inverse() for c in elements]
        rows = self.twist.wronskian(elements, self.n)
        scaled = ([f * c for f, c in zip(row, inverses, strict=True)] for row in rows)
        return Matrix(self.field, scaled, len(elements))

    @cached_property
    def N(self) -> Matrix:
        """Entry (i, j) is N_i(L(c_j)), for the elements c_j."""
        return self._norm_matrix(self.elements)

    @cached_property
    def _polynomial_basis(self) -> PolynomialBasis:
        return PolynomialBasis(self.check_matrix)

    @property
    def polynomial_generator_matrix(self) -> Matrix:
        """Minimal and basic: polynomial messages give exactly the polynomial codewords."""
        return self._polynomial_basis.matrix

    @property
    def forney_indices(self) -> tuple[int, ...]:
        return self._polynomial_basis.row_degrees

    @property
    def degree(self) -> int:
        """The sum of the Forney indices: the memory of a minimal encoder."""
        return sum(self.forney_indices)

    @property
    def modulus(self) -> str | None:
        return TEXT.in_a(modulus) if (modulus := self.field.base.modulus) else None

    @property
    @abstractmethod
    def parameters(self) -> dict[str, int | str | None]: ...

    def facts(self) -> list[Fact]:
        """The functions of z that define the code, for any description of it."""
        return twist_facts(self.twist)

    def word(self, value: object) -> Word:
        """n symbols, from text, a sequence or an operator. `?` or None is an erasure."""
        return read_word(self.ring, value, self.n, "word")

    def message(self, value: object) -> Word:
        """k symbols, from text, a sequence or an operator."""
        message = read_word(self.ring, value, self.k, "message")
        if message.erasures:
            raise InvalidInput(f"a message has no erasures, but symbol {message.erasures[0]} is ?")
        return message

    def __contains__(self, value: object) -> bool:
        word = self.word(value)
        return not word.erasures and not any(word @ self.check_matrix)

    def encode(self, message: object, encoder: str = "generator") -> Word:
        """The codeword of a message.

        "generator" gives message * g, "systematic" the codeword that ends in the message, and
        "polynomial" uses `polynomial_generator_matrix`.
        """
        require_choice("encoder", encoder, ENCODERS)
        symbols = self.message(message)
        if encoder == "polynomial":
            return symbols @ self.polynomial_generator_matrix
        if encoder == "systematic":
            padded = [*[self.field.zero] * (self.n - self.k), *symbols]
            parity = -self._parity_checks.solve(padded @ self.check_matrix)
            return Word(self.field, [*parity, *symbols])
        return self._shift_basis.multiply(symbols)

    @cached_property
    def _parity_checks(self) -> Matrix:
        first = range(self.n - self.k)
        return self.check_matrix.submatrix(first, first).transpose()

    def unencode(self, codeword: object, encoder: str = "generator") -> Word:
        """The message that `encode` sends to this codeword."""
        require_choice("encoder", encoder, ENCODERS)
        word = self.word(codeword)
        if word not in self:
            raise InvalidInput("this word is not in the code, so it has no message: decode it")
        return self._message_of(word, encoder)

    def _message_of(self, codeword: Word, encoder: str) -> Word:
        if encoder == "polynomial":
            return self._polynomial_basis.coordinates(codeword)
        top = codeword[self.n - self.k :]
        return top if encoder == "systematic" else self._shift_basis.quotient(top)

    @cached_property
    def _lightest_codeword(self) -> Word:
        return lightest_codeword(self.check_matrix)

    def minimum_weight_codeword(self) -> Word:
        """A witness to the minimum distance."""
        return self._lightest_codeword

    def minimum_distance(self) -> int:
        """The true minimum Hamming distance."""
        return self._lightest_codeword.weight

    def _known_distance(self) -> int:
        """A lower bound on the minimum distance that needs no search."""
        return 1

    def free_distance(self, budget: int = DEFAULT_BUDGET) -> FreeDistance:
        """The fewest non-zero scalars in a codeword, or bounds if `budget` steps are too few."""
        return Distances(self.polynomial_generator_matrix, self._known_distance()).free(budget)

    def column_distances(self, depth: int, budget: int = DEFAULT_BUDGET) -> tuple[int, ...]:
        """d_0 to d_depth, or InvalidInput if `budget` steps are too few."""
        return Distances(self.polynomial_generator_matrix).columns(depth, budget)

    def rank_weight(self, word: object) -> int:
        """The dimension, over the constants, of the span of the word's symbols."""
        return self.twist.rank(self.word(word))

    def to_sequence(self, word: object, length: int | None = None) -> TimeSequence:
        """The word's blocks in time. `length` cuts it, which an infinite series needs."""
        return time_sequence.to_sequence(self.word(word), length)

    def from_sequence(self, blocks: TimeSequence | Sequence[Sequence[int]], start: int = 0) -> Word:
        if isinstance(blocks, TimeSequence):
            start, blocks = blocks
        return time_sequence.from_sequence(self.field, self.n, blocks, start)

    def __eq__(self, other: object) -> bool:
        """Codes are equal when they have the same words, however they were described."""
        if not isinstance(other, Code):
            return NotImplemented
        if (self.field, self.n, self.k) != (other.field, other.n, other.k):
            return False
        if not self.k or (self.twist, self.elements) == (other.twist, other.elements):
            return True
        return self.generator.coefficients == other.generator.coefficients and (
            self.twist == other.twist or all(row in other for row in self.generator_matrix)
        )

    def __hash__(self) -> int:
        return hash((self.q, self.n, self.k))

    def __getstate__(self) -> dict[str, object]:
        """Without the tables, which are large and are built again on use."""
        return {
            name: value
            for name, value in vars(self).items()
            if not isinstance(getattr(type(self), name, None), cached_property)
        }


class ReedSolomonCode(Code):
    """The code whose elements are d-1 successive images of one α. A family adds its twist.

    `basis` is α and its images, as many as the twist's order.
    """

    PARAMETERS: ClassVar[tuple[Parameter, ...]]

    def __init__(
        self, twist: Twist, basis: Word, d: int, n: int, r: int, corrects: bool = True
    ) -> None:
        self.twist, self._basis, self.alpha, self.d, self.r = twist, basis, basis[0], d, r
        self.corrects, self.tau = corrects, (d - 1) // 2 if corrects else 0
        Code.__init__(self, twist, self._iterates(d - 1), n)

    def decode(
        self,
        received: object,
        algorithm: str = "auto",
        erasures: Iterable[int] | None = (),
        trace: bool = False,
        encoder: str = "generator",
    ) -> DecodingResult:
        """Find the codeword within the decoder's radius, or raise DecodingFailure.

        `algorithm` is one of ALGORITHMS; the default corrects v errors and f erasures when
        2v + f < d. `encoder` says how the message was encoded.
        """
        decoder = chosen_decoder(algorithm, trace)
        require_choice("encoder", encoder, ENCODERS)
        word = self.word(received).erasing(erasures)
        steps = Trace(tuple([j for j in range(self.n) if j not in word.erasures]), self._notation)
        try:
            error = self._find_error(word, decoder, steps)
        except DecodingFailure as failure:
            failure.trace = steps if trace else None
            raise
        message_of = partial(self._message_of, encoder=encoder)
        result = DecodingResult(word, error, decoder.name, message_of, steps if trace else None)
        if trace:
            steps.record(error=error, codeword=result.codeword)
            steps.defer("message", partial(getattr, result, "message"))
        return result

    def _find_error(self, word: Word, decoder: Decoder, steps: Trace) -> Word:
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
        return decoder.find_error(self.checks, word, steps)

    def _iterates(self, count: int) -> Word:
        """θ^r(α) and its images. Those past the basis follow from the minimal polynomial."""
        values, order = list(self._basis), self.twist.order
        if len(values) < self.r + count:
            terms = [(i, -c) for i, c in enumerate(self.twist.minimal_polynomial()[:-1]) if c]
            while len(values) < self.r + count:
                values.append(sum((c * values[i - order] for i, c in terms), self.twist.field.zero))
        return Word(self.twist.field, values[self.r : self.r + count])

    @cached_property
    def points(self) -> Word:
        """h_j = θ^(r+j)(α), one for each position."""
        return self._iterates(self.n)

    @cached_property
    def checks(self) -> Checks:
        return Checks(self.ring, self.points, self.d - 1, self._wronskian, self._shortcut)

    @cached_property
    def _polynomial_basis(self) -> PolynomialBasis:
        return PolynomialBasis(self.check_matrix, of_points=self.corrects)

    def _wronskian(self) -> Matrix:
        return self.check_matrix.transpose()

    @abstractmethod
    def _shortcut(self, checks: Checks) -> Shortcut:
        """The family's fast decoder."""

    @cached_property
    def _notation(self) -> dict[str, str]:
        offset = f"{self.twist.symbol}^r " if self.r else ""
        return {**notation_of(self.twist), "alpha": rf"{offset}\alpha"}

    @cached_property
    def check_matrix(self) -> Matrix:
        return self._hankel(self.n, self.d - 1)

    @cached_property
    def generator(self) -> OrePolynomial:
        return self.ring.first_relation(self._hankel(self.d - 1, self.d).echelon())

    def _hankel(self, rows: int, columns: int) -> Matrix:
        """Entry (i, j) is θ^(r+i+j)(α)."""
        iterates = list(self._iterates(rows + columns - 1))
        return Matrix(self.field, (iterates[i : i + columns] for i in range(rows)), columns)

    @cached_property
    def N(self) -> Matrix:
        """The paper's n by n matrix: entry (i, j) is N_i(L(θ^j(α)))."""
        return self._norm_matrix(self.points if self.corrects else self._basis[: self.n])

    def facts(self) -> list[Fact]:
        meaning = "Its images, one for each position, are the points that the checks use."
        return [*super().facts(), Fact("alpha", "alpha", r"\alpha", meaning, self.alpha)]

    def minimum_weight_codeword(self) -> Word:
        return self.generator.padded(self.n)

    def minimum_distance(self) -> int:
        return self.d  # any d-1 independent points have an invertible Wronskian

    def _known_distance(self) -> int:
        return self.minimum_distance()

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
        offset = rf",\ r = {self.r}" if self.r else ""
        return (
            rf"[{self.n}, {self.k}, {self.minimum_distance()}]\text{{ code over }}"
            rf"{self.field.latex()},\ {self.twist.latex()},\ "
            rf"\alpha = {self.alpha.latex()}{offset}"
        )
