"""The sessions in the manual's pages on the command print what the pages say."""

import re
from pathlib import Path

import pytest

from tests.cli.runner import dcc
from tests.support import ROOT

SESSIONS = [
    session
    for page in ("command-line.md", "experiments.md")
    for session in re.findall(
        r"```console\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL
    )
]


@pytest.mark.parametrize(
    "session",
    [pytest.param(each, marks=[pytest.mark.slow] * ("simulate" in each)) for each in SESSIONS],
    ids=lambda session: session[2:40],
)
def test_a_session_runs_as_printed(session, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for command, printed in re.findall(r"\$ (.*)\n((?:[^$].*\n)*)", session):
        typed, pipeline, file = re.fullmatch(
            r"(?:printf '(.*)' \|)?(.*?)(?: > (.*))?", command
        ).groups("")
        run = dcc(pipeline.replace("dcc ", ""), typed.replace("\\n", "\n"))
        if file:
            Path(file).write_text(run.out, "utf-8")
        assert (run.status, "" if file else run.out) == (0, printed)
