"""Finding the expressions in a pasted text, among its labels, brackets and separators."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from dcc_core.notation.source import MAX_ENTRIES, Source, Span

_PROMPT = r"sage:|gap>|%[0-9]{1,6}\ =|>>>|(?:In\ |Out)\[[0-9]{1,6}\]:"
# "y =", "\rho_N =", "y(x) =" or "codeword:", but not the left side of an equation in z.
_LABEL = r"""(?![zZaA](?![a-zA-Z])|[xX]\s*\^|\\.?frac)
    \{?\\?[^\W\d][\w\\{}^' ]{0,30}?(?:\([xz]\))?\s{0,40}(?::=|=|:)"""
# Macaulay2 writes its constructor without round brackets.
_PREFIX = re.compile(rf"{_PROMPT}|{_LABEL}|matrix\s*(?=\{{)", re.VERBOSE)
_CONSTRUCTOR = re.compile(
    r"""(?:\w{1,20}\.)?(?:[vV]ector(?:\[(?:row|column)\])?|matrix|array|list|tuple|Tuple|Word|GF(?=\(\[)|(?:Im|M)?\w{0,12}Matrix)\s*(\()
        (?:\s*(?:[A-Za-z_]\w{0,30}\s*,\s*)?(?:[0-9]{1,4}\s*,\s*){0,2}(?=[\[({]))?""",
    re.VERBOSE,
)
_TRANSPOSE = re.compile(r"\s*+(?:\^[\s{]*+(?:T|t|tr|\\top)[\s}]*+|ᵀ|\.T|\.transpose\(\))")
_RING_NAME = re.compile(r"∈[^,;∈≡]{1,80}\Z")
_STRONG = re.compile(r"[,;(\[{]")
_LINE = re.compile(r"\n\s*+|[(\[{]")
_TAB = re.compile(r"[\t(\[{]")
_GAP = re.compile(r"(?<=[^ +\-*/^]) ++(?=[^+\-*/^])|[(\[{]")
_DETACHED_SIGN = re.compile(r"[^ +\-*/^(\[{] ++[+-][^ ]")
_ERASURES = ("?", "null", "None")


def statement(source: Source, span: Span | None = None) -> Span:
    """Return the text, or `span`, without its label, its quotes and its closing punctuation."""
    start, end = source.trim(*(span or (0, len(source.text))))
    for _ in range(4):
        before = (start, end)
        if prefix := _PREFIX.match(source.text, start, end):
            start, end = source.trim(prefix.end(), end)
        if source.text.endswith((".", ",", ";"), start, end) and source.text[end - 2] != ".":
            start, end = source.trim(start, end - 1)
        if ring_name := _RING_NAME.search(source.text, max(start, end - 90), end):
            start, end = source.trim(start, ring_name.start())
        start, end = unquote(source, Span(start, end))
        if (start, end) == before:
            break
    return Span(start, end)


def unwrap(source: Source, span: Span) -> Span:
    """Return `span` without any quotes, brackets or calls like `Matrix(...)` around all of it."""
    text = source.text
    start, end = source.trim(*span)
    for _ in range(8):
        start, end = unquote(source, Span(start, end))
        call = _CONSTRUCTOR.match(text, start, end)
        opener, inside = (call.start(1), call.end()) if call else (start, start + 1)
        closer = source.partner.get(opener, end)
        if closer >= end or (closer < end - 1 and not _TRANSPOSE.fullmatch(text, closer + 1, end)):
            break
        start, end = source.trim(inside, closer)
    return Span(start, end)


def is_erasure(source: Source, span: Span) -> bool:
    """Return whether the span is a mark for an erased symbol."""
    return span.end - span.start <= 4 and source.text[span.start : span.end] in _ERASURES


def split_at_commas(source: Source, span: Span) -> list[Span] | None:
    """Return the entries between commas or semicolons, or None if it has neither."""
    piece = source.text[span.start : span.end]
    if "," not in piece and ";" not in piece:
        return None
    # Spreadsheets pad a table with empty cells and rows.
    start = span.start + len(piece) - len(piece.lstrip(",; \t\n"))
    start = max(span.start, source.text.rfind("\n", span.start, start))
    end = max(start, span.start + len(piece.rstrip(",; \t\n")))
    entries = split(source, Span(start, end), _STRONG)
    for left, right in pairwise(entries[:-1]):
        if source.text[left.end] != source.text[right.end]:
            raise source.refuse("ambiguous mix of commas and semicolons; use one kind", right.end)
    return entries if len(entries) > 1 or (start, end) != span else None


def split_at_breaks(source: Source, span: Span) -> list[Span]:
    """Return the entries on separate lines or, if there is one line, those between tabs."""
    lines = split(source, span, _LINE)
    return lines if len(lines) > 1 else split(source, span, _TAB)


def split_at_blanks(source: Source, span: Span, length: int | None = None) -> list[Span]:
    """Return the entries between line ends or tabs or, if there are none, between spaces.

    A sign such as that of "1 -z" has two readings. It is refused if the entries would otherwise be
    used, which is when there are `length` of them or no length is given.
    """
    if len(entries := split_at_breaks(source, span)) > 1:
        return entries
    entries = split(source, span, _GAP)
    sign = _DETACHED_SIGN.search(source.text, *span)
    if sign and len(entries) > 1 and length in (None, len(entries)):
        raise source.refuse(
            "ambiguous sign in a list separated by spaces; put commas between the symbols",
            sign.end() - 2,
        )
    return entries


def split(source: Source, span: Span, separator: re.Pattern[str]) -> list[Span]:
    """Return the `pieces` as a list, and refuse one that is far longer than any word."""
    entries = list(islice(pieces(source, span, separator), MAX_ENTRIES + 2))
    if len(entries) > MAX_ENTRIES + 1:
        cause = f"the list runs past the limit of {MAX_ENTRIES:,} entries"
        raise source.refuse(cause, entries[MAX_ENTRIES].start)
    return entries


def pieces(source: Source, span: Span, separator: re.Pattern[str]) -> Iterator[Span]:
    """Yield the parts of `span` between those separators that are outside all brackets.

    `separator` must also match each opening bracket, so that the search can jump to its partner.
    """
    start = at = span.start
    while match := separator.search(source.text, at, span.end):
        if match.start() in source.partner:
            at = source.partner[match.start()] + 1
            continue
        yield Span(start, match.start())
        start = at = match.end()
    yield Span(start, span.end)


def unquote(source: Source, span: Span) -> Span:
    """Return `span` without the quotes around it, if it has any."""
    start, end = span
    mark = source.text[start : start + 1]
    if end - start > 1 and mark in "\"'" and source.text.find(mark, start + 1, end) == end - 1:
        return source.trim(start + 1, end - 1)
    return span
