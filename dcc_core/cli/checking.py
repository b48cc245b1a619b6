"""The --check option: SymPy's second opinion."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from dcc_core import DecodingResult, InvalidInput
from dcc_core.codes.reed_solomon import ReedSolomonCode

if TYPE_CHECKING:
    from dcc_core.sympy_check import Check


def add_check(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--check", action="store_true", help="verify the result with SymPy")


def run_checks(
    code: ReedSolomonCode, result: DecodingResult | None = None, encoder: str = "generator"
) -> list[Check]:
    try:
        from dcc_core.sympy_check import check_code, check_decoding
    except ImportError:
        raise InvalidInput("--check needs SymPy; install it with: pip install sympy") from None
    return check_decoding(code, result.received, result, encoder) if result else check_code(code)


def print_checks(checks: list[Check]) -> None:
    for check in checks:
        print(
            f"SymPy {'confirms' if check.passed else 'DENIES'}: {check.name} {check.detail}".strip()
        )
