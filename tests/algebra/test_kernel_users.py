"""Packed bytes can be reached without importing the kernel, which import-linter cannot see."""

import ast
import tomllib

from tests.support import ROOT

DOORS = {"packing", "laurent", "packed", "packed_vector"}


def uses_packed_bytes(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Attribute) and node.attr in DOORS:
            return True
        if isinstance(node, ast.alias) and node.name in DOORS:
            return True
    return False


def test_only_the_modules_in_the_contract_handle_packed_bytes():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    contracts = settings["tool"]["importlinter"]["contracts"]
    (contract,) = (each for each in contracts if each["type"] == "protected")
    allowed = [*contract["protected_modules"], *contract["allowed_importers"]]
    users = [
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in filter(uses_packed_bytes, (ROOT / "dcc_core").rglob("*.py"))
    ]
    assert "dcc_core.algebra.polynomial" in users
    prefixes = tuple(f"{name.removesuffix('.*')}." for name in allowed)
    assert [name for name in users if not f"{name}.".startswith(prefixes)] == []
