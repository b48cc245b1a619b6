"""The library's reference, and the docstrings that it is made from."""

import importlib
import re
import textwrap
from collections.abc import Mapping, Sequence

import pytest

from tests.support import vectors
from tools.manual.public_api import (
    PACKAGE,
    PUBLIC_MODULES,
    lineage,
    public_definitions,
    undescribed,
)
from tools.manual.reference import with_definitions
from tools.workspace import ROOT, BuildError

SAMPLE = '''
    from functools import cached_property

    class Hidden:
        def inherited(self):
            """Come from a base class that is not public."""

    class Base(Hidden):
        """A base class.

        Attributes:
            n: The length.
            k: The dimension.
        """

        def __init__(self, n: int, k: int = 1) -> None:
            self.n, self.k, self.bare = n, k, 0

        @cached_property
        def rate(self) -> float:
            """The ratio $k/n$."""

        def packed(self):
            """Internal: return the bytes."""

    class Derived(Base):
        """A kind of `Base`.

        >>> Derived(3).n
        3
        """

        def rate(self): ...

    def run(code: Base, *words: str, seed: int = 0) -> list[int]:
        """Return some numbers.

        Args:
            code: The code, with a description
                on two lines.
            seed: The seed.

        Returns:
            One number: the first.

        Raises:
            ValueError: It is too long.

        Examples:
            >>> run(Base(3))
            [1]
        """
'''


@pytest.fixture
def sample(tmp_path):
    package = tmp_path / PACKAGE
    package.mkdir()
    (package / "things.py").write_text(textwrap.dedent(SAMPLE))
    exports = f"from {PACKAGE}.things import Base, Derived, run\n"
    (package / "__init__.py").write_text(f"{exports}__all__ = ['Base', 'Derived', 'run']")
    for module in filter(None, PUBLIC_MODULES):
        (package / f"{module[1:]}.py").write_text("")
    return tmp_path


@pytest.fixture(scope="module")
def definitions():
    return public_definitions(ROOT)


def test_each_member_is_shown_once_under_the_first_public_class_that_has_it(sample):
    page = with_definitions(f"::: {PACKAGE}.things", sample)
    members = ["Base.bare", "Base.k", "Base.n", "Base.rate", "Base.inherited"]
    assert re.findall(r"^#+ `(.*)`", page, re.MULTILINE) == ["Base", *members, "Derived", "run"]
    assert "It also has the members of [`Base`](#Base)." in page
    assert [each.name for each in undescribed(public_definitions(sample))] == ["Base.bare"]


@pytest.mark.parametrize(
    "expected",
    [
        "Base(n: int, k: int = 1)\n",
        "#### `Base.k`\n\nThe dimension.",
        "A kind of [`Base`](#Base).\n\n```pycon\n>>> Derived(3).n\n3\n```",
        "from dcc_core import run\nrun(code: Base, *words: str, seed: int = 0) -> list[int]",
        "- `code`: The code, with a description\n  on two lines.\n- `seed`: The seed.",
        "**Returns:** One number: the first.",
        "- `ValueError`: It is too long.",
        "```pycon\n>>> run(Base(3))\n[1]\n```",
    ],
)
def test_each_part_of_a_docstring_is_shown(sample, expected):
    assert expected in with_definitions(f"::: {PACKAGE}.things", sample)


def test_a_public_name_without_a_section_stops_the_build(sample):
    with pytest.raises(BuildError, match=r"no section for dcc_core\.things\.Base"):
        with_definitions(f"::: {PACKAGE}.other", sample)


@pytest.mark.slow
def test_the_reference_has_every_name_that_python_exports(definitions):
    modules = [importlib.import_module(PACKAGE + suffix) for suffix in PUBLIC_MODULES]
    exported = {name for module in modules for name in module.__all__}
    assert {each.name for each in definitions} == exported


def test_the_reference_has_every_member_that_was_released(definitions):
    classes = {each.name: each for each in definitions}
    for kind, released in vectors("released-api")["members"].items():
        bases = [
            classes[each.name] for each in lineage(classes[kind].source) if each.name in classes
        ]
        shown = {member.source.name for base in bases for member in base.members}
        named = {name for name in released.split() if not name.startswith("_")}
        assert named - {*dir(Mapping), *dir(Sequence)} <= shown, kind


def test_every_public_class_function_and_member_has_a_docstring(definitions):
    missing = sorted({each.source.path for each in undescribed(definitions)})
    assert not missing, "\n".join(["Describe these, or start their text with Internal:", *missing])
