"""The nearest codeword, up to d-2 errors away.

An error can hide in a set of positions exactly when their checks span the syndromes. So the sets
are taken by growing size: the first that works holds the nearest codeword, and a second of that
size is a tie.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import combinations, islice
from math import comb

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.log_field import log_field_over
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.failures import beyond_capacity, counted
from dcc_core.decoding.fast.dispatch import fast_decoder
from dcc_core.decoding.fast.monomial import MonomialDecoder
from dcc_core.decoding.nearest.support_search import Sieve, Support, zero_sets
from dcc_core.decoding.problem import Problem
from dcc_core.decoding.steps import Description
from dcc_core.decoding.trace import Trace
from dcc_core.errors import DecodingFailure
from dcc_core.limits import MAX_NEAREST_SUPPORTS
from dcc_core.notation.ranges import listed


def nearest_decoder(checks: Checks, received: Word, trace: Trace) -> Word:
    trace.describe(_DESCRIPTIONS)
    quick = checks.prepared(checks.shortcut) if checks.count else None
    if isinstance(quick, MonomialDecoder):
        search: _NearestSearch = _LocatorSearch(checks, received, trace, quick)
    else:
        search = _NearestSearch(checks, received, trace)
    error = search.within_half() or search.past_half()
    search.show_values(error)
    return error


class _NearestSearch:
    """One received word, for any points."""

    def __init__(self, checks: Checks, received: Word, trace: Trace) -> None:
        self.checks, self.received, self.trace = checks, received, trace
        self.erasures = received.erasures
        self.spare = checks.count - len(self.erasures)
        self.radius = max(0, self.spare - 1)
        trace.defer("syndromes", lambda: self.problem.trace["syndromes"])

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.checks, self.received, Trace(self.trace.columns))

    def within_half(self) -> Word | None:
        with suppress(DecodingFailure):
            error = fast_decoder(self.checks, self.received, Trace(self.trace.columns))
            if any(error[j] for j in self.trace.columns):
                self.trace.record(half=self.spare // 2)
            return error
        return None

    def past_half(self) -> Word:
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
        return self.spare // 2 + 1

    def choices(self, weight: int) -> int:
        """How many positions of a support have to be guessed; the rest follow."""
        return weight - 1

    @cached_property
    def sieve(self) -> Sieve:
        return Sieve(self.checks.wronskian, self.problem.syndromes, self.erasures)

    def errors(self, weight: int) -> Iterator[Word]:
        """Every error of this weight that the word can have, given that none is lighter."""
        self.trace.record(sets=comb(len(self.trace.columns), weight))
        for support in self.sieve.supports(weight):
            with suppress(DecodingFailure):
                yield self.problem.verified(self.problem.solve_values(support))

    def positions(self, error: Word) -> Support:
        return tuple([j for j in self.trace.columns if error[j]])

    def show_values(self, error: Word) -> None:
        if not any(error):
            return
        trace, positions = self.trace, self.positions(error)
        unknown = sorted([*positions, *self.erasures])
        size = len(unknown)
        trace.record(positions=positions)
        trace.defer(
            "system_matrix",
            lambda: self.checks.wronskian.submatrix(range(size), unknown),
            (size, size),
        )
        trace.defer("system_rhs", lambda: self.problem.syndromes[:size])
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
    """For monomial points, only the roots of a locator that all the interleaved words share.

    Within the rank bound there is one such locator, and nothing is left to guess.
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


_DESCRIPTIONS = {
    "half": Description(
        "Within half the distance",
        r"\tau",
        r"\tau = \lfloor (d - 1 - f)/2 \rfloor \quad (f \text{ erasures})",
        "An error on at most this many positions has no rival, so nothing is searched. "
        "Algorithm 2 shows how it is found.",
    ),
    "exponents": Description(
        "Exponents of the points",
        "a",
        r"h_j = c_j z^{a_j} \text{ times a common factor}, \quad a_j \bmod p",
        "The points are powers of z, so each position can be named by a number, its exponent.",
    ),
    "words": Description(
        "A word for each power of z",
        "T",
        r"T_{i,t} = \sum_j a_j^i\, [z^t]\, (D y_j c_j z^{a_j}), "
        r"\quad D \text{ clears denominators}",
        "Each power of z gives a classical Reed-Solomon word, and all are wrong in the same "
        "positions. A column holds one word's syndromes, with any erasures cancelled; columns "
        "that depend on these are left out.",
    ),
    "words_rank": Description(
        "Independent words",
        r"\mu",
        r"\mu = \operatorname{rank} T",
        "There are at least this many errors, and each independent word adds equations on where.",
    ),
    "ruled_out": Description(
        "Too few positions",
        "w",
        r"y \notin C + \{e : e_j = 0 \text{ outside } E \text{ and the erasures}\}"
        r" \quad (|E| \le w)",
        "No set of this many positions accounts for the syndromes, so every codeword is further "
        "away. Sets are tried by growing size, and the first that works holds the nearest.",
    ),
    "sets": Description(
        "Sets of the next size",
        r"\#\{E\}",
        r"\sum_{j \in E} e_j\, $theta^i(h_j) = \sum_j y_j\, $theta^i(h_j) \quad (i < d - 1)",
        "Each of these sets, with the erased positions, gives more equations than unknowns, and "
        "works if they have a solution. All are tried, since a second would be a tie.",
    ),
    "shared_locators": Description(
        "Locators that every word shares",
        r"\Lambda",
        r"\sum_k \Lambda_{l,k}\, T_{i+k,t} = 0 \text{ for all } i, t",
        "A row is a polynomial of the next degree, lowest power first. The one whose roots are the "
        "exponents of the wrong positions is a combination of these rows.",
    ),
    "locator_values": Description(
        "Their values at every position",
        r"\Lambda(a)",
        r"\Lambda(a)_{l,j} = \sum_k \Lambda_{l,k}\, a_j^k",
        "The errors are the zeros of a row, or of a combination of rows, that has as many zeros "
        "as its degree.",
    ),
    "tie": Description(
        "One set that works",
        "E_1",
        r"y - e_1 \in C, \quad e_1 \text{ on } E_1",
        "Changing these positions gives a codeword, and changing fewer does not.",
    ),
    "rival": Description(
        "Another of the same size",
        "E_2",
        r"y - e_2 \in C, \quad e_2 \text{ on } E_2, \quad |E_2| = |E_1|",
        "These give another codeword just as near, so to choose either would be a guess.",
    ),
    "codeword": Description(
        "Codeword",
        "c",
        "c = y - e",
        "Every other codeword differs from the received word in more positions.",
    ),
}
