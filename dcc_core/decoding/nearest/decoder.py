"""The decoder that finds the nearest codeword, up to d - 2 errors away.

An error fits in a set of positions exactly when their columns of the check matrix span the word's
check values. So sets are tried by growing size. The first that fits gives the nearest codeword, and
a second of the same size is a tie.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import combinations, islice
from math import comb

from dcc_core.algebra.evaluation.log_field import log_field_over
from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.failures import beyond_capacity
from dcc_core.decoding.fast.dispatch import fast_decoder
from dcc_core.decoding.fast.monomial import MonomialDecoder
from dcc_core.decoding.nearest.explanations import DESCRIPTIONS
from dcc_core.decoding.nearest.support_search import Sieve, Support, zero_sets
from dcc_core.decoding.problem import record_linear_system
from dcc_core.decoding.syndrome_system import SyndromeSystem
from dcc_core.decoding.trace import Trace
from dcc_core.decoding.wronskian import Wronskian
from dcc_core.errors import DecodingFailure
from dcc_core.limits import MAX_NEAREST_SUPPORTS
from dcc_core.notation.phrases import counted, listed


def nearest_decoder(checks: Checks, received: Word, trace: Trace) -> Word:
    """Return the one lightest error, or raise DecodingFailure."""
    trace.describe(DESCRIPTIONS)
    quick = checks.prepared(checks.shortcut) if checks.count else None
    if isinstance(quick, MonomialDecoder):
        search: _NearestSearch = _LocatorSearch(checks, received, trace, quick)
    else:
        search = _NearestSearch(checks, received, trace)
    error = search.within_half() or search.past_half()
    search.show_values(error)
    return error


class _NearestSearch:
    """The search for one received word, for any points."""

    def __init__(self, checks: Checks, received: Word, trace: Trace) -> None:
        self.checks, self.received, self.trace = checks, received, trace
        self.erasures = received.erasures
        self.spare = checks.count - len(self.erasures)
        self.radius = max(0, self.spare - 1)
        trace.defer("syndromes", lambda: checks.syndromes(self.system.check_values))

    @cached_property
    def system(self) -> SyndromeSystem:
        return SyndromeSystem(self.checks.prepared(Wronskian), self.received)

    def within_half(self) -> Word | None:
        """Return the error if the fast decoder finds one, since no other can then be as light."""
        with suppress(DecodingFailure):
            error = fast_decoder(self.checks, self.received, Trace(self.trace.columns))
            if any(error[j] for j in self.trace.columns):
                self.trace.record(half=self.spare // 2)
            return error
        return None

    def past_half(self) -> Word:
        """Return the lightest error by a search. A tie, or too large a search, is a failure."""
        supports = 0
        for weight in range(self.least_weight(), self.radius + 1):
            self.trace.record(ruled_out=weight - 1)
            supports += comb(len(self.trace.columns), self.choices(weight))
            if supports > MAX_NEAREST_SUPPORTS:
                raise self.too_large(weight, supports)
            if errors := list(islice(self.errors(weight), 2)):
                if len(errors) > 1:
                    raise self.tie(*sorted(map(self.positions, errors)))
                return errors[0]
        self.trace.record(ruled_out=self.radius)
        evidence = "no set of positions that small accounts for its syndromes"
        raise beyond_capacity(evidence, self.radius, len(self.erasures))

    def least_weight(self) -> int:
        """Return the weight at which the search starts."""
        return self.spare // 2 + 1

    def choices(self, weight: int) -> int:
        """Return how many positions of a support must be guessed. The others follow from them."""
        return weight - 1

    @cached_property
    def sieve(self) -> Sieve:
        return Sieve(self.checks.wronskian, self.system.check_values, self.erasures)

    def errors(self, weight: int) -> Iterator[Word]:
        """Yield every error of this weight that fits the word, given that none is lighter."""
        self.trace.record(sets=comb(len(self.trace.columns), weight))
        for support in self.sieve.supports(weight):
            if (error := self.system.error_on(support)) is not None:
                yield error

    def positions(self, error: Word) -> Support:
        return tuple([j for j in self.trace.columns if error[j]])

    def show_values(self, error: Word) -> None:
        if not any(error):
            return
        trace, positions = self.trace, self.positions(error)
        unknown = sorted([*positions, *self.erasures])
        trace.record(positions=positions)
        record_linear_system(trace, self.checks, unknown, lambda: self.system.check_values)
        trace.defer("values", lambda: Word(error.field, [error[j] for j in unknown]))

    def tie(self, one: Support, other: Support) -> DecodingFailure:
        self.trace.record(tie=one, rival=other)
        return DecodingFailure(
            f"No codeword is the nearest: one differs from the word at positions {listed(one)}, "
            f"another at {listed(other)}, and none at fewer.",
            "ambiguous",
        )

    def too_large(self, weight: int, supports: int) -> DecodingFailure:
        return DecodingFailure(
            f"The word has more than {counted(weight - 1, 'error')}, and finding {weight} takes a "
            f"search of {supports:{',' if supports < 10**12 else '.1e'}} sets of positions, past "
            f"the limit of {MAX_NEAREST_SUPPORTS:,}.",
            "search-too-large",
        )


class _LocatorSearch(_NearestSearch):
    """The search for monomial points, among the roots of locators that all interleaved words share.

    Within the bound of `reed_solomon/interleaved.py` there is one such locator, and nothing is
    guessed.
    """

    def __init__(
        self, checks: Checks, received: Word, trace: Trace, decoder: MonomialDecoder
    ) -> None:
        super().__init__(checks, received, trace)
        self.decoder = decoder

    def least_weight(self) -> int:
        self.words = words = self.decoder.interleaved(self.received)
        self.trace.defer("exponents", lambda: Word(self.checks.field, words.locators))
        self.show_table("words", words.syndromes)
        self.trace.record(words_rank=words.rank)
        return max(words.least_degree(), super().least_weight())

    def choices(self, weight: int) -> int:
        return len(self.words.shared_locators(weight)) - 1

    def errors(self, weight: int) -> Iterator[Word]:
        locators, columns = self.words.shared_locators(weight), self.trace.columns
        values = [self.words.evaluate(locator) for locator in locators]
        self.show_table("shared_locators", locators)
        self.show_table("locator_values", values)
        if len(values) == 1:
            roots = [j for j, value in zip(columns, values[0], strict=True) if not value]
            supports: Iterable[Support] = combinations(roots, weight)
        else:
            field = log_field_over(FiniteField(self.words.p))
            rows = [[field.scalars[value] for value in row] for row in values]
            supports = zero_sets(field, rows, columns, weight)
        return (self.decoder.find_error(self.received.erasing(support)) for support in supports)

    def show_table(self, key: str, rows: list[list[int]]) -> None:
        self.trace.defer(key, lambda: Matrix(self.checks.field, rows), (len(rows), len(rows[0])))
