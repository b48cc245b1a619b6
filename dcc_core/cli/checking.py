"""The option --check, which has SymPy verify a result without this package's arithmetic."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from dcc_core import DecodingResult, InvalidInput
from dcc_core.codes.code import Code
from dcc_core.extras import install_command

if TYPE_CHECKING:
    from dcc_core.sympy_check import Check


def add_check(parser: argparse.ArgumentParser) -> None:
    """Add the option --check."""
    parser.add_argument("--check", action="store_true", help="verify the result with SymPy")


def run_checks(
    code: Code, result: DecodingResult | None = None, encoder: str = "generator"
) -> list[Check]:
    """Return SymPy's verdicts on the code, and on the decoding if one is given."""
    try:
        from dcc_core.sympy_check import check_code, check_decoding
    except ImportError:
        raise InvalidInput(
            f"--check needs SymPy; install it with: {install_command('sympy')}"
        ) from None
    return check_decoding(code, result.received, result, encoder) if result else check_code(code)


def print_checks(checks: list[Check]) -> None:
    """Print a line for each of SymPy's verdicts."""
    for check in checks:
        print(
            f"SymPy {'confirms' if check.passed else 'DENIES'}: {check.name} {check.detail}".strip()
        )
