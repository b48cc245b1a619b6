import re
import tomllib

import dcc_core
from tests.support import ROOT


def test_the_citation_names_the_current_version():
    cited = re.search(r"^version: (.*)$", (ROOT / "CITATION.cff").read_text("utf-8"), re.MULTILINE)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert cited[1] == project["version"] == dcc_core.__version__
