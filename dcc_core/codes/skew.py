"""The skew family: Gómez-Torrecillas, Lobillo and Navarro's Reed-Solomon convolutional codes."""

from functools import cached_property

from dcc_core.algebra.automorphism import Automorphism
from dcc_core.algebra.finite_field import FiniteField, Modulus
from dcc_core.algebra.mobius import allowed_orders, map_of_order
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.codes.encoders.band_basis import BandBasis
from dcc_core.codes.encoders.product_tree_basis import ProductTreeBasis, tree_pays
from dcc_core.codes.encoders.registry import Basis
from dcc_core.codes.lengths import require_length
from dcc_core.codes.parameters import MODULUS, D, Parameter, Q
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.fast.inert import InertDecoder
from dcc_core.errors import InvalidInput, blaming, require_integer
from dcc_core.limits import MAX_ORBIT_DEGREE


class SkewRSCode(ReedSolomonCode):
    """The skew Reed-Solomon code of length n, dimension n - d + 1 and distance d.

    Args:
        q: The number of scalars, a power of a prime.
        d: The minimum distance.
        sigma: σ(z), a fraction of degree 1 that the automorphism puts in place of z. By default
            one is found whose order is the least from `n` up. If `n` is not given either, the
            order is the least from 2(d - 1) up, or else the greatest that GF(q) allows.
        alpha: A normal element: a function whose images under σ are independent over the fixed
            field. By default one is found.
        modulus: The polynomial in a that defines GF(q) if q is not prime. The default is Conway's.
        n: The length, from d to the order of σ. The default is that order.
        r: The offset: the checks start from σ^r(α).

    Examples:
        >>> code = SkewRSCode(q=16, d=5, n=17)
        >>> received = list(code.encode(["a*z"] * code.k))
        >>> received[3], received[16] = 0, "z"
        >>> code.decode(received).positions
        (3, 16)
    """

    FAMILY = "skew"
    twist: Automorphism
    PARAMETERS = (
        Q,
        D,
        Parameter(
            "sigma",
            "Automorphism",
            "σ(z)",
            "A fraction of degree 1 to put in place of z; repeating that builds the checks.",
            "find one",
        ),
        Parameter(
            "alpha",
            "Normal element",
            "α",
            "A function whose images under σ are independent; they label the positions.",
            "find one",
        ),
        MODULUS,
        Parameter(
            "n", "Length", "n", "The number of symbols, from d to the order of σ.", "σ's order", int
        ),
        Parameter(
            "r", "Offset", "r", "The checks start from α moved r times by σ.", "0", int, True
        ),
    )

    def __init__(
        self,
        q: int,
        d: int,
        sigma: object = None,
        alpha: object = None,
        modulus: Modulus = None,
        n: int | None = None,
        r: int = 0,
    ) -> None:
        field = RationalFunctionField(q, modulus)
        orders = self.lengths(field.base)
        rule = f"the longest skew code over GF({field.q})"
        d = require_length("d", d, 1, orders[-1], rule, field.base)
        if n is not None:
            n = require_length("n", n, d, orders[-1], f"from d to {rule}", field.base)
        # With no length given, aim at a rate of one half or more.
        wanted = n or min(max(d, 2 * d - 2), orders[-1])
        automorphism = _automorphism(field, sigma, n or d, min(o for o in orders if o >= wanted))
        r = require_integer("r", r, 0, automorphism.order - 1, "below the order of sigma")
        basis = automorphism.iterates(_normal_element(automorphism, alpha), automorphism.order)
        super().__init__(automorphism, basis, d, n or automorphism.order, r)

    @staticmethod
    def lengths(base: FiniteField) -> list[int]:
        """Internal: return the family's full lengths over this field: the orders of its maps."""
        return allowed_orders(base)

    @property
    def automorphism(self) -> Automorphism:
        """The automorphism σ, which is the code's twist."""
        return self.twist

    @property
    def sigma(self) -> RationalFunction:
        """σ(z), which determines the automorphism."""
        return self.twist.image

    @property
    def gamma(self) -> RationalFunction:
        """The constant γ = 1. Words are operators modulo x^order - γ."""
        return self.field.one

    @cached_property
    def generator(self) -> OrePolynomial:
        """The monic operator g of degree d - 1 that sends every element to zero."""
        return self.ring(self.twist.annihilator_of_half(self._iterates(2 * self.d - 2)))

    @cached_property
    def generator_basis(self) -> Basis:
        """Internal: the rows of `generator_matrix`, prepared for encoding."""
        if tree_pays(self.generator, self.twist, self.n):
            return ProductTreeBasis(self.generator, self.twist, self.n)
        return BandBasis(self.generator, self.n)

    def _shortcut(self, checks: Checks) -> InertDecoder:
        return InertDecoder(checks, self.twist)


def _automorphism(
    field: RationalFunctionField, sigma: object, length: int, default_order: int
) -> Automorphism:
    def default() -> RationalFunction:
        return field.fraction(*map_of_order(field.base, default_order).forms)

    with blaming("sigma"):
        image = default() if sigma is None else field(sigma)
        try:
            automorphism = Automorphism(field, image)
            if (order := automorphism.order) < length:
                raise InvalidInput(f"sigma has order {order}, too low for {length} symbols")
        except InvalidInput as error:
            advice = f"sigma = {default()} would work, with order {default_order}"
            raise InvalidInput(f"{error}. Over GF({field.q}), {advice}") from None
    return automorphism


def _normal_element(sigma: Automorphism, alpha: object) -> RationalFunction:
    if alpha is None:
        return sigma.cyclic_vector()
    with blaming("alpha"):
        element, most = sigma.field(alpha), MAX_ORBIT_DEGREE // sigma.order
        if element.degree > most:
            fault = f"has degree {element.degree:,}, past the limit of {most:,} for this sigma"
        elif not sigma.is_cyclic(element):
            fault = "is not normal: its images under sigma are dependent over the fixed field"
        else:
            return element
        raise InvalidInput(f"alpha {fault}. alpha = {sigma.cyclic_vector()} would work")
