"""The index that web/manual/search.js searches: the plain text of each section of each page."""

import re
from collections.abc import Iterator, Sequence
from typing import TypedDict

from markdown_it.token import Token

from tools.manual.markdown import plain_text


class Section(TypedDict):
    """The text from one heading to the next. Formulas stand between the characters ⟦ and ⟧."""

    url: str
    page: str
    heading: str
    text: str


def sections(file_name: str, title: str, tokens: Sequence[Token]) -> Iterator[Section]:
    """Yield the sections of a page, whose headings have been given their anchors."""
    starts = [index for index, token in enumerate(tokens) if token.type == "heading_open"]
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=True):
        anchor = f"#{tokens[start].attrs['id']}" if start else ""
        text = " ".join(map(_searched_text, tokens[start + 2 : end]))
        yield Section(
            url=file_name + anchor,
            page=title,
            heading=plain_text(tokens[start + 1]),
            text=re.sub(r"\s+", " ", text).strip(),
        )


def _searched_text(token: Token) -> str:
    if token.type.startswith("math_"):
        return f"⟦{token.content.strip()}⟧"
    if token.children:
        return "".join(map(_searched_text, token.children))
    return " " if token.type in ("softbreak", "hardbreak") else token.content
