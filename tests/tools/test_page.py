import json
import re

import pytest

from tools.page import render_page, static_imports
from tools.workspace import BuildError

TEMPLATE = """<meta charset="utf-8" /><link href="style.css" /><a href="#top"></a>
<a href="licenses/a.txt"></a><script type="application/json" id="first-screen"></script>"""
APP = {
    "style.css": b"",
    "main.js": b'import {\n  a,\n} from "./ui/a.js";\nconst later = () => import("./lazy.js");',
    "ui/a.js": b'import "../main.js";\nexport { b } from "../engine/index.js";',
    "engine/index.js": b"",
    "engine/boot.js": b"{}",
}


def test_only_the_apps_own_files_are_relocated():
    page = render_page(TEMPLATE, APP, "abc", {})
    for reference in ("app/abc/style.css", "#top", "licenses/a.txt"):
        assert f'href="{reference}"' in page


def test_the_example_cannot_close_its_element():
    example = {"latex": r'</script><!-- \1 \frac href="style.css"'}
    page = render_page(TEMPLATE, APP, "abc", example)
    assert json.loads(re.search(r'id="first-screen">(.*?)</script>', page)[1]) == example


def test_a_page_with_no_place_for_the_policy_is_refused():
    with pytest.raises(BuildError, match="charset"):
        render_page(TEMPLATE.replace("charset", "name"), APP, "abc", {})


def test_static_imports_are_followed_and_lazy_ones_are_not():
    assert static_imports(APP, "main.js") == ["main.js", "ui/a.js", "engine/index.js"]


def test_an_import_of_a_missing_file_is_refused():
    with pytest.raises(BuildError, match=r"main\.js imports \./gone\.js"):
        static_imports({"main.js": b'import "./gone.js";'}, "main.js")
