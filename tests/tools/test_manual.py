import re

import pytest

from tools.manual.markdown import formulas_that_github_alters
from tools.manual.pages import typeset
from tools.workspace import ROOT

README = """# Project

See [the third](docs/c.md) first. ![A picture](docs/picture.png)

| Page | Topic |
| --- | ---: |
| [B](docs/b.md), [A](docs/a.md#one) | Letters |

[Licence](LICENSE)
"""


def manual(a="# A", b="# B", reference="# Reference"):
    return typeset(
        {
            "README.md": README,
            "LICENSE": "Free <for all>",
            "docs/a.md": a,
            "docs/b.md": b,
            "docs/reference.md": reference,
            "docs/c.md": "# The `c` command",
            "licenses/other-1.0.txt": "Their terms",
            "web/manual/page.html": "<title>$title</title><nav>$menu</nav>$article",
        }
    )


def pages(**texts):
    return manual(**texts).pages


def test_the_menu_follows_the_readmes_table_and_leaves_no_page_out():
    menu = re.search(r"<nav>.*</nav>", pages()["c.html"], re.DOTALL)[0]
    expected = ["Overview", "B", "A", "The c command", "Reference", "Licence"]
    assert re.findall(r">([^<\n]+)</a>", menu) == expected
    assert '<a href="c.html" aria-current="page">' in menu


def test_links_lead_to_pages_and_those_that_cannot_become_text():
    links = "[1](b.md#x) [2](../README.md) [3](../LICENSE) [4](#y) [5](https://example.org/a.md)"
    page = pages(a=f"# A\n\n[data](../tests/data.json) {links}")["a.html"].split("</nav>")[1]
    expected = ["b.html#x", "index.html", "licence.html", "#y", "https://example.org/a.md"]
    assert re.findall(r'href="([^"]+)"', page) == expected
    assert "<p>data <a" in page
    assert page.count("</a>") == len(expected)
    assert '<p><a href="b.html">B</a></p>' in pages(a="# A\n\n[b.md](b.md)")["a.html"]


def test_headings_have_githubs_anchors():
    page = pages(a="# A\n## Shard format, version 1\n## `dcc info` and δ\n## A")["a.html"]
    expected = ["a", "shard-format-version-1", "dcc-info-and-δ", "a-1"]
    assert re.findall(r'<h\d id="([^"]+)"', page) == expected


def test_text_stays_text_and_nothing_needs_an_inline_style():
    built = pages(a="# <b>A</b>\n\n```unheard-of\n<table> costs $title\n```")
    assert "<b>" not in built["a.html"]
    assert "&lt;table&gt; costs $title" in built["a.html"]
    assert "style=" not in built["index.html"]
    assert "Free &lt;for all&gt;" in built["licence.html"]
    assert "Their terms" in built["licence.html"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"Let $a_1 * b_2 * c < \{d\}$.", [("", r"a_1 * b_2 * c &lt; \{d\}")]),
        (r"Let $`\{a\}`$ and $b$ be.", [("", r"\{a\}"), ("", "b")]),
        ("| $x$ |\n| --- |\n| $`y`$ |", [("", "x"), ("", "y")]),
        ("$$\na^2\n$$", [(" displayed", "a^2")]),
        ("So\n$$a^2$$\nholds.", [(" displayed", "a^2")]),
        ("```math\na \\\\ b\n```", [(" displayed", r"a \\ b")]),
        ("It costs $5 or $6.", []),
        (r"Not `$HOME` or `$PATH`, nor \$x\$.", []),
        ("```console\n$ dcc $x$\n```", []),
    ],
)
def test_formulas_are_read_as_github_reads_them(source, expected):
    page = pages(a=f"# A\n\n{source}")["a.html"]
    assert re.findall(r'class="formula([^"]*)"[^>]*>([^<]*)<', page) == expected


def test_formulas_that_markdown_would_alter_are_found():
    safe = r"$a_i + b_j$, $`\{a\,b\}`$, $\frac{1}{z}$ and $a < b$" + "\n\n$$\nx^2\n$$\n\n"
    text = safe + r"$\{a\}$ and ${a}_i + b_{j}$" + "\n\n$$\na\\,b\n$$"
    assert formulas_that_github_alters(text) == [r"$\{a\}$", "${a}_i + b_{j}$", "$$\na\\,b\n$$"]


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name
)
def test_github_shows_every_formula_as_written(page):
    altered = formulas_that_github_alters(page.read_text("utf-8"))
    assert not altered, "write these as $`…`$, or in a ```math fence"


def test_the_reference_has_python_names_as_anchors_and_typesets_indices():
    text = "# R\n\n#### `Code.to_sequence`\n\nh_j < θ^(r+j)(α), unlike `z^2` and rho_N."
    page = pages(reference=text)["reference.html"]
    assert 'id="Code.to_sequence"' in page
    assert "h<sub>j</sub> &lt; θ<sup>r+j</sup>(α), unlike <code>z^2</code> and rho_N." in page


def test_the_search_index_has_each_section_as_plain_text():
    text = "# A\n\nSee **this**\nand [that](b.md).\n\n## Two `dcc`\n\n$x^2$\n\n```sh\ndcc info\n```"
    found = [each for each in manual(a=text).search_index if each["page"] == "A"]
    assert [(each["url"], each["heading"], each["text"]) for each in found] == [
        ("a.html", "A", "See this and that."),
        ("a.html#two-dcc", "Two dcc", "⟦x^2⟧ dcc info"),
    ]
