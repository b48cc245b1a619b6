"""Codes whose words are polynomials in an operator x, a derivation or an automorphism."""

from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial, OreRing
from dcc_core.algebra.quotient import OreResidue
from dcc_core.algebra.twist import Twist
from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.codes.facts import Fact, twist_facts
from dcc_core.codes.from_matrix import ConvolutionalCode, dual_of
from dcc_core.errors import InvalidInput


class TwistedCode(Code):
    """The words that, read as operators, send each of some given elements to zero.

    A word or a message of such a code may also be given as an operator.

    Attributes:
        twist: The derivation or automorphism θ as which x acts.
        ring: The Ore ring of the operators.
        elements: n - k functions of z that are independent over the constants of θ.
    """

    def __init__(self, twist: Twist, elements: Word, length: int) -> None:
        super().__init__(twist.field, length, length - len(elements))
        self.twist, self.ring, self.elements = twist, OreRing(twist), elements

    @cached_property
    def generator(self) -> OrePolynomial:
        """The monic operator g of least degree that sends every element to zero.

        The rows of `generator_matrix` are g, x*g, x^2*g, and so on.
        """
        return self.ring.annihilator(self.elements)

    @cached_property
    def check_matrix(self) -> Matrix:
        """The n by n - k Wronskian of the elements. `word @ check_matrix` is zero on the code."""
        return self.twist.wronskian(self.elements, self.n)

    @cached_property
    def information_set(self) -> tuple[int, ...]:
        """The last k positions, since the square Wronskian of the elements is invertible."""
        return tuple(range(self.n - self.k, self.n))

    @cached_property
    def N(self) -> Matrix:
        """The paper's matrix of norms: entry (i, j) is N_i(L(c_j)), for the elements c_j."""
        return self._norm_matrix(self.elements)

    def _norm_matrix(self, elements: Word) -> Matrix:
        inverses = [c.inverse() for c in elements]
        rows = self.twist.wronskian(elements, self.n)
        scaled = ([f * c for f, c in zip(row, inverses, strict=True)] for row in rows)
        return Matrix(self.field, scaled, len(elements))

    def facts(self) -> list[Fact]:
        """Internal: return the functions of z that define the code, with labels and meanings."""
        return twist_facts(self.twist)

    def dual(self) -> ConvolutionalCode:
        """Return the code of the words y with Σ c_j y_j = 0 for every codeword c.

        Its generator matrix is minimal and basic, or for a large code the transposed check matrix.
        The dual of an MDS code is MDS.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> code = DifferentialRSCode(q=7, d=3, delta="z")
            >>> dual = code.dual()
            >>> dual.k, dual.minimum_distance(), dual.dual() == code
            (2, 6, True)
        """
        return dual_of(self)

    def rank_weight(self, word: object) -> int:
        """Return the dimension, over the constants, of the span of the word's symbols."""
        return self.twist.rank(self.word(word))

    def _read(self, value: object, length: int, noun: str) -> Word:
        if isinstance(value, OreResidue | OrePolynomial):
            operator = value.representative if isinstance(value, OreResidue) else value
            return self.ring(operator).padded(length)
        return super()._read(value, length, noun)

    def _has_the_words_of(self, other: Code) -> bool:
        if not isinstance(other, TwistedCode):
            return other._has_the_words_of(self)
        if (self.twist, self.elements) == (other.twist, other.elements):
            return True
        # The generator is the one codeword that ends in 1 and k - 1 zeros.
        return self.generator.coefficients == other.generator.coefficients and (
            self.twist == other.twist or super()._has_the_words_of(other)
        )


def require_twist(code: Code, purpose: str) -> TwistedCode:
    """Return the code if it has a twist. Otherwise raise InvalidInput, saying what needs one."""
    if not isinstance(code, TwistedCode):
        raise InvalidInput(
            f"{purpose} needs a derivation or an automorphism, and a code of the family "
            f"{code.FAMILY} has neither",
            parameter="family",
        )
    return code
