"""The differential family: the paper's general codes, and its Reed-Solomon codes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.finite_field import FiniteField, Modulus
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.graded_basis import GradedBasis, is_graded
from dcc_core.codes.encoders.registry import Basis
from dcc_core.codes.encoders.shift_basis import ShiftBasis
from dcc_core.codes.lengths import require_length
from dcc_core.codes.parameters import MODULUS, D, Parameter, Q
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.decoding.checks import Checks, Shortcut
from dcc_core.decoding.fast.dispatch import derivation_shortcut
from dcc_core.errors import InvalidInput, blaming, require_integer
from dcc_core.notation.parser.parse import parse_list

_DELTA = Parameter(
    "delta",
    "Derivation",
    "δ(z)",
    "The rule δ(f) = δ(z)·f′ builds the checks; 1 gives the ordinary derivative.",
    "1",
)
_GENERAL_PARAMETERS = (
    Q,
    _DELTA,
    Parameter(
        "elements",
        "Elements",
        "c",
        "Functions such as z, z^3 that every codeword kills, when it is read as an operator.",
        "from g",
    ),
    Parameter(
        "generator",
        "Generator",
        "g",
        "In place of the elements: an operator in x whose left multiples are the codewords.",
        "from c",
    ),
    MODULUS,
)


class DerivationCode(TwistedCode):
    """What the two classes of differential codes have in common: their twist is a derivation."""

    twist: Derivation

    @staticmethod
    def from_generator(
        q: int, generator: object, delta: object = "1", modulus: Modulus = None
    ) -> DifferentialCode:
        """Return the code of the left multiples of `generator`, a right divisor of x^p - γx."""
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

    @staticmethod
    def lengths(base: FiniteField) -> list[int]:
        """Internal: return the family's full lengths over this field: only the characteristic."""
        return [base.p]

    @cached_property
    def generator_basis(self) -> Basis:
        """Internal: the rows of `generator_matrix`, prepared for encoding."""
        return (GradedBasis if is_graded(self.generator) else ShiftBasis)(self.generator, self.n)

    @property
    def derivation(self) -> Derivation:
        """The derivation δ, which is the code's twist."""
        return self.twist

    @property
    def delta(self) -> RationalFunction:
        """δ(z), which determines the derivation: δ(f) = δ(z)·f′."""
        return self.twist.image

    @property
    def gamma(self) -> RationalFunction:
        """The constant γ with δ^p = γδ. Words are operators modulo x^p - γx."""
        return self.twist.gamma


class DifferentialCode(DerivationCode):
    """The words of length p that, read as operators, send each of the given elements to zero.

    Args:
        q: The number of scalars, a power of a prime p.
        elements: Functions of z that are independent over the constants GF(q)(z^p).
        delta: δ(z), which gives the derivation δ(f) = δ(z)·f′.
        modulus: The polynomial in a that defines GF(q) if q is not prime. The default is Conway's.

    Examples:
        >>> code = DifferentialCode(q=5, elements=["z", "z^3"])
        >>> code.k, code.generator, code.minimum_distance()
        (3, x^2 + 2/z*x + 3/z^2, 1)
    """

    FAMILY = "general"
    PARAMETERS = _GENERAL_PARAMETERS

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
        super().__init__(derivation, roots, derivation.order)

    @property
    def parameters(self) -> dict[str, int | str | None]:
        """The values that describe the code to the command and the page, as JSON values."""
        elements, delta = ", ".join(self.elements.each_written()), str(self.delta)
        return {"q": self.q, "delta": delta, "elements": elements, "modulus": self.modulus}

    def __repr__(self) -> str:
        return f"[{self.n}, {self.k}] differential code over {self.field}, delta(z) = {self.delta}"

    def latex(self) -> str:
        """Return the size, the derivation and the generator as LaTeX for math mode."""
        return (
            rf"[{self.n}, {self.k}]\text{{ code over }}{self.field.latex()},\ "
            rf"{self.derivation.latex()},\ g = {self.generator.latex()}"
        )


def general_code(
    q: int,
    delta: object = "1",
    elements: Iterable[object] | None = None,
    generator: object = None,
    modulus: Modulus = None,
) -> DifferentialCode:
    """Build a `DifferentialCode` from its `PARAMETERS`. The elements may be one text."""
    if elements is None and generator is None:
        raise InvalidInput(
            "give either the elements, such as z, z^3, or the generator", parameter="elements"
        )
    if elements is None:
        return DifferentialCode.from_generator(q, generator, delta, modulus)
    if isinstance(elements, str):
        field = RationalFunctionField(q, modulus)
        with blaming("elements"):
            elements = parse_list(field, elements)
    code = DifferentialCode(q, elements, delta, modulus)
    if generator is not None and code != general_code(q, delta, None, generator, modulus):
        raise InvalidInput(
            f"generator disagrees with the elements, whose generator is {code.generator}",
            parameter="generator",
        )
    return code


# Every such code is a differential code, but it is built from other arguments. Registering it makes
# `isinstance` say so, without inheriting a constructor that it would have to skip.
@DifferentialCode.register
class DifferentialRSCode(ReedSolomonCode, DerivationCode):
    """The differential Reed-Solomon code of length n, dimension n - d + 1 and distance d.

    Args:
        q: The number of scalars, a power of a prime p.
        d: The minimum distance, at most p.
        delta: δ(z), which gives the derivation δ(f) = δ(z)·f′.
        alpha: A cyclic vector: a function whose first p derivatives are independent over the
            constants. By default one is found. The choice changes the free distance.
        modulus: The polynomial in a that defines GF(q) if q is not prime. The default is Conway's.
        n: The length, from d to p. The default is p.
        r: The offset: the checks start from δ^r(α). Any r but 0 gives up correction.

    Examples:
        >>> code = DifferentialRSCode(q=11, d=7)
        >>> received = list(code.encode(["1", "z", 0, 0, "z^4"]))
        >>> received[6], received[8], received[2] = 0, 0, "?"
        >>> result = code.decode(received)
        >>> result.message, result.positions, result.erasures
        ((1, z, 0, 0, z^4), (6, 8), (2,))
    """

    FAMILY = "differential"
    twist: Derivation
    PARAMETERS = (
        Q,
        D,
        _DELTA,
        Parameter(
            "alpha",
            "Cyclic vector",
            "α",
            "A function whose derivatives are independent; they label the positions.",
            "find one",
        ),
        MODULUS,
        Parameter("n", "Length", "n", "The number of symbols, from d to p.", "p", int, True),
        Parameter(
            "r",
            "Offset",
            "r",
            "The checks start from α's r-th derivative; any r but 0 gives up correction.",
            "0",
            int,
            True,
        ),
    )

    def __init__(
        self,
        q: int,
        d: int,
        delta: object = "1",
        alpha: object = None,
        modulus: Modulus = None,
        n: int | None = None,
        r: int = 0,
    ) -> None:
        field = RationalFunctionField(q, modulus)
        p = field.p
        d = require_length("d", d, 1, p, "at most the characteristic p", field.base)
        n = p if n is None else n
        n = require_length("n", n, d, p, "from d to the characteristic p", field.base)
        r = require_integer("r", r, 0, p - d, "at most p - d")
        derivation = Derivation(field, delta)
        with blaming("alpha"):
            start = derivation.cyclic_vector() if alpha is None else field(alpha)
            derivation.check_growth(start)
            basis = derivation.iterates(start, p)
            if alpha is not None and (rank := derivation.rank(basis)) < p:
                raise InvalidInput(
                    f"alpha is not a cyclic vector: its derivatives span {rank} of the {p} "
                    "dimensions over the constants. Leave alpha out to have one found"
                )
        # With an offset the distance collapses, so no correction is promised.
        super().__init__(derivation, basis, d, n, r, corrects=not r)

    def _shortcut(self, checks: Checks) -> Shortcut:
        return derivation_shortcut(checks)

    def _coprime_points(self) -> list[Polynomial]:
        """By Leibniz's rule, one factor on all points changes no codeword, so it is taken out."""
        if not (self.corrects and self.d > 1):
            return []
        return self.field.coprime_multiple(self.points)

    @cached_property
    def _dependent_points(self) -> Word | None:
        """A codeword of weight 1 or 2 from a relation among the points, or None.

        Only an offset gives one: δ^p = γδ then makes a point zero, or a multiple of the first.
        """
        relations = self.derivation.relations(self.points) if self.r and self.d > 1 else ()
        return min(relations, key=lambda relation: relation.weight, default=None)

    def minimum_weight_codeword(self) -> Word:
        """Return a non-zero codeword with as few non-zero symbols as possible."""
        return self._dependent_points or super().minimum_weight_codeword()

    def minimum_distance(self) -> int:
        """Return the true minimum distance. It is d unless an offset lowers it."""
        return self._dependent_points.weight if self._dependent_points else self.d
