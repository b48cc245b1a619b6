"""The console's parts that need no Pyodide. e2e/test_console.py has the rest."""

import json

import pytest

from dcc_core import DecodingFailure, DifferentialCode, DifferentialRSCode
from dcc_core.bridge import handle
from dcc_core.bridge.console import (
    MOST_CHARACTERS,
    MOST_PIECES,
    Output,
    attribute_matches,
    bind,
    cells,
    is_unfinished,
    needs_sympy,
)

TWO_ERRORS = {"q": "11", "d": "7", "alpha": "1/z", "message": "1, z, 0, 0, z^4"}
TWO_ERRORS |= {"y6": "0", "y8": "0"}


def test_the_other_tabs_door_runs_no_code():
    request = {"command": "console.run", "params": {"source": "1", "workbench": {}}}
    assert "no command" in json.loads(handle(json.dumps(request)))["error"]["message"]


def test_the_names_are_the_workbenchs_and_none_outlives_its_value():
    names = {}
    bind(names, TWO_ERRORS)
    assert names["result"].positions == (6, 8)
    assert names["result"].received == names["received"]

    bind(names, TWO_ERRORS | {"y0": "1", "y1": "z", "y2": "z^3 + 1"})
    assert isinstance(names["result"], DecodingFailure)

    assert "no received" in bind(names, TWO_ERRORS | {"message": "__import__('os')"})
    assert set(names) == {"code"}
    assert "no code" in bind(names, {"q": "12", "d": "3"})
    assert not names


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("  a = 1\n  a", ["a = 1\na"]),
        ("s = '''\n>>> 1\n'''", ["s = '''\n>>> 1\n'''"]),
        (">>> a = 1\n>>> a\n1\n", ["a = 1", "a"]),
        (">>> if a:\n...     b\n...\nout\n...cut\n>>> c", ["if a:\n    b\n", "c"]),
    ],
)
def test_a_pasted_session_loses_its_prompts_and_its_output(source, expected):
    assert cells(source) == expected


def test_only_what_more_lines_could_finish_is_unfinished():
    assert all(map(is_unfinished, ["f(1,", "for i in x:", "'''a", "@cache", "try:\n    1"]))
    assert not any(map(is_unfinished, ["", "1 +", "f(1))", "if x:\n    1", "await x", "\0"]))


def test_a_general_code_is_bound_with_its_result():
    names = {}
    general = {"family": "general", "q": "5", "elements": "1/z, 1/(z+1)"}
    bind(names, general)
    assert names["result"].codeword == names["received"]
    assert type(names["code"]) is DifferentialCode


def test_completing_an_attribute_computes_nothing():
    code = DifferentialRSCode(q=5, d=3)
    names, computed = {"code": code}, set(vars(code))
    matches = attribute_matches(names, "code.")
    assert {"code.decode(", "code.from_generator(", "code.check_matrix", "code.n"} <= set(matches)
    assert not any("._" in match for match in matches)
    assert set(vars(code)) == computed
    assert attribute_matches(names, "code.field.zer") == ["code.field.zero"]
    assert attribute_matches(names, "code.none.") == attribute_matches(names, "1.") == []


def test_values_are_typeset_unless_they_are_large_or_have_no_formula():
    field, pieces = DifferentialRSCode(q=5, d=3).field, []
    large = field.polynomial([1] * 2000)
    for value in (1 / field.z, large, type(field.z), "$x$"):
        Output(pieces.append).show(value)
    assert [piece["latex"] for piece in pieces] == [r"\displaystyle \frac{1}{z}", None, None, None]
    assert field(pieces[1]["text"]) == large


@pytest.mark.parametrize("text", ["x", "x" * 999])
def test_endless_output_is_cut_but_its_error_still_shows(text):
    pieces = []
    output = Output(pieces.append)
    for _ in range(3 * MOST_PIECES):
        output.write("stdout", text)
    output.error("ZeroDivisionError")
    *written, note, error = pieces
    assert sum(len(p["text"]) for p in written) == min(MOST_PIECES * len(text), MOST_CHARACTERS)
    assert (note["kind"], error["text"]) == ("note", "ZeroDivisionError")


@pytest.mark.parametrize(
    ("source", "needed"),
    [
        ("import sympy as s", True),
        ("from sympy.abc import z", True),
        ("def f():\n    import mpmath", True),
        ("await g(to_sympy(w))", True),
        ("print(f'{dcc_core.to_sympy(w)}')", True),
        ("importlib.import_module('sympy.abc')", True),
        (">>> 1\n1\n>>> import sympy", True),
        ("x = 1  # sympy later", False),
        ("print('try sympy later')", False),
        (">>> name\nsympy", False),
        ("import sympy as", False),
    ],
)
def test_only_code_that_names_sympy_needs_it(source, needed):
    assert needs_sympy(source) == needed
