"""Vectors over GF(q)(z)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import overload

from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.typeset import Typeset
from dcc_core.errors import InvalidInput
from dcc_core.notation.erasures import read_erasures
from dcc_core.notation.foreign import is_list, read_element, read_list
from dcc_core.notation.roles import WORD, Role
from dcc_core.notation.style import TEXT, Style


class Word(Typeset, Sequence[RationalFunction]):
    """An immutable vector of symbols in GF(q)(z), some of which may be erased.

    It is a sequence, and equals a list of the same symbols. Words can be added, subtracted and
    multiplied by an element. An erased symbol prints as `?`.

    Args:
        field: The field of the symbols.
        symbols: Elements, integers or texts.
        erasures: The erased positions, or a mask with a truth value for each position.

    Examples:
        >>> word = Word(RationalFunctionField(5), ["z", 0, 7])
        >>> word + word, word.support
        ((2*z, 0, 4), (0, 2))
    """

    __slots__ = ("_erasures", "_field", "_symbols")

    def __init__(
        self, field: RationalFunctionField, symbols: Iterable[object], erasures: Iterable[int] = ()
    ) -> None:
        self._field = field
        try:
            symbols = iter(symbols)
        except TypeError:
            raise InvalidInput(f"symbols must be a list, not {type(symbols).__name__}") from None
        self._symbols = tuple(
            [
                s if type(s) is RationalFunction and s._field is field else read_symbol(field, s)
                for s in symbols
            ]
        )
        self._erasures = read_erasures(erasures, len(self._symbols))

    @property
    def field(self) -> RationalFunctionField:
        """The field of the symbols."""
        return self._field

    @property
    def erasures(self) -> tuple[int, ...]:
        """The erased positions, in rising order."""
        return self._erasures

    @property
    def support(self) -> tuple[int, ...]:
        """The positions of the non-zero symbols."""
        return tuple([j for j, symbol in enumerate(self._symbols) if symbol])

    @property
    def weight(self) -> int:
        """The Hamming weight, which is the number of non-zero symbols."""
        return len(self.support)

    def erasing(self, positions: Iterable[int] | None) -> Word:
        """Return the same word with more symbols erased: at these positions, or under this mask."""
        more = read_erasures(positions, len(self))
        return Word(self._field, self, {*self._erasures, *more}) if more else self

    def __len__(self) -> int:
        return len(self._symbols)

    def __iter__(self) -> Iterator[RationalFunction]:
        return iter(self._symbols)

    @overload
    def __getitem__(self, index: int) -> RationalFunction: ...
    @overload
    def __getitem__(self, index: slice) -> Word: ...
    def __getitem__(self, index: int | slice) -> RationalFunction | Word:
        if not isinstance(index, slice):
            return self._symbols[index]
        kept = range(len(self._symbols))[index]
        erasures = tuple([kept.index(j) for j in self._erasures if j in kept])
        return Word(self._field, self._symbols[index], erasures)

    def _operand(self, other: Sequence[object]) -> Word:
        if not isinstance(other, Word):
            if not is_list(other):
                raise TypeError(f"expected a sequence of symbols, not {type(other).__name__}")
            other = Word(self._field, read_list(other, "a word"))
        if len(other) != len(self):
            raise InvalidInput(f"the words differ in length: {len(self)} and {len(other)}")
        return other

    def __add__(self, other: Sequence[object]) -> Word:
        other = self._operand(other)
        sums = [f + g for f, g in zip(self, other, strict=True)]
        return Word(self._field, sums, {*self._erasures, *other._erasures})

    __radd__ = __add__

    def __neg__(self) -> Word:
        return Word(self._field, [-symbol for symbol in self], self._erasures)

    def __sub__(self, other: Sequence[object]) -> Word:
        other = self._operand(other)
        differences = [f - g for f, g in zip(self._symbols, other._symbols, strict=True)]
        return Word(self._field, differences, {*self._erasures, *other._erasures})

    def __rsub__(self, other: Sequence[object]) -> Word:
        return -self + other

    def __mul__(self, factor: RationalFunction | int) -> Word:
        return Word(self._field, [symbol * factor for symbol in self], self._erasures)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Word):
            return (self._symbols, self._erasures) == (other._symbols, other._erasures)
        if isinstance(other, list | tuple):
            return not self._erasures and self._symbols == tuple(other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._symbols)

    def __bytes__(self) -> bytes:
        """Return one byte for each symbol. This undoes reading `bytes` as a message."""
        for j, symbol in enumerate(self._symbols):
            if j in self._erasures or symbol.degree or symbol.numerator.leading_coefficient > 255:
                raise InvalidInput(f"symbol {j} is {self[j : j + 1]!s:.40}, which is not a byte")
        return bytes(symbol.numerator.leading_coefficient for symbol in self._symbols)

    def written(self, style: Style) -> str:
        """Internal: return the word as a list in text or in LaTeX."""
        return style.bracket(style.comma.join(self.each_written(style)))

    def each_written(self, style: Style = TEXT) -> list[str]:
        """Internal: return the text of each symbol, with "?" for an erased one."""
        erased = set(self._erasures)
        return [style.erased if j in erased else f.written(style) for j, f in enumerate(self)]


def read_symbol(field: RationalFunctionField, value: object, role: Role = WORD) -> RationalFunction:
    """Return `field(value)`, with a note on an integer that may have been meant otherwise."""
    require_field(field)
    if isinstance(value, RationalFunction | Polynomial):
        return field(value)
    return read_element(field, value, role)


def require_field(field: object) -> None:
    """Refuse anything else in the place of a field, such as the number q."""
    if not isinstance(field, RationalFunctionField):
        raise InvalidInput(
            f"field must be a RationalFunctionField, such as code.field, not {field!r:.40}",
            parameter="field",
        )
