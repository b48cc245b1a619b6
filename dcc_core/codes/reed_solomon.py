"""The Reed-Solomon differential code: its elements are successive derivatives of one α."""

from __future__ import annotations

from functools import cached_property

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.finite_field import Modulus
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.codes.differential import DifferentialCode
from dcc_core.errors import InvalidInput, blaming, require_integer
from dcc_core.notation.text import modulus_text


class ReedSolomonCode(DifferentialCode):
    """Everything about the code but its decoders, which `DifferentialRSCode` adds."""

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
        self.d = d = require_integer("d", d, 1, p, "at most the characteristic p")
        n = p if n is None else require_integer("n", n, d, p, "from d to the characteristic p")
        self.r = r = require_integer("r", r, 0, p - d, "at most p - d")
        derivation = Derivation(field, delta)
        with blaming("alpha"):
            self.alpha = derivation.cyclic_vector() if alpha is None else field(alpha)
            derivation.check_growth(self.alpha)
            self._basis = derivation.iterates(self.alpha, p)
            if alpha is not None and (rank := derivation.rank(self._basis)) < p:
                raise InvalidInput(
                    f"alpha is not a cyclic vector: its derivatives span {rank} of the {p} "
                    "dimensions over the constants. Leave alpha out to have one found"
                )
        self._define(derivation, self._basis[r : r + d - 1], n)
        # With an offset the distance collapses, so no correction is promised.
        self.tau = 0 if r else (d - 1) // 2

    @cached_property
    def points(self) -> Word:
        """h_j = δ^(r+j)(α), one for each position."""
        return Word(self.field, map(self._iterate, range(self.r, self.r + self.n)))

    def _iterate(self, order: int) -> RationalFunction:
        if order < self.p:
            return self._basis[order]
        return self.gamma * self._iterate(order - self.p + 1)

    @cached_property
    def check_matrix(self) -> Matrix:
        iterates = [self._iterate(self.r + i) for i in range(self.n + self.d - 2)]
        return Matrix(self.field, (iterates[j : j + self.d - 1] for j in range(self.n)), self.d - 1)

    @cached_property
    def N(self) -> Matrix:
        """The paper's n by n matrix: entry (i, j) is N_i(L(δ^j(α)))."""
        return self._norm_matrix(self._basis[: self.n])

    @cached_property
    def _dependent_points(self) -> Word | None:
        """A lightest relation among the points, which is a codeword of weight 1 or 2.

        Only an offset gives one: δ^p = γδ makes a point zero, or a multiple of the first.
        """
        relations = self.derivation.relations(self.points) if self.r and self.d > 1 else ()
        return min(relations, key=lambda relation: relation.weight, default=None)

    def minimum_weight_codeword(self) -> Word:
        return self._dependent_points or self.generator.padded(self.n)

    def minimum_distance(self) -> int:
        # Any d-1 independent points have an invertible Wronskian.
        return self._dependent_points.weight if self._dependent_points else self.d

    @property
    def parameters(self) -> dict[str, int | str | None]:
        """The constructor's arguments, as JSON values."""
        modulus = self.field.base.modulus
        return {
            "q": self.q,
            "d": self.d,
            "delta": str(self.delta),
            "alpha": str(self.alpha),
            "modulus": modulus_text(modulus) if modulus else None,
            "n": self.n,
            "r": self.r,
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ReedSolomonCode) and self.parameters == other.parameters

    def __hash__(self) -> int:
        return hash(tuple(self.parameters.values()))

    def __repr__(self) -> str:
        defaults = {"modulus": None, "n": self.p, "r": 0}.items()
        shown = (item for item in self.parameters.items() if item not in defaults)
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in shown)})"

    def latex(self) -> str:
        offset = rf",\ r = {self.r}" if self.r else ""
        return (
            rf"[{self.n}, {self.k}, {self.minimum_distance()}]\text{{ code over }}"
            rf"{self.field.latex()},\ {self.derivation.latex()},\ "
            rf"\alpha = {self.alpha.latex()}{offset}"
        )
