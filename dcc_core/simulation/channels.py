"""Seeded ways to damage a word. A seed gives the same damage on every platform and release."""

from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.word import Word
from dcc_core.codes.code import Code
from dcc_core.codes.twisted import require_twist
from dcc_core.convolutional.time_sequence import PartlyLostWord
from dcc_core.errors import require_choice, require_integer
from dcc_core.limits import MAX_DEGREE
from dcc_core.simulation.arguments import require_code, require_seed


class Channel(NamedTuple):
    """How menus, forms and help texts describe one way to damage a word.

    `count_title` heads a field or an axis for the amount of damage, `count_unit` stands before one
    such number, and `count_help` says what the number counts.
    """

    name: str
    title: str
    help: str
    count_title: str = "Errors"
    count_unit: str = "weight"
    count_help: str = "How many nodes return a wrong value."


CHANNEL_TABLE = (
    Channel("random", "Random errors", "Some nodes, drawn at random, each get a random error."),
    Channel(
        "dependent",
        "Dependent errors",
        "One error is a combination of the others with constant factors, which hides it from "
        "Algorithm 1.",
    ),
    Channel(
        "rank",
        "Errors of a given rank",
        "A few error values are spread over all the nodes, with constant factors.",
        "Rank",
        "rank",
        "How many independent error values there are.",
    ),
    Channel(
        "burst",
        "Burst on every node",
        "All the nodes are wrong together, for a few ticks of the clock.",
        "Burst length",
        "length",
        "For how many ticks the burst lasts.",
    ),
    Channel(
        "erasure",
        "Erasures",
        "Some nodes return nothing, so the decoder knows which they are.",
        "Lost nodes",
        "count",
        "How many nodes return nothing.",
    ),
)
CHANNELS = tuple(channel.name for channel in CHANNEL_TABLE)
"""The names of the kinds of damage that `corrupt` can do."""


class Corruption(NamedTuple):
    """What a channel did to a word.

    Attributes:
        received: The word plus the error, with the erased symbols set to zero and marked.
        error: The word that was added.
        positions: The positions at which the error is not zero.
        erasures: The positions that are erased.
    """

    received: Word
    error: Word
    positions: tuple[int, ...]
    erasures: tuple[int, ...]


def corrupt(
    code: Code,
    word: object,
    channel: str = "random",
    count: int = 1,
    *,
    degree: int = 2,
    erasures: int = 0,
    seed: int = 0,
) -> Corruption:
    """Send a word through a seeded channel, and return the damaged word with its error.

    Args:
        code: The code that the word belongs to.
        word: The n symbols to damage, in any form that `code.word` reads.
        channel: The kind of damage. "random" gives `count` symbols an error each. "dependent"
            does too, and makes one error a combination of the others over the constants. "rank"
            adds an error of rank exactly `count` that touches every symbol. "burst" damages every
            symbol within the same `count` consecutive powers of z. "erasure" erases `count`
            symbols.
        count: The amount of damage, in the channel's own unit.
        degree: The highest degree of an error value, which is a non-zero polynomial. For a
            burst, it is the latest time at which the burst may start.
        erasures: How many other symbols are erased as well.
        seed: A whole number from 0 up that selects the damage.

    Returns:
        The received word, the error, and the positions of the errors and of the erasures.

    Raises:
        InvalidInput: The word is not one of n symbols, or has too few symbols for the damage.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> code = DifferentialRSCode(q=11, d=7)
        >>> sent = code.encode("1, z, 0, 0, z^4")
        >>> damage = corrupt(code, sent, count=2, erasures=1, seed=5)
        >>> len(damage.positions), len(damage.erasures)
        (2, 1)
        >>> code.decode(damage.received).codeword == sent
        True
        >>> error = corrupt(code, sent, "rank", 2).error
        >>> error.weight, code.rank_weight(error)
        (11, 2)
    """
    require_code(code)
    require_choice("channel", channel, CHANNELS)
    sent, source = code.word(word), _Source(code, degree, seed)
    free = [j for j in range(code.n) if j not in sent.erasures]
    erasures = require_integer("erasures", erasures, 0, len(free), "the symbols there are")
    room = len(free) - erasures
    if channel == "burst":
        count = require_integer("count", count, 0, MAX_DEGREE - degree, "the degree limit")
    else:
        count = require_integer("count", count, 0, room, "the symbols that are not erased")
    if channel == "erasure":
        erasures, count = erasures + count, 0
    shuffled = source.shuffled(free)
    erased, intact = shuffled[:erasures], shuffled[erasures:]
    values = _ERRORS[channel](source, count, len(intact)) if count else []
    by_position = dict(zip(intact, values, strict=False))
    error = Word(code.field, [by_position.get(j, 0) for j in range(code.n)])
    damaged = [0 if j in erased else symbol for j, symbol in enumerate(sent + error)]
    received = Word(code.field, damaged, [*sent.erasures, *erased])
    if isinstance(sent, PartlyLostWord):
        arrived = [sent.arrived[j] if j in sent.erasures else f for j, f in enumerate(received)]
        whole_nodes = [*sent.arrived.erasures, *erased]
        received = PartlyLostWord(Word(code.field, arrived, whole_nodes), sent.lost)
    return Corruption(received, error, error.support, received.erasures)


def random_message(code: Code, degree: int = 2, seed: int = 0) -> Word:
    """Return a seeded message of k non-zero polynomials, each of at most this degree."""
    source = _Source(require_code(code), degree, seed, "message")
    return Word(code.field, [source.polynomial() for _ in range(code.k)])


class _Source:
    """Random values, all drawn with `Random.random`: Python guarantees only its sequence."""

    def __init__(self, code: Code, degree: int, seed: int, use: str = "error") -> None:
        self.field, self.code = code.field, code
        self.degree = require_integer("degree", degree, 0, MAX_DEGREE, "the degree limit")
        self._random = Random(f"{use} {require_seed(seed)}").random

    def below(self, bound: int) -> int:
        return int(self._random() * bound)

    def shuffled(self, items: Sequence[int]) -> list[int]:
        return sorted(items, key=lambda _: self._random())

    def scalars(self, length: int) -> list[int]:
        """Return a vector over GF(q), drawn uniformly from those that are not zero."""
        while not any(vector := [self.below(self.field.q) for _ in range(length)]):
            pass
        return vector

    def polynomial(self, degree: int | None = None) -> RationalFunction:
        return self.field.polynomial(self.scalars((self.degree if degree is None else degree) + 1))

    def combination(self, values: Sequence[RationalFunction]) -> RationalFunction:
        """Return a non-zero combination over GF(q) of the values, which are not all zero."""
        while True:
            terms = zip(self.scalars(len(values)), values, strict=True)
            if total := sum((self.field.polynomial([c]) * f for c, f in terms), self.field.zero):
                return total


def _random_errors(source: _Source, count: int, length: int) -> list[RationalFunction]:
    return [source.polynomial() for _ in range(count)]


def _dependent_errors(source: _Source, count: int, length: int) -> list[RationalFunction]:
    if count == 1:  # one non-zero value cannot be dependent
        return [source.polynomial()]
    values = [source.polynomial() for _ in range(count - 1)]
    return [*values, source.combination(values)]


def _rank_errors(source: _Source, count: int, length: int) -> list[RationalFunction]:
    degree = max(source.degree, count - 1)  # a lower degree has no room for that rank
    twist = require_twist(source.code, "the rank channel").twist
    while twist.rank(basis := [source.polynomial(degree) for _ in range(count)]) < count:
        pass
    return [*basis, *(source.combination(basis) for _ in range(length - count))]


def _burst_errors(source: _Source, count: int, length: int) -> list[RationalFunction]:
    silence = [0] * source.below(source.degree + 1)
    return [source.field.polynomial(silence + source.scalars(count)) for _ in range(length)]


_ERRORS: dict[str, Callable[[_Source, int, int], list[RationalFunction]]] = {
    "random": _random_errors,
    "dependent": _dependent_errors,
    "rank": _rank_errors,
    "burst": _burst_errors,
}
