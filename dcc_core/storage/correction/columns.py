"""Correct stripes in which each column by itself is within half the distance.

Each stripe is computed afresh from k nodes, many stripes at once. If the result differs from what
was received in no more nodes than can be corrected, it is the one codeword that near. If not, one
of the k is wrong: the syndromes of a single column name it, and another takes its place.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from operator import mul, ne

from dcc_core.algebra.finite_field import prime_field
from dcc_core.algebra.reed_solomon.one_word import SyndromeDecoder
from dcc_core.storage.format.frames import FRAME_SYMBOLS, PRIME, cut, frame_text
from dcc_core.storage.format.stripe_code import Nodes, Stripe, StripeCode

# The frame of a node that has nothing to offer.
_MISSING = b""
_ONES = int.from_bytes(b"\1" * FRAME_SYMBOLS)
_LOW_BITS = _ONES * 127
# Up to here, mending columns one by one costs less than changing the basis.
_FEW_COLUMNS = 6


class ColumnCorrector:
    """Corrects batch after batch, and keeps the nodes that were lately wrong out of the basis."""

    def __init__(self, code: StripeCode) -> None:
        self.code = code
        self._preferred = list(range(code.n))
        self._blame: Counter[int] = Counter()

    def correct(self, present: Nodes, received: Sequence[Stripe]) -> list[Stripe | None]:
        """Return the codeword nearest to each stripe, or None if a column is too far from any."""
        code = self.code
        stripes = list(received)
        if len(present) < code.n:
            known = [node in present for node in range(code.n)]
            stripes = [tuple(map(mul, stripe, known)) for stripe in stripes]
        corrected: list[Stripe | None] = [None] * len(stripes)
        suspects: defaultdict[int, set[int]] = defaultdict(set)
        pending = {self._basis(stripes[0], set()): list(range(len(stripes)))}
        while pending:
            groups, pending = pending, defaultdict(list)
            for basis, members in groups.items():
                given = [b"".join([stripes[index][node] for index in members]) for node in basis]
                guesses = zip(*map(cut, code.complete(basis, given)), strict=True)
                for index, guess in zip(members, guesses, strict=True):
                    stripe = stripes[index]
                    if guess == stripe or not (columns := self._far_columns(stripe, guess)):
                        corrected[index] = guess
                    elif retry := self._retry(present, stripe, guess, columns, suspects[index]):
                        stripes[index] = retry[1]
                        pending[retry[0]].append(index)
        if self._blame:
            self._preferred.sort(key=lambda node: (self._blame[node], node))
            self._blame.clear()
        return corrected

    def _basis(self, stripe: Stripe, suspects: set[int]) -> Nodes:
        """Return k nodes to compute the stripe from, preferring those that were right lately."""
        usable = [node for node in self._preferred if stripe[node] and node not in suspects]
        return tuple(sorted(usable[: self.code.k]))

    def _far_columns(self, stripe: Stripe, guess: Stripe) -> list[int]:
        """Return the columns in which `guess` changes more nodes than can be corrected."""
        missing = stripe.count(_MISSING)
        radius = (self.code.m - missing) // 2
        if sum(map(ne, stripe, guess)) - missing <= radius:
            return []
        # With a byte to a column, the top bit is set wherever the count passes the radius.
        counts = _ONES * (127 - radius)
        for frame, guessed in zip(stripe, guess, strict=True):
            if frame and frame != guessed:
                counts += _differences(frame, guessed)
        far = (counts >> 7 & _ONES).to_bytes(FRAME_SYMBOLS)
        if far.count(1) > _FEW_COLUMNS:
            return [column for column, flag in enumerate(far) if flag]
        columns = [-1]
        while (column := far.find(1, columns[-1] + 1)) >= 0:
            columns.append(column)
        return columns[1:]

    def _retry(
        self, present: Nodes, stripe: Stripe, guess: Stripe, columns: list[int], suspects: set[int]
    ) -> tuple[Nodes, Stripe] | None:
        """Return a basis and a stripe to try next, or None if a column cannot be decoded.

        With many far columns, the basis avoids the nodes that are wrong in one of them. With few,
        each is decoded by itself, and the result is the stripe of the mended data nodes.
        """
        code = self.code

        def symbols(column: int) -> list[int]:
            pairs = [(frame[0], frame[column + 1]) for frame in stripe if frame]
            return [256 if byte == marker != 0 else byte for marker, byte in pairs]

        if len(columns) > _FEW_COLUMNS:
            if (wrong := self._wrong_nodes(present, symbols(columns[len(columns) // 2]))) is None:
                return None
            self._blame.update(wrong)
            suspects.update(wrong)
            if len(basis := self._basis(stripe, suspects)) == code.k:
                return basis, stripe

        data = [frame_text(frame) for frame in guess[: code.k]]
        for column in columns:
            if (wrong := self._wrong_nodes(present, found := symbols(column))) is None:
                return None
            right = [pair for pair in zip(present, found, strict=True) if pair[0] not in wrong]
            basis, values = zip(*right[: code.k], strict=True)
            rows = code.rows(basis)
            for node, text in enumerate(data):
                if node in rows:
                    symbol = sum(map(mul, rows[node], values)) % PRIME
                else:
                    symbol = values[basis.index(node)]
                if text[column] != chr(symbol):
                    data[node] = text[:column] + chr(symbol) + text[column + 1 :]
        if "\u0100" in "".join(data):
            return None
        frames = [b"\0" + text.encode("latin-1") for text in data]
        return code.data_nodes, (*frames, *[_MISSING] * code.m)

    def _wrong_nodes(self, present: Nodes, column: list[int]) -> Nodes | None:
        """Return the wrong nodes of one column, or None if there are too many to locate."""
        syndromes = [sum(map(mul, check, column)) % PRIME for check in self.code.checks(present)]
        found = _decoder(present, len(syndromes)).wrong_positions(syndromes)
        return None if found is None else tuple([present[at] for at in found])


@lru_cache(maxsize=16)
def _decoder(present: Nodes, checks: int) -> SyndromeDecoder:
    return SyndromeDecoder(prime_field(PRIME), present, checks)


def _differences(first: bytes, second: bytes) -> int:
    """Return an integer with a byte for each column, which is 1 where two frames differ."""
    if first[0] == second[0]:
        bits = int.from_bytes(first) ^ int.from_bytes(second)
    else:
        one, other = (frame_text(frame).encode("utf-16-le") for frame in (first, second))
        bits = int.from_bytes(one[::2]) ^ int.from_bytes(other[::2])
        bits |= int.from_bytes(one[1::2]) ^ int.from_bytes(other[1::2])
    return ((bits & _LOW_BITS) + _LOW_BITS | bits) >> 7 & _ONES
