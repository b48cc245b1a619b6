"""The advice on what to install works, and names no package that is not ours to name."""

import re
import tomllib

import pytest

from dcc_core.extras import PACKAGES
from tests.support import ROOT


@pytest.mark.parametrize("extra", PACKAGES)
def test_the_advice_names_the_packages_of_the_extra(extra):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    required = project["optional-dependencies"][extra]
    assert PACKAGES[extra] == tuple(re.split("[<>=]", each)[0] for each in required)


def test_no_advice_asks_pypi_for_this_project_or_uses_single_quotes():
    files = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("dcc_core/**/*.py")]
    faulty = re.compile(r"""pip install ('|"?dcc.core)""")
    assert [file.name for file in files if faulty.search(file.read_text("utf-8"))] == []
