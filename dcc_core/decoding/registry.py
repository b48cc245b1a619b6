"""Every decoder, once. The library, the command, the exports and the page read this table."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.fast.dispatch import fast_decoder
from dcc_core.decoding.nearest.decoder import nearest_decoder
from dcc_core.decoding.pgz import algorithm_1, algorithm_2
from dcc_core.decoding.problem import solve
from dcc_core.decoding.rank import rank_decoder
from dcc_core.decoding.sugiyama import sugiyama
from dcc_core.decoding.trace import Trace
from dcc_core.errors import require_choice


class Decoder(NamedTuple):
    """`title` says what it does, and `known_as` is its name within a sentence.

    With `by_rank`, its errors are counted by their rank. One without steps of its own is
    `traced_as` another.
    """

    name: str
    find_error: Callable[[Checks, Word, Trace], Word]
    title: str
    known_as: str
    help: str
    checks_per_error: int = 2
    checks_to_confirm: int = 0
    by_rank: bool = False
    traced_as: str | None = None

    def radius(self, checks: int) -> int:
        """The most errors that it takes when the erasures leave so many check symbols."""
        return max(0, checks - self.checks_to_confirm) // self.checks_per_error

    def checks_used(self, errors: int) -> int:
        return errors and errors * self.checks_per_error + self.checks_to_confirm


_TABLE = (
    Decoder(
        "auto",
        fast_decoder,
        "Any errors, quickly",
        "the fast decoder",
        "Corrects any errors up to half the distance, by the quickest way.",
        traced_as="pgz-full",
    ),
    Decoder(
        "pgz",
        partial(solve, algorithm_1),
        "Independent errors",
        "Algorithm 1",
        "Corrects up to half the distance, unless the errors are dependent over the constants.",
    ),
    Decoder(
        "pgz-full",
        partial(solve, algorithm_2),
        "Any errors",
        "Algorithm 2",
        "Corrects any errors up to half the distance.",
    ),
    Decoder(
        "rank",
        partial(solve, rank_decoder),
        "Bursts on every node",
        "the rank decoder",
        "Corrects errors of low rank on any number of nodes, such as a short burst.",
        by_rank=True,
    ),
    Decoder(
        "nearest",
        nearest_decoder,
        "Past half the distance",
        "the nearest decoder",
        "Finds the one nearest codeword up to d - 2 errors away, and refuses a tie.",
        checks_per_error=1,
        checks_to_confirm=1,
    ),
    Decoder(
        "sugiyama",
        partial(solve, sugiyama),
        "Any errors, by Euclid",
        "Sugiyama's decoder",
        "Corrects what Algorithm 2 does, finding the locator with Euclid's algorithm.",
    ),
)
DECODERS = {decoder.name: decoder for decoder in _TABLE}
ALGORITHMS = tuple(DECODERS)


def chosen_decoder(algorithm: str, trace: bool = False) -> Decoder:
    require_choice("algorithm", algorithm, ALGORITHMS)
    stand_in = DECODERS[algorithm].traced_as
    return DECODERS[stand_in if trace and stand_in else algorithm]
