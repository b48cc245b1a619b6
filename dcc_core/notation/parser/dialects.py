"""How other systems write a scalar: GAP's Z(7), PARI's Mod(3, 7), SymPy's 3 mod 7, galois's 5."""

import re
from functools import cache

from dcc_core.notation.notes import add_note
from dcc_core.notation.protocols import Scalars
from dcc_core.notation.source import Source

_ORDER = r"(?P<order>[0-9]{1,30}+(?:\s*+(?:\^|\*\*)\s*+\{?[0-9]{1,30}+\}?)?)"
_NUMBER = r"(?P<number>[+-]?[0-9]++)"
_RESIDUES = [
    re.compile(form)
    for form in (
        rf"Mod\(\s*+{_NUMBER}\s*+,\s*+{_ORDER}\s*+\)",
        rf"(?:Symmetric)?ModularIntegerMod{_ORDER}\({_NUMBER}\)",
        rf"(?:(?P<open>\(\s*+)|\\pmod\s*+(?P<brace>\{{)|\\[pb]?|(?<![a-zA-Z]))(?(brace)|mod)\s*+"
        rf"{_ORDER}(?![0-9.])(?(open)\s*+\))(?(brace)\}})",
    )
]
_NUMPY_INTEGER = re.compile(rf"np\.u?int[0-9]{{1,2}}\({_NUMBER}\)")
_ARRAY_KIND = re.compile(rf",\s*+(?:dtype=(?:u?int[0-9]{{1,2}}|object)|order={_ORDER})(?=\s*+\))")
_CUT_NUMBER = re.compile(r"(?<=[0-9])\\\r?\n([0-9]++)")


def strip_residues(source: Source, p: int) -> None:
    """Leave only the number of each Mod(3, 7) or 3 mod 7, once its modulus is known to be p."""

    def number(match: re.Match[str]) -> str:
        parts = match.groupdict()
        if (order := parts.get("order")) and order != str(p):
            cause = f"this is a residue modulo {order}, but the field has characteristic {p}"
            if match.re is _ARRAY_KIND:
                cause = f"the field of order {order} is not GF({p}); pass galois's array itself"
            raise source.refuse(cause, *match.span())
        if not (digits := parts.get("number")):
            return " " * len(match[0])
        shown = f" {digits}" if digits.isdigit() else f"({digits})"
        return (" " * (match.start("number") - match.start() - 1) + shown).ljust(len(match[0]))

    text = source.text
    if any(mark in text for mark in ("mod", "Mod", "np.", "dtype=", "order=")):
        for form in (*_RESIDUES, _NUMPY_INTEGER, _ARRAY_KIND):
            source.text = form.sub(number, source.text)
        if source.text != text:
            source.match_brackets()


def join_gap_lines(source: Source) -> None:
    """GAP ends a full line with a backslash, even within a number."""
    if "Z(" in source.text and "\\" in source.original:
        text = list(source.text)
        for cut in _CUT_NUMBER.finditer(source.original):
            text[cut.start() : cut.end()] = cut[1].ljust(len(cut[0]))
        source.text = "".join(text)


def gap_generator(source: Source, base: Scalars, start: int, end: int) -> int:
    """The scalar that GAP writes as Z(9), Z(3^2) or Z(3, 2): a root of Conway's polynomial."""
    first, *power = (int(digits[:9]) for digits in re.findall("[0-9]+", source.text[start:end]))
    order = first ** min(power[0], 99) if power else first
    shown = source.quote(start, end)
    if order == base.p:
        return _least_primitive_root(base.p)
    if order not in (base.p**k for k in range(1, base.m + 1) if base.m % k == 0):
        cause = f"{shown} is GAP's generator of a field that is not GF({base.q}) or a subfield"
        raise source.refuse(f"{cause}; for a product, write z*(...)", start, end)
    if not base.has_conway_modulus:
        cause = f"{shown} is a root of Conway's polynomial, and this field has another modulus"
        raise source.refuse(cause, start, end)
    return base.power(base.p, (base.q - 1) // (order - 1))


@cache
def _least_primitive_root(p: int) -> int:
    return next(g for g in range(1, p) if len({pow(g, i, p) for i in range(1, p)}) == p - 1)


def note_numbered_scalar(base: Scalars, number: int) -> None:
    """galois and MATLAB number the elements of GF(q), where here an integer is a residue."""
    if base.p <= number < base.q:
        add_note(
            f"integers are read modulo {base.p}, so {base.p} is 0. If they number the elements of "
            f"GF({base.q}), write those with the generator a: a for {base.p}, a + 1 for "
            f"{base.p + 1}, and so on"
        )
