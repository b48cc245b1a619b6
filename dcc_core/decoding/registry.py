"""The list of decoders. The library, the command, the exports and the page all read it here."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from dcc_core.algebra.word import Word
from dcc_core.convolutional.decoders import viterbi
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.decodable import Decodable
from dcc_core.decoding.fast.dispatch import fast_decoder
from dcc_core.decoding.generic import generic_decoder
from dcc_core.decoding.in_time.whole_word import sequential_decoder, viterbi_decoder, window_decoder
from dcc_core.decoding.nearest.decoder import nearest_decoder
from dcc_core.decoding.pgz import algorithm_1, algorithm_2
from dcc_core.decoding.problem import solve
from dcc_core.decoding.rank import rank_decoder
from dcc_core.decoding.sugiyama import sugiyama
from dcc_core.decoding.trace import Trace
from dcc_core.errors import InvalidInput, require_choice
from dcc_core.limits import MAX_BASIS_SIZE, MAX_ENCODER_SIZE

# Takes the code, the received word, the trace to fill and the budget, and returns the error.
FindError = Callable[[Decodable, Word, Trace, int | None], Word]


def _is_reed_solomon(code: Decodable) -> bool:
    return code.checks is not None


def _has_stream_code(code: Decodable) -> bool:
    return code.polynomial_basis.elimination_size <= MAX_BASIS_SIZE


def _has_trellis(code: Decodable) -> bool:
    """The degree of a very large code takes long to find, and is far too high anyway."""
    basis = code.polynomial_basis
    return (
        basis.elimination_size <= MAX_ENCODER_SIZE
        and viterbi.has_few_states(code.field.q, sum(basis.row_degrees))
        and not viterbi.refusal(code.stream_code)
    )


class Decoder(NamedTuple):
    """One decoder, with the words that describe it.

    Attributes:
        name: What `decode` takes as its `algorithm`.
        find_error: The decoder itself.
        title: What it does, as a label.
        known_as: Its name within a sentence.
        help: What it does, as a sentence.
        checks_per_error: How many check symbols each wrong symbol uses up.
        checks_to_confirm: How many more it needs to be sure of its answer.
        by_rank: Whether it counts errors by their rank, rather than by their positions.
        traced_as: The decoder whose steps are shown in its place, where that one applies.
        in_time: Whether it counts wrong scalars tick by tick, rather than wrong nodes. The three
            counts above, and `radius`, then say nothing about it.
        applies_to: Whether it can decode words of a code.
    """

    name: str
    find_error: FindError
    title: str
    known_as: str
    help: str
    checks_per_error: int = 2
    checks_to_confirm: int = 0
    by_rank: bool = False
    traced_as: str | None = None
    in_time: bool = False
    applies_to: Callable[[Decodable], bool] = _is_reed_solomon

    def radius(self, checks: int) -> int:
        """Return the most errors that it corrects when the erasures leave so many checks."""
        return max(0, checks - self.checks_to_confirm) // self.checks_per_error

    def checks_used(self, errors: int) -> int:
        """Return the number of check symbols that it needs for so many errors."""
        return errors and errors * self.checks_per_error + self.checks_to_confirm


def _from_checks(decoder: Callable[[Checks, Word, Trace], Word]) -> FindError:
    """Adapt a decoder of Reed-Solomon codes, which needs their points and no budget."""

    def find_error(code: Decodable, received: Word, trace: Trace, _: int | None) -> Word:
        assert code.checks is not None
        return decoder(code.checks, received, trace)

    return find_error


def _automatic(code: Decodable, received: Word, trace: Trace, budget: int | None) -> Word:
    if code.checks is None:
        return generic_decoder(code, received, trace, budget)
    return fast_decoder(code.checks, received, trace)


_TABLE = (
    Decoder(
        "auto",
        _automatic,
        "Any errors, quickly",
        "the fast decoder",
        "Corrects any errors up to half the distance, by the quickest way.",
        traced_as="pgz-full",
        applies_to=lambda code: True,
    ),
    Decoder(
        "pgz",
        _from_checks(partial(solve, algorithm_1)),
        "Independent errors",
        "Algorithm 1",
        "Corrects up to half the distance, unless the errors are dependent over the constants.",
    ),
    Decoder(
        "pgz-full",
        _from_checks(partial(solve, algorithm_2)),
        "Any errors",
        "Algorithm 2",
        "Corrects any errors up to half the distance.",
    ),
    Decoder(
        "rank",
        _from_checks(partial(solve, rank_decoder)),
        "Bursts on every node",
        "the rank decoder",
        "Corrects errors of low rank on any number of nodes, such as a short burst.",
        by_rank=True,
    ),
    Decoder(
        "nearest",
        _from_checks(nearest_decoder),
        "Past half the distance",
        "the nearest decoder",
        "Finds the one nearest codeword up to d - 2 errors away, and refuses a tie.",
        checks_per_error=1,
        checks_to_confirm=1,
    ),
    Decoder(
        "sugiyama",
        _from_checks(partial(solve, sugiyama)),
        "Any errors, by Euclid",
        "Sugiyama's decoder",
        "Corrects what Algorithm 2 does, finding the locator with Euclid's algorithm.",
    ),
    Decoder(
        "window",
        window_decoder,
        "Nodes that fail for a while",
        "the window decoder",
        "Corrects v wrong nodes and f nodes with losses, with 2v + f < d, in every window.",
        in_time=True,
        applies_to=_has_stream_code,
    ),
    Decoder(
        "sequential",
        sequential_decoder,
        "Scattered errors",
        "the sequential decoder",
        "Corrects wrong and lost scalars scattered over all nodes, by a search in time.",
        in_time=True,
        applies_to=_has_stream_code,
    ),
    Decoder(
        "viterbi",
        viterbi_decoder,
        "The nearest codeword, in scalars",
        "Viterbi's algorithm",
        "Finds a codeword that differs in the fewest scalars, for a code with few enough states.",
        in_time=True,
        applies_to=_has_trellis,
    ),
)
DECODERS = {decoder.name: decoder for decoder in _TABLE}
ALGORITHMS = tuple(DECODERS)
"""The names that `decode` takes as its `algorithm`. `decoders_for` says which suit a code."""


def decoders_for(code: Decodable) -> list[Decoder]:
    """Return the decoders that can decode words of this code. The first is always `auto`.

    Examples:
        >>> from dcc_core import DifferentialCode, DifferentialRSCode
        >>> "pgz" in [decoder.name for decoder in decoders_for(DifferentialRSCode(5, 3))]
        True
        >>> "pgz" in [decoder.name for decoder in decoders_for(DifferentialCode(5, ["z"]))]
        False
    """
    if not hasattr(code, "FAMILY"):
        raise InvalidInput(f"code must be a code, not {type(code).__name__}", parameter="code")
    return [decoder for decoder in _TABLE if decoder.applies_to(code)]


def chosen_decoder(algorithm: str, trace: bool = False, code: Decodable | None = None) -> Decoder:
    """Return the decoder that runs when `algorithm` is asked for, with or without a trace.

    Raises:
        InvalidInput: If there is no such decoder, or if it is for Reed-Solomon codes and `code`
            is not one. A decoder in time says for itself when a code is too large for it.
    """
    require_choice("algorithm", algorithm, ALGORITHMS)
    decoder = DECODERS[algorithm]
    if code is not None and not decoder.in_time and not decoder.applies_to(code):
        others = ", ".join(each.name for each in decoders_for(code))
        raise InvalidInput(
            f"{algorithm} decodes only Reed-Solomon codes. For this {code.FAMILY} code, "
            f"algorithm must be one of {others}",
            parameter="algorithm",
        )
    if trace and decoder.traced_as:
        stand_in = DECODERS[decoder.traced_as]
        return stand_in if code is None or stand_in.applies_to(code) else decoder
    return decoder
