"""A decoder for any code, which needs only the check matrix H.

The syndromes y H of a word are a combination of the rows of H at its wrong and erased positions.
So erasures are filled by solving a linear system, and wrong positions are found by trying sets of
growing size. With v wrong and f erased positions, the answer is unique if the minimum distance
exceeds 2v + f, and the search goes no further than that.

`SyndromeSystem` cannot solve these systems. It takes the first checks for as many unknowns, and
only in a Reed-Solomon code are those sure to be independent.
"""

from collections.abc import Sequence
from functools import cached_property
from math import comb

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.decodable import Decodable
from dcc_core.decoding.failures import beyond_capacity
from dcc_core.decoding.nearest.support_search import Sieve
from dcc_core.decoding.steps import DESCRIPTIONS, Description
from dcc_core.decoding.trace import Trace
from dcc_core.errors import DecodingFailure, InvalidInput
from dcc_core.limits import MAX_DECODING_SUPPORTS
from dcc_core.notation.phrases import counted, listed


def generic_decoder(code: Decodable, received: Word, trace: Trace, budget: int | None) -> Word:
    """Return the error. `budget` is the most sets of positions that may be tried."""
    trace.describe(_DESCRIPTIONS)
    search = _Search(code, received, trace)
    search.require_independent_erasures()
    if (error := search.error_on(())) is None:
        error = search.locate(budget or MAX_DECODING_SUPPORTS)
    return error


class _Search:
    """The search for the error in one received word."""

    def __init__(self, code: Decodable, received: Word, trace: Trace) -> None:
        self._code, self._trace, self._erasures = code, trace, received.erasures
        self._checks = code.check_matrix.transpose()
        self._all_checks = range(len(self._checks))
        self._syndromes = self._checks @ received
        trace.record(syndromes=self._syndromes)

    def require_independent_erasures(self) -> None:
        """Refuse erasures that cover a whole codeword, since two fillings would then fit."""
        erasures = self._erasures
        if len(erasures) > len(self._checks) or (
            self._checks.submatrix(self._all_checks, erasures).rank() < len(erasures)
        ):
            raise DecodingFailure(
                f"The word has {counted(len(erasures), 'erasure')}, and the other symbols do not "
                f"determine what was erased: a codeword is zero outside {listed(erasures)}.",
                "too-many-erasures",
            )

    def locate(self, budget: int) -> Word:
        """Return the error with the fewest wrong positions, if that is within half the distance."""
        length, erased = self._code.n, len(self._erasures)
        radius = tried = 0
        while (span := 2 * (radius + 1) + erased) <= len(self._checks):
            tried += comb(length - erased, radius + 1)
            if span >= self._code.proven_distance:  # the distance has to be checked as well
                tried += comb(length, span)
            if tried > budget:
                raise DecodingFailure(
                    f"The word has more than {counted(radius, 'error')}, and looking for "
                    f"{radius + 1} takes a search of {tried:,} sets of positions, past the budget "
                    f"of {budget:,}.",
                    "search-too-large",
                )
            if not self._code.distance_exceeds(span):
                break
            self._trace.record(ruled_out=radius)
            radius += 1
            for positions in self._sieve.supports(radius):
                if (error := self.error_on(positions)) is not None:
                    return error
        self._trace.record(ruled_out=radius)
        evidence = "no set of positions that small accounts for its syndromes"
        raise beyond_capacity(evidence, radius, erased)

    @cached_property
    def _sieve(self) -> Sieve:
        return Sieve(self._checks, self._syndromes, self._erasures)

    def error_on(self, positions: Sequence[int]) -> Word | None:
        """Return the error on these positions and the erased ones, or None if there is none."""
        field, unknown = self._code.field, sorted([*positions, *self._erasures])
        symbols = [field.zero] * self._code.n
        if not any(self._syndromes):
            return Word(field, symbols)
        system = self._checks.submatrix(self._all_checks, unknown)
        if (values := _solution(system, self._syndromes)) is None:
            return None
        self._trace.record(positions=tuple(positions), system_matrix=system, values=values)
        for j, value in zip(unknown, values, strict=True):
            symbols[j] = value
        return Word(field, symbols)


def _solution(system: Matrix, right_side: Word) -> Word | None:
    try:
        return system.solve(right_side)
    except InvalidInput:  # the columns are independent, so this means that there is no solution
        return None


_DESCRIPTIONS = {
    "syndromes": DESCRIPTIONS["syndromes"]._replace(formula=r"s = y\, H"),
    "ruled_out": Description(
        "Errors ruled out",
        "w",
        r"s \notin \langle H_j : j \in J \text{ or erased} \rangle \quad (|J| \le w)",
        "No set of this many positions, with the erased ones, accounts for the syndromes.",
    ),
    "system_matrix": DESCRIPTIONS["system_matrix"]._replace(
        formula=r"A_{i,l} = H_{k_l,i} \quad (k_l \text{ wrong or erased})"
    ),
    "values": DESCRIPTIONS["values"]._replace(formula=r"A\, u = s"),
    "error": DESCRIPTIONS["error"]._replace(formula=r"e\, H = s"),
}
