"""Running `dcc` inside the test's process."""

import io
import json
import shlex
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest import mock

from dcc_core.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def fields(self):
        pairs = (line.partition(":") for line in self.out.splitlines())
        return {name: value.strip() for name, _, value in pairs}


def dcc(pipeline, stdin=""):
    """Run commands joined by `|`, and give the last one's result."""
    for command in pipeline.split("|"):
        data = stdin if isinstance(stdin, bytes) else stdin.encode()
        out, err = io.StringIO(), io.StringIO()
        source = io.TextIOWrapper(io.BytesIO(data))
        with mock.patch("sys.stdin", source), redirect_stdout(out), redirect_stderr(err):
            status = main(shlex.split(command))
        stdin = out.getvalue()
    return Run(status, out.getvalue(), err.getvalue())
