"""Turns the Markdown files into the manual's HTML pages, each with the menu."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from html import escape
from string import Template
from typing import NamedTuple
from urllib.parse import urlsplit

from markdown_it.token import Token

from tools.manual.markdown import markdown_parser, plain_text, raise_and_lower_indices
from tools.manual.search import Section, sections

REFERENCE = "docs/reference.md"
_FRONT = "README.md"
_LICENCE = "LICENSE"
_TEMPLATE = "web/manual/page.html"
_OTHER_LICENCES = "licenses/"


class Manual(NamedTuple):
    """The HTML of each page by its file name, and the index for the search."""

    pages: dict[str, str]
    search_index: list[Section]


def typeset(sources: Mapping[str, str]) -> Manual:
    """Typeset the manual from the text of each source file, given by its path in the project."""
    markdown = markdown_parser()
    parsed = {path: markdown.parse(text) for path, text in sources.items() if path.endswith(".md")}
    titles = {path: plain_text(tokens[1]) for path, tokens in parsed.items()}
    order = dict.fromkeys([_FRONT, *_listed(parsed[_FRONT]), *sorted(parsed)])
    menu = {path: titles[path] for path in order if path in parsed}
    menu |= {_FRONT: "Overview", _LICENCE: "Licence"}

    manual = Manual({}, [])
    for path, title in menu.items():
        if path == _LICENCE:
            article = _licences(sources)
        else:
            _name_headings(parsed[path], path)
            _redirect_links(parsed[path], path, menu)
            manual.search_index.extend(sections(_file_name(path), title, parsed[path]))
            if path == REFERENCE:
                raise_and_lower_indices(parsed[path])
            article = _scrolling(markdown.renderer.render(parsed[path], markdown.options, {}))
        manual.pages[_file_name(path)] = Template(sources[_TEMPLATE]).substitute(
            title=escape(title), menu=_menu(menu, path, parsed.get(path, [])), article=article
        )
    return manual


def _file_name(path: str) -> str:
    special = {_FRONT: "index.html", _LICENCE: "licence.html"}
    return special.get(path) or posixpath.basename(path).removesuffix(".md") + ".html"


def _listed(front: list[Token]) -> Iterator[str]:
    """Yield the pages that the README's last table links to, in order."""
    start = max((i for i, token in enumerate(front) if token.type == "table_open"), default=0)
    for token in front[start:]:
        for child in token.children or []:
            if child.type == "link_open":
                yield urlsplit(str(child.attrs["href"])).path


def _headings(tokens: list[Token]) -> Iterator[tuple[Token, str]]:
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            yield token, plain_text(tokens[index + 1])


def _name_headings(tokens: list[Token], page: str) -> None:
    """Give headings the anchors that GitHub does, so that one link works in both places.

    The entries of the reference, which GitHub does not show, get their Python names as anchors.
    """
    seen: Counter[str] = Counter()
    for heading, text in _headings(tokens):
        anchor = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
        if page == REFERENCE and heading.tag in ("h3", "h4"):
            anchor, heading.attrs["class"] = text, "entry"
        heading.attrs["id"] = f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def _redirect_links(tokens: list[Token], page: str, menu: Mapping[str, str]) -> None:
    """Point links at the manual's pages, and turn links to other files of the project into text.

    A link whose text is a file's name gets the title of that page instead.
    """

    def resolved(path: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(page), path))

    is_kept = True
    children = [child for inline in tokens for child in inline.children or []]
    for index, token in enumerate(children):
        if token.type == "image":
            token.attrs["src"] = resolved(str(token.attrs["src"]))
        elif token.type == "link_open":
            url = urlsplit(str(token.attrs["href"]))
            is_local = bool(url.path) and not (url.scheme or url.netloc)
            is_kept = not is_local or resolved(url.path) in menu
            if is_local and is_kept:
                token.attrs["href"] = url._replace(path=_file_name(resolved(url.path))).geturl()
                if children[index + 1].content == url.path:
                    children[index + 1].content = menu[resolved(url.path)]
        if token.type in ("link_open", "link_close"):
            token.hidden = not is_kept


def _scrolling(html: str) -> str:
    """Let wide tables and examples scroll in their own boxes, by keyboard too."""
    # The page's policy forbids the style attributes by which columns are aligned.
    html = re.sub(r'<(t[hd]) style="text-align:(\w+)">', r'<\1 class="\2">', html)
    return (
        html.replace("<table>", '<div class="scroller" tabindex="0"><table class="data">')
        .replace("</table>", "</table></div>")
        .replace("<th></th>", "<td></td>")
        .replace("<pre>", '<pre tabindex="0">')
    )


def _menu(menu: Mapping[str, str], current: str, tokens: list[Token]) -> str:
    headings = "".join(
        f'<li><a href="#{heading.attrs["id"]}">{escape(text)}</a></li>'
        for heading, text in _headings(tokens)
        if heading.tag == "h2"
    )
    items = []
    for path, title in menu.items():
        mark = ' aria-current="page"' * (path == current)
        within = f"<ul>{headings}</ul>" if mark and headings else ""
        items.append(f'<li><a href="{_file_name(path)}"{mark}>{escape(title)}</a>{within}</li>')
    return "\n".join(items)


def _licences(sources: Mapping[str, str]) -> str:
    own = "".join(f"<p>{escape(part)}</p>" for part in sources[_LICENCE].split("\n\n"))
    others = "".join(
        f'<details class="fold"><summary>{escape(posixpath.basename(path)[:-4])}</summary>'
        f'<pre tabindex="0">{escape(text)}</pre></details>'
        for path, text in sources.items()
        if path.startswith(_OTHER_LICENCES)
    )
    return f"<h1>Licence</h1>{own}<h2>What the site includes</h2>{others}"
