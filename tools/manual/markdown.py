"""GitHub's dialect of Markdown: tables, highlighted code, and formulas in TeX.

A formula becomes an element that holds its TeX, which web/manual/formulas.js typesets. The build
cannot do that, because KaTeX's HTML needs the style attributes that the page's policy forbids.
"""

import re
from collections.abc import Iterator, Sequence
from html import escape

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

_INLINE_FORMULA = "math_inline"
_DISPLAYED_FORMULAS = ("math_block", "math_inline_double")
_SUPERSCRIPT = re.compile(r"(?<=[\w)])\^(?:\(([^()]+)\)|(-?\w+))")
_SUBSCRIPT = re.compile(r"(?<=\b[^\W\d_])_(?:\(([^()]+)\)|([^\W_]|\d+)\b)")


def markdown_parser() -> MarkdownIt:
    """Return a parser for which raw HTML is text.

    A formula is written as $…$ or $`…`$ within a line, and as $$…$$ or a `math` fence on its own.
    """
    parser = MarkdownIt("commonmark", {"html": False, "highlight": _highlighted}).enable("table")
    parser.use(
        dollarmath_plugin,
        allow_labels=False,
        allow_space=False,
        allow_digits=False,
        allow_blank_lines=False,
        double_inline=True,
    )
    parser.core.ruler.push("quoted_formulas", _read_quoted_formulas)
    for kind in (_INLINE_FORMULA, *_DISPLAYED_FORMULAS):
        parser.add_render_rule(kind, _render_formula)
    return parser


def plain_text(token: Token) -> str:
    """Return the text of an inline token without its markup. A formula gives its TeX."""
    is_break = ("softbreak", "hardbreak")
    return "".join(" " if t.type in is_break else t.content for t in token.children or [])


def raise_and_lower_indices(tokens: Sequence[Token]) -> None:
    """Show x^p and h_j, as docstrings write them, with a superscript and a subscript."""
    for child in (child for token in tokens for child in token.children or []):
        if child.type == "text":
            html = _SUPERSCRIPT.sub(r"<sup>\1\2</sup>", escape(child.content))
            child.type, child.content = "html_inline", _SUBSCRIPT.sub(r"<sub>\1\2</sub>", html)


def formulas(tokens: Sequence[Token]) -> Iterator[Token]:
    """Yield the tokens of a page's formulas."""
    for token in tokens:
        if token.type in (_INLINE_FORMULA, *_DISPLAYED_FORMULAS):
            yield token
        yield from formulas(token.children or [])


def formulas_that_github_alters(text: str) -> list[str]:
    r"""Return the formulas that need the form $`…`$ or a `math` fence to survive on GitHub.

    GitHub reads Markdown before it looks for dollar signs. So it drops the backslash of \{ or \,
    and takes some pairs of _ or * for emphasis.
    """
    plain = MarkdownIt("commonmark", {"html": False}).enable("table").parse(text)
    runs = [
        " ".join(run.split())
        for token in plain
        for run in "".join(map(_text_or_boundary, token.children or [])).split("\0")
    ]
    written = [
        f"{token.markup}{token.content}{token.markup}"
        for token in formulas(markdown_parser().parse(text))
        if token.markup in ("$", "$$")
    ]
    return [each for each in written if not any(" ".join(each.split()) in run for run in runs)]


def _text_or_boundary(token: Token) -> str:
    return {"text": token.content, "softbreak": " "}.get(token.type, "\0")


def _read_quoted_formulas(state: StateCore) -> None:
    """Turn `math` fences into formulas, and take the backticks off those written as $`…`$."""
    for token in state.tokens:
        if token.type == "fence" and token.info.strip() == "math":
            token.type = "math_block"
    for token in formulas(state.tokens):
        if token.type == _INLINE_FORMULA and (quoted := re.fullmatch(r"(?s)`(.*)`", token.content)):
            token.content, token.markup = quoted[1], "$`"


def _render_formula(_renderer: object, tokens: Sequence[Token], index: int, *_: object) -> str:
    token = tokens[index]
    tex = escape(token.content.strip())
    if token.type == _INLINE_FORMULA:
        return f'<span class="formula">{tex}</span>'
    tag = "div" if token.block else "span"
    return f'<{tag} class="formula displayed" tabindex="0">{tex}</{tag}>'


def _highlighted(source: str, language: str, _: str) -> str:
    try:
        return str(highlight(source, get_lexer_by_name(language), HtmlFormatter(nowrap=True)))
    except ClassNotFound:
        return escape(source)
