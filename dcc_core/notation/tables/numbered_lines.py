"""A column whose lines start with their positions, as in "2 z^2", "2: z^2" or "y2 = z^2"."""

import re

from dcc_core.notation.notes import add_note
from dcc_core.notation.source import Source, Span
from dcc_core.notation.tables.headings import counts_up
from dcc_core.notation.tables.lines import TableLine

_NUMBERED = re.compile(
    r""" \ *+ (?P<name>[b-wy]_?\[?)? (?P<position>[0-9]{1,3}+) \]?
         (?: \ *+(?P<mark>[:=])\ *+ | (?(name)(?!)|\ ++) ) (?=[^\s+*/^-]|-\S) (?![^\n]*[xX])""",
    re.VERBOSE,
)


def symbols_after_positions(
    source: Source, lines: list[TableLine], has_header: bool
) -> list[Span] | None:
    """Return the symbols of lines that each start with their position, or else None.

    With only a space between them, "2 z" is also a product. It stays one, with a note, where the
    lines make sense that way: they count from 1, or they are all multiples of one thing.
    """
    found = (_NUMBERED.match(source.text, *line.span) for line in lines)
    starts = [
        match for match in found if match and match[0] == source.original[slice(*match.span())]
    ]
    if len(starts) < max(2, len(lines)) or not counts_up([match["position"] for match in starts]):
        return None
    symbols = [source.trim(s.end(), line.span.end) for s, line in zip(starts, lines, strict=True)]
    texts = [source.text[slice(*symbol)] for symbol in symbols]
    if any("," in text or ";" in text for text in texts):
        return None
    may_be_products = not any(s["mark"] for s in starts) and all(t[0] in "zaZA(" for t in texts)
    is_natural = starts[0]["position"] == "1" or len(set(texts)) == 1
    if may_be_products and is_natural and not has_header:
        add_note(
            f"a line such as {source.quote(*lines[-1].span)} is read as a product; if its first "
            "number is a position, put a comma after it"
        )
        return None
    add_note("skipped the number that starts each line, an index")
    return symbols
