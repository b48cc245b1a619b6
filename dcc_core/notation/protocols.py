"""What the readers need of the algebra, which is a later layer that they cannot import."""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, TypeVar

# The readers pass elements around, and leave their type to the field that made them.
Element = Any
T_co = TypeVar("T_co", covariant=True)


class Scalars(Protocol):
    """The field GF(q). A scalar is an int whose base-p digits multiply 1, a, a^2, and so on."""

    p: int
    m: int
    q: int
    modulus: tuple[int, ...] | None

    @property
    def has_conway_modulus(self) -> bool: ...
    def digits(self, scalar: int) -> Sequence[int]: ...
    def add(self, left: int, right: int) -> int: ...
    def multiply(self, left: int, right: int) -> int: ...
    def inverse(self, scalar: int) -> int: ...
    def power(self, scalar: int, exponent: int) -> int: ...


class Field(Protocol[T_co]):
    """The field GF(q)(z), which builds elements from scalars."""

    @property
    def base(self) -> Scalars: ...
    @property
    def zero(self) -> T_co: ...
    def polynomial(self, coefficients: Iterable[int]) -> T_co: ...
    def fraction(self, numerator: Element, denominator: Element) -> T_co: ...


class Ring(Protocol[T_co]):
    """An Ore ring, which builds an operator from its coefficients."""

    twist: Any

    @property
    def field(self) -> Field[Element]: ...
    def __call__(self, value: object) -> T_co: ...
