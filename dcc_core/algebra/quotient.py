"""The Ore ring modulo its central element x^p - γx: the algebra that words live in."""

from __future__ import annotations

from dataclasses import dataclass

from dcc_core.algebra.ore import OrePolynomial, OreRing
from dcc_core.algebra.typeset import Typeset
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput


class OreQuotient:
    """Call it on anything that the ring accepts to get its class.

    >>> from dcc_core import Derivation, RationalFunctionField
    >>> words = OreQuotient(OreRing(Derivation(RationalFunctionField(5), "z")))
    >>> words("x^3") * words("x^3")
    x^2
    """

    def __init__(self, ring: OreRing) -> None:
        self.ring = ring
        self.modulus = ring([*[0] * ring.field.p, 1]) - ring.derivation.gamma * ring.x

    def __call__(self, value: object) -> OreResidue:
        if isinstance(value, OreResidue):
            value = value.representative
        p, gamma = self.ring.field.p, self.ring.derivation.gamma
        coefficients = list(self.ring(value).coefficients)
        while len(coefficients) > p:
            top = coefficients.pop()
            coefficients[len(coefficients) - p + 1] += top * gamma
        return OreResidue(self, self.ring(coefficients))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OreQuotient) and self.ring == other.ring

    def __hash__(self) -> int:
        return hash(self.ring)

    def __repr__(self) -> str:
        return f"{self.ring}/({self.modulus})"


@dataclass(frozen=True, repr=False)
class OreResidue(Typeset):
    """A class, held as its one representative of degree below p."""

    quotient: OreQuotient
    representative: OrePolynomial

    @property
    def word(self) -> Word:
        """The p coordinates."""
        return self.representative.padded(self.quotient.ring.field.p)

    def __add__(self, other: object) -> OreResidue:
        return self.quotient(self.representative + self.quotient(other).representative)

    __radd__ = __add__

    def __neg__(self) -> OreResidue:
        return OreResidue(self.quotient, -self.representative)

    def __sub__(self, other: object) -> OreResidue:
        return self + -self.quotient(other)

    def __rsub__(self, other: object) -> OreResidue:
        return -self + other

    def __mul__(self, other: object) -> OreResidue:
        return self.quotient(self.representative * self.quotient(other).representative)

    def __rmul__(self, other: object) -> OreResidue:
        return self.quotient(other) * self

    def __pow__(self, exponent: int) -> OreResidue:
        if exponent < 0:
            raise InvalidInput(f"a class has no negative power, such as {exponent}")
        power = self.quotient(1)
        for _ in range(exponent):
            power = self * power
        return power

    def __bool__(self) -> bool:
        return bool(self.representative)

    def __str__(self) -> str:
        return str(self.representative)

    def latex(self) -> str:
        return self.representative.latex()
