"""How other systems write scalars and variables: Z(7), Mod(3, 7), 3 mod 7, α and D."""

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
_DELAY = re.compile(r"(?<![b-zB-CE-Z_\\])D(?![b-zB-CE-Z_])")
_Z = re.compile(r"(?<![b-yB-Y_\\])z(?![b-yB-Y_])")
_ALPHA = re.compile(r"α(?!_|\s*+:?=)")
MIXED_DELAYS = "both z and D appear; write all in one of them, which then stands for the delay"
_CUT_NUMBER = re.compile(r"(?<=[0-9])\\\r?\n([0-9]++)")


def strip_residues(source: Source, p: int) -> None:
    """Replace each Mod(3, 7) or 3 mod 7 with its number, and refuse a modulus other than p."""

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
    """Join a number that GAP has broken over two lines with a backslash."""
    if "Z(" in source.text and "\\" in source.original:
        text = list(source.text)
        for cut in _CUT_NUMBER.finditer(source.original):
            text[cut.start() : cut.end()] = cut[1].ljust(len(cut[0]))
        source.text = "".join(text)


def gap_generator(source: Source, base: Scalars, start: int, end: int) -> int:
    """Return the scalar that GAP writes as Z(9), Z(3^2) or Z(3, 2): a Conway polynomial's root."""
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


def read_alpha_as_a(source: Source, base: Scalars) -> None:
    """Read galois's α as the generator a, which it is when the modulus is the default one."""
    if base.m > 1 and base.has_conway_modulus and "α" in source.text and _ALPHA.search(source.text):
        source.text = _ALPHA.sub("a", source.text)
        add_note(f"α is read as a, the generator of GF({base.q}), as galois writes it")


def has_delay(text: str) -> bool:
    """Return whether the text has the variable D."""
    return bool(_DELAY.search(text))


def read_delay_as_z(source: Source) -> None:
    """Replace the engineers' delay operator D with z, unless the text has both."""
    if delay := _DELAY.search(source.text):
        if _Z.search(source.text):
            raise source.refuse(MIXED_DELAYS, delay.start())
        source.text = _DELAY.sub("z", source.text)
