"""The general differential convolutional code: a left ideal of the algebra of words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cached_property

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.finite_field import Modulus
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial, OreRing
from dcc_core.algebra.quotient import OreResidue
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.codes import time_sequence
from dcc_core.codes.distance import lightest_codeword
from dcc_core.codes.polynomial_basis import PolynomialBasis
from dcc_core.codes.shift_basis import ShiftBasis
from dcc_core.codes.time_sequence import TimeSequence
from dcc_core.errors import InvalidInput, blaming, require_choice
from dcc_core.notation.parse import parse_word

ENCODERS = ("generator", "systematic", "polynomial")


class DifferentialCode:
    """The words that, read as operators, kill the given K-independent elements.

    >>> code = DifferentialCode(q=5, elements=["z", "z^3"])
    >>> code.k, code.generator, code.minimum_distance()
    (3, x^2 + 2/z*x + 3/z^2, 1)
    """

    def __init__(
        self, q: int, elements: Iterable[object], delta: object = "1", modulus: Modulus = None
    ) -> None:
        derivation = Derivation(RationalFunctionField(q, modulus), delta)
        with blaming("elements"):
            if isinstance(elements, str) or not isinstance(elements, Iterable):
                raise InvalidInput("elements must be a list, such as ['z', '1/z']")
            roots = Word(derivation.field, elements)
            for root in roots:
                derivation.check_growth(root)
            if len(roots) > derivation.field.p or derivation.rank(roots) < len(roots):
                raise InvalidInput("elements must be independent over the constants GF(q)(z^p)")
        self._define(derivation, roots, derivation.field.p)

    def _define(self, derivation: Derivation, elements: Word, length: int) -> None:
        self.derivation, self.field, self.ring = derivation, derivation.field, OreRing(derivation)
        self.q, self.p, self.delta = self.field.q, self.field.p, derivation.image
        self.elements, self.n, self.k = elements, length, length - len(elements)

    @staticmethod
    def from_generator(
        q: int, generator: object, delta: object = "1", modulus: Modulus = None
    ) -> DifferentialCode:
        """The code of the left multiples of a right divisor of x^p - γx."""
        ring = OreRing(Derivation(RationalFunctionField(q, modulus), delta))
        field = ring.field
        with blaming("generator"):
            divisor, elements = ring(generator), []
            if 0 <= divisor.degree <= field.p:
                # It divides x^p - γx exactly when its degree is the dimension of its kernel.
                powers = Word(field, [field.z**j for j in range(field.p)])
                elements = list(ring.derivation.relations(map(divisor, powers)) @ powers)
            if len(elements) != divisor.degree:
                raise InvalidInput(f"generator must be a right divisor of x^{field.p} - gamma*x")
        return DifferentialCode(q, elements, delta, modulus)

    @property
    def gamma(self) -> RationalFunction:
        return self.derivation.gamma

    @cached_property
    def generator(self) -> OrePolynomial:
        """The monic lclm of the x - L(c) over the elements c."""
        return self.ring.annihilator(self.elements)

    @cached_property
    def _shift_basis(self) -> ShiftBasis:
        return ShiftBasis(self.generator, self.n)

    @cached_property
    def generator_matrix(self) -> Matrix:
        """k by n, with the rows g, x*g, x^2*g, ..."""
        return self._shift_basis.matrix()

    @cached_property
    def check_matrix(self) -> Matrix:
        """The n by n-k Wronskian of the elements; `word @ check_matrix` is zero on the code."""
        return self.derivation.wronskian(self.elements, self.n)

    def _norm_matrix(self, elements: Word) -> Matrix:
        inverses = [c.inverse() for c in elements]
        rows = self.derivation.wronskian(elements, self.n)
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

    def word(self, value: object) -> Word:
        """n symbols, from text, a sequence or an operator. `?` or None is an erasure."""
        return self._read(value, self.n, "word")

    def message(self, value: object) -> Word:
        """k symbols, from text, a sequence or an operator."""
        message = self._read(value, self.k, "message")
        if message.erasures:
            raise InvalidInput(f"a message has no erasures, but symbol {message.erasures[0]} is ?")
        return message

    def _read(self, value: object, length: int, noun: str) -> Word:
        if isinstance(value, str):
            value = parse_word(self.ring, value, length, noun)
        elif isinstance(value, OreResidue | OrePolynomial):
            operator = value.representative if isinstance(value, OreResidue) else value
            return self.ring(operator).padded(length)
        if not isinstance(value, Iterable) or isinstance(value, bytes | Set | Mapping):
            raise InvalidInput(f"a {noun} is text or a list of symbols, not {type(value).__name__}")
        symbols = list(value)
        if len(symbols) != length:
            raise InvalidInput(f"a {noun} of this code has {length} symbols, not {len(symbols)}")
        erasures = value.erasures if isinstance(value, Word) else ()
        for j, symbol in enumerate(symbols):
            if type(symbol) is RationalFunction:
                continue
            if symbol is None or (isinstance(symbol, str) and symbol.strip() == "?"):
                symbols[j], erasures = self.field.zero, (*erasures, j)
                continue
            try:
                symbols[j] = self.field(symbol)
            except InvalidInput as error:
                error.args = (f"symbol {j} of the {noun}: {error}",)
                raise
        return Word(self.field, symbols, erasures)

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
            symbols = self._shift_basis.quotient(symbols)
        return self._shift_basis.multiply(symbols)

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

    def rank_weight(self, word: object) -> int:
        """The dimension, over the constants, of the span of the word's symbols."""
        return self.derivation.rank(self.word(word))

    def to_sequence(self, word: object, length: int | None = None) -> TimeSequence:
        """The word's blocks in time. `length` cuts it, which an infinite series needs."""
        return time_sequence.to_sequence(self.word(word), length)

    def from_sequence(self, blocks: TimeSequence | Sequence[Sequence[int]], start: int = 0) -> Word:
        if isinstance(blocks, TimeSequence):
            return time_sequence.from_sequence(self.field, self.n, blocks.blocks, blocks.start)
        return time_sequence.from_sequence(self.field, self.n, blocks, start)

    def __repr__(self) -> str:
        return f"[{self.n}, {self.k}] differential code over {self.field}, delta(z) = {self.delta}"

    def latex(self) -> str:
        return (
            rf"[{self.n}, {self.k}]\text{{ code over }}{self.field.latex()},\ "
            rf"{self.derivation.latex()},\ g = {self.generator.latex()}"
        )

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"
