"""Everything that ``build.py test`` runs."""

import os
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tools.environment import install_npm_packages, node, python_with
from tools.programs import prepare_chromium, prepare_optional_programs
from tools.site import build_site
from tools.workspace import NODE_MODULES, ROOT, WEB, say


class Check(NamedTuple):
    name: str
    command: Sequence[str | Path]
    folder: Path = ROOT


def run_checks(*, quick: bool = False) -> bool:
    """Run the checks and say whether all passed. A quick run needs no browser and no server."""
    python = python_with("test")
    install_npm_packages(development=True)
    pytest: list[str | Path] = [python, "-m", "pytest", "-q", "-rfEs", "--numprocesses=logical"]
    library = [*pytest, "--dist=worksteal"]
    if quick:
        fewer = ["-m", "not slow", "--hypothesis-profile=quick"]
        return run_all(_static_checks(python), [Check("pytest", [*library, *fewer])])
    prepare_chromium(python)
    notices = prepare_optional_programs()
    # The browser tests of one file share a started page, so a file stays with one process.
    tests = [Check("pytest", library), Check("browsers", [*pytest, "--dist=loadfile", "e2e"])]
    with tempfile.TemporaryDirectory() as site:
        build_site(Path(site))
        passed = run_all(_static_checks(python), tests, {**os.environ, "DCC_SITE": site})
    for notice in notices:
        say(notice)
    return passed


def _static_checks(python: Path) -> list[Check]:
    tsc: list[str | Path] = [node(), NODE_MODULES / "typescript/bin/tsc", "--project"]
    eslint: list[str | Path] = [node(), NODE_MODULES / "eslint/bin/eslint.js"]
    prettier: list[str | Path] = [node(), NODE_MODULES / "prettier/bin/prettier.cjs"]
    return [
        Check("mypy", [python, "-m", "mypy", "--strict"]),
        Check("ruff check", [python, "-m", "ruff", "check", "."]),
        Check("ruff format", [python, "-m", "ruff", "format", "--check", "."]),
        Check("import-linter", [python.with_name("lint-imports"), "--no-cache"]),
        Check("ESLint", [*eslint, "--max-warnings=0", "."], WEB),
        Check("Prettier", [*prettier, "--check", "."], WEB),
        Check("tsc, page", [*tsc, "tsconfig.json"], WEB),
        Check("tsc, workers and scripts", [*tsc, "tsconfig.workers.json"], WEB),
    ]


def run_all(
    side_by_side: Sequence[Check],
    in_turn: Sequence[Check] = (),
    env: Mapping[str, str] | None = None,
) -> bool:
    """Run every check, even after one fails, and say whether all passed.

    The first checks share the cores. The others use every core by themselves, so they take turns.
    """
    failed = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        finished = pool.map(partial(_run_captured, env=env), side_by_side)
        for check, process in zip(side_by_side, finished, strict=True):
            say(f"\n== {check.name}\n{process.stdout}".rstrip())
            if process.returncode != 0:
                failed.append(check.name)
    for name, command, folder in in_turn:
        say(f"\n== {name}")
        if subprocess.run(command, cwd=folder, env=env).returncode != 0:
            failed.append(name)
    count = len(side_by_side) + len(in_turn)
    say(f"\nFailed: {'; '.join(failed)}" if failed else f"\nAll {count} checks passed.")
    return not failed


def _run_captured(check: Check, env: Mapping[str, str] | None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        check.command,
        cwd=check.folder,
        env={**(env or os.environ), "PYTHONUTF8": "1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
