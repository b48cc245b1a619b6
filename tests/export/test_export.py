import random
import re
import shutil
import subprocess
import sys

import pytest

from dcc_core import DifferentialRSCode, corrupt, random_message
from dcc_core.codes.families import build_any_code
from dcc_core.export import latex_document, python_script
from tests.support import ROOT, vectors

pytestmark = pytest.mark.slow

PAPER = vectors("paper")


def paper(index, algorithm="auto"):
    return DifferentialRSCode(**PAPER[index]["code"]), PAPER[index]["received"], algorithm


def damaged(parameters, channel, count, algorithm="auto", degree=2, **options):
    code = build_any_code(parameters)
    sent = code.encode(random_message(code, degree))
    return code, corrupt(code, sent, channel, count, **options).received, algorithm


def in_time(parameters, algorithm, ticks, wrong, lost, erasures=()):
    """A stream with so many wrong and lost scalars, spread evenly over its ticks."""
    code, generator = build_any_code(parameters), random.Random(0)
    messages = [generator.choices(range(code.q), k=code.k) for _ in range(ticks)]
    blocks = [list(block) for block in code.encode_stream(messages)]
    for count in range(wrong + lost):
        block, node = blocks[count * ticks // (wrong + lost)], count % code.n
        block[node] = code.field.base.add(block[node], 1) if count < wrong else None
    return code, code.from_sequence(blocks), algorithm, erasures


CASES = {
    "two errors": lambda: paper(0, "pgz"),
    "dependent errors": lambda: paper(1),
    "failure": lambda: paper(1, "pgz"),
    "second example": lambda: paper(2),
    "erasures named apart": lambda: (*paper(0), [0, 3], "systematic"),
    "extension": lambda: damaged({"q": 49, "d": 6, "delta": "a*z"}, "random", 2, erasures=1),
    "largest field": lambda: damaged({"q": 65536, "d": 2}, "erasure", 1, degree=8),
    "rank": lambda: damaged({"q": 11, "d": 5, "n": 9}, "burst", 2, "rank"),
    "wide entries": lambda: damaged({"q": 13, "d": 7, "delta": "z^2+1"}, "dependent", 3),
    "wide matrices": lambda: damaged({"q": 31, "d": 9}, "dependent", 3),
    "large matrices": lambda: damaged({"q": 53, "d": 7}, "dependent", 3),
    "long symbols": lambda: damaged({"q": 5, "d": 3}, "random", 1, degree=3000),
    "skew": lambda: damaged({"q": 8, "d": 6, "sigma": "a*z", "r": 2}, "dependent", 2, erasures=1),
    "sugiyama": lambda: paper(1, "sugiyama"),
    "skew sugiyama": lambda: damaged({"q": 4, "d": 5, "family": "skew"}, "random", 2, "sugiyama"),
    "nearest": lambda: damaged({"q": 11, "d": 7}, "random", 5, "nearest"),
    "nearest by search": lambda: damaged({"q": 7, "d": 5, "sigma": "3*z"}, "random", 3, "nearest"),
    "octal": lambda: damaged({"octal": "133, 171, 165"}, "random", 1),
    "recursive": lambda: damaged({"q": 4, "generator_matrix": "[1, a/(1+D), D]"}, "erasure", 2),
    "general": lambda: damaged({"q": 7, "elements": "1/z, 1/z^2, 1/z^3"}, "random", 1, erasures=1),
    "window": lambda: in_time({"q": 7, "d": 5, "delta": "z"}, "window", 30, 2, 2, [6]),
    "diagonals": lambda: in_time({"q": 11, "d": 7}, "window", 36, 6, 6),
    "sequential": lambda: in_time({"q": 7, "d": 5, "delta": "z"}, "sequential", 20, 4, 5),
    "viterbi": lambda: in_time({"octal": "133, 171"}, "viterbi", 1500, 20, 120),
    "too many states": lambda: in_time({"q": 7, "d": 5, "delta": "z"}, "viterbi", 5, 1, 1),
    "clean": lambda: damaged({"q": 3, "d": 1}, "random", 0),
    "offset": lambda: damaged({"q": 7, "d": 3, "r": 1}, "random", 3),
    "too many errors": lambda: damaged({"q": 7, "d": 5}, "random", 4),
    "too many erasures": lambda: damaged({"q": 7, "d": 3}, "erasure", 4),
}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("name", CASES)
def test_the_document_compiles_and_stays_on_the_page(name, tmp_path):
    (tmp_path / "decoding.tex").write_text(latex_document(*CASES[name]()), "ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "decoding.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout[-1500:]
    assert re.findall("Overfull.*", run.stdout) == []


def test_the_document_holds_the_papers_values():
    document = " ".join(latex_document(*paper(1)).split())
    assert re.findall(r"\\usepackage\{(.*?)\}", document) == ["amsmath"]
    assert "Algorithm 2 finds errors at positions 1, 6 and 9" in document
    assert r"\rho = x^{2} + \frac{2 z^{5} + 5}{z^{6} + 7 z} x" in document
    assert "0 & 1 & 0 & 0 & 0 & 0 & 8 z^{5} & 0 & 0 & 0 & 0" in document


def test_the_document_of_a_failure_gives_the_reason_and_stops_there():
    document = " ".join(latex_document(*paper(1, "pgz")).split())
    assert "Algorithm 1 does not decode this word" in document
    assert "dependent over the constants" in document
    assert r"\rho_N =" in document
    assert "Codeword}" not in document


def run_script(script):
    command = [sys.executable, "-"]
    return subprocess.run(
        command, input=script, cwd=ROOT, capture_output=True, text=True, check=False
    )


@pytest.mark.parametrize("name", CASES)
def test_the_script_runs(name):
    run = run_script(python_script(*CASES[name]()))
    assert (run.returncode, run.stderr) == (0, "")
    fails = name in ("failure", "offset", "too many errors", "too many erasures", "too many states")
    assert run.stdout.splitlines()[-1].startswith("Not decoded" if fails else "Decoded")


def test_a_decoder_in_time_is_shown_the_lost_scalars():
    code = DifferentialRSCode(3, 2)
    received = code.from_sequence([[None, 0, 0], [0, 0, 0], [0, 0, None]], start=-1)
    assert "are $(-1, 0)$, $(1, 2)$." in " ".join(latex_document(code, received, "window").split())
    script = python_script(code, received, "window")
    assert "blocks = [[None, 0, 0], [0, 0, 0], [0, 0, None]]\n" in script
    assert "start=-1" in script
    assert "erasures=[0, 2]" in python_script(code, received, "pgz")


def test_wrong_scalars_count_on_nodes_that_lost_others():
    case = in_time({"octal": "133, 171"}, "viterbi", 60, 3, 2)
    document = " ".join(latex_document(*case).split())
    assert "finds 3 wrong scalars and fills the lost scalars" in document
    assert "Decoded. Wrong scalars: 3, " in run_script(python_script(*case)).stdout


def test_the_script_keeps_the_budget():
    code, received, _ = CASES["octal"]()
    run = run_script(python_script(code, received, budget=1))
    assert "past the budget of 1" in run.stdout.splitlines()[-1]


def test_the_script_reproduces_the_paper():
    printed = run_script(python_script(*paper(1))).stdout
    assert f"rho_N = ({', '.join(PAPER[1]['rho_N'])})" in printed
    assert "Errors at [1, 6, 9], message (1, z, 0, 0, z^4)" in printed


def test_the_script_stops_at_a_value_that_differs():
    run = run_script(python_script(*paper(0)).replace('check("mu", 2)', 'check("mu", 3)'))
    assert (run.returncode, run.stderr) == (1, "mu differs from the recorded value\n")
