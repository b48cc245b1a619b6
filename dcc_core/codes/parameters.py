"""How a family describes its constructor, for the command's options and the page's forms."""

from typing import NamedTuple


class Parameter(NamedTuple):
    """One argument of a family's constructor.

    Attributes:
        name: The argument's name, which is also that of the option and of the key in a link.
        title: Its label.
        symbol: Its letter in formulas.
        help: What it means, in a sentence.
        default: In a word or two, what leaving it out gives, or None if it is required.
        kind: Whether its value is a whole number or text.
        rare: Whether a form may hide it among the further settings.
    """

    name: str
    title: str
    symbol: str
    help: str
    default: str | None = None
    kind: type[int | str] = str
    rare: bool = False


Q = Parameter("q", "Field size", "q", "The number of scalars, a power of a prime p.", kind=int)
D = Parameter("d", "Distance", "d", "Any two codewords differ in at least d symbols.", kind=int)
MODULUS = Parameter(
    "modulus",
    "Modulus for",
    "a",
    "The polynomial in a that defines GF(q) when q is not prime.",
    "Conway",
    rare=True,
)
