"""The built site as a whole: its files, its policy, and what it says when it cannot start."""

import re
from itertools import combinations
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from e2e.checks import assert_accessible, wait_until_ready
from e2e.engine import with_engine
from e2e.host import Host
from tools.bytecode import run_in_pyodide
from tools.workspace import ROOT

LIST_SOURCE_MODULES = """
import pathlib, shutil, site, sys
shutil.unpack_archive("/wheel.zip", "/installed")
site.addsitedir("/installed")

def start():
    import micropip, dcc_core.bridge.worker
    assert "result" in dcc_core.bridge.handle('{"command": "workbench.first_screen"}')[:10]
    specs = filter(None, (getattr(module, "__spec__", None) for module in sys.modules.values()))
    sources = [spec.name for spec in specs if str(spec.origin).endswith(".py")]
    pathlib.Path("/result.zip").write_text(" ".join(sources))
"""


@pytest.fixture
def host(new_host, site):
    return new_host({quote("/a b/δ/"): site})


@pytest.fixture
def page(new_context, host):
    return new_context(host.origin).new_page()


def address(host):
    return host.origin + next(iter(host.sites))


def test_every_component_comes_with_its_licence(site):
    for name in ("dcc", "pyodide", "python", "micropip", "sympy", "mpmath", "katex"):
        (licence,) = (site / "licenses").glob(f"{name}*")
        assert "warrant" in licence.read_text(encoding="utf-8").lower(), name


def test_the_site_holds_no_test_tool_and_no_path_of_this_machine(site):
    for path in filter(lambda path: path.is_file(), site.rglob("*")):
        assert not re.search(r"axe|node_modules|\.d\.ts$", path.relative_to(site).as_posix())
        assert f"{ROOT}/dcc_core".encode() not in path.read_bytes(), path


def test_a_start_imports_nothing_that_the_browser_has_to_compile(site, tmp_path):
    """If this fails, import the module on use, or list it in tools/pyodide_compiler.py."""
    script = tmp_path / "start.py"
    script.write_text(LIST_SOURCE_MODULES)
    wheel, library = (next(site.rglob(name)) for name in ("dcc_core*.whl", "python_stdlib.zip"))
    assert run_in_pyodide(script, "start", wheel.read_bytes(), library.read_bytes()) == b""


@pytest.mark.allow_errors("Content Security Policy")
def test_the_policy_stops_inline_code_and_other_origins(app, site):
    with Host({"/": site}) as other:
        violated = app.evaluate(
            """async (other) => {
                const violated = new Set();
                const all = new Promise((resolve) => {
                    document.addEventListener("securitypolicyviolation", (event) => {
                        if (violated.add(event.effectiveDirective).size === 3) resolve();
                    });
                    setTimeout(resolve, 10000);
                });
                for (const tag of ["script", "style"]) {
                    const element = document.createElement(tag);
                    element.textContent = "window.injected = true";
                    document.head.append(element);
                    element.remove();
                }
                await fetch(other, { mode: "no-cors" }).catch(() => {});
                await all;
                return [...violated].sort();
            }""",
            other.origin,
        )
        assert other.requests == []
    assert violated == ["connect-src", "script-src-elem", "style-src-elem"]
    assert app.evaluate("window.injected") is None


def test_the_policy_can_be_sent_as_a_header_so_that_it_binds_the_worker_too(page, host, site):
    html = (site / "index.html").read_text(encoding="utf-8")
    policy = re.search(r'"Content-Security-Policy" content="([^"]+)"', html)[1]
    assert "'unsafe-" not in policy
    host.headers["Content-Security-Policy"] = policy
    page.goto(address(host))
    assert with_engine(page, "(e) => e.call('workbench.first_screen', {}, { sympy: true })")


@pytest.mark.allow_errors("file://")
def test_a_page_opened_as_a_file_says_what_to_do(page, site):
    page.goto((site / "index.html").as_uri())
    expect(page.get_by_role("alert").filter(has_text="python3 build.py serve")).to_be_visible()
    expect(page.locator("html")).to_have_attribute("data-engine", "failed")


@pytest.mark.allow_errors("404")
def test_a_missing_module_is_reported(page, host):
    host.faults["ui/dom.js"] = 404
    page.goto(address(host))
    expect(page.get_by_role("alert").filter(has_text="reload the page")).to_be_visible()


@pytest.mark.allow_errors("MIME type")
@pytest.mark.parametrize(
    ("ending", "sent", "wanted"),
    [
        (".js", "text/plain", "text/javascript"),
        (".js", "application/octet-stream", "text/javascript"),
        (".css", "text/plain", "text/css"),
    ],
)
def test_a_wrong_mime_type_is_named(page, host, ending, sent, wanted):
    host.types[ending] = sent
    page.goto(address(host))
    alert = page.locator("#boot-failure")
    expect(alert).to_contain_text(f"{ending} files with the MIME type {sent}")
    expect(alert).to_contain_text(wanted)
    expect(alert).not_to_contain_text("connection")


def test_the_types_of_the_runtime_do_not_matter(page, host):
    host.types = dict.fromkeys([".wasm", ".whl", ".zip"], "text/plain")
    page.goto(address(host))
    wait_until_ready(page)


@pytest.mark.allow_errors("MIME type")
def test_a_host_that_answers_a_missing_file_with_a_page_is_named(page, host, site):
    host.faults["main.js"], host.types["main.js"] = b"<!doctype html><p>Welcome", "text/html"
    page.goto(address(host))
    expect(page.locator("#boot-failure")).to_contain_text("a web page in place of main.js")


@pytest.mark.allow_errors("404", "503", "standard library", "python_stdlib", "fetch")
def test_each_failed_download_is_explained_and_can_be_tried_again(page, host, site):
    (wasm,) = site.rglob("*.wasm")
    cases = [
        ("worker/python.js", 404, "Python could not be loaded"),
        ("pyodide.asm.js", 404, "pyodide.asm.js: it did not arrive"),
        (".wasm", 503, "pyodide.asm.wasm: the server answered 503"),
        (".wasm", bytes(wasm.stat().st_size), "Python could not start"),
        ("python_stdlib.zip", 404, "python_stdlib.zip: the server answered 404"),
        ("any.whl", b"<html>Sign in to this network</html>", ".whl: the file is damaged"),
    ]
    try_again = page.get_by_role("button", name="Try again")
    for index, (ending, fault, message) in enumerate(cases):
        host.faults = {ending: fault}
        # A damaged file stays in the browser's cache; trying again must not reuse it.
        host.headers["Cache-Control"] = "max-age=600" if isinstance(fault, bytes) else "no-store"
        try_again.click() if index else page.goto(address(host))
        expect(page.get_by_text(message).first).to_be_visible()
        expect(page.locator("html")).to_have_attribute("data-engine", "failed")
    assert_accessible(page)

    host.faults = {}
    try_again.click()
    wait_until_ready(page)


@pytest.mark.parametrize("width", [320, 360, 577, 768, 1025, 1217, 1280])
def test_the_header_holds_every_tab_and_the_manual_without_overlap(app, width):
    app.set_viewport_size({"width": width, "height": 800})
    parts = app.locator(".masthead :is(h1, [role=tab], a, [role=status])").all()
    boxes = [part.bounding_box() for part in parts]
    assert all(
        part.evaluate("(part) => part.scrollWidth <= part.clientWidth + 1") for part in parts
    )
    assert all(box["x"] >= 0 and box["x"] + box["width"] <= width for box in boxes)
    for first, second in combinations(boxes, 2):
        assert any(
            one[start] + one[size] <= other[start] + 1
            for one, other in ((first, second), (second, first))
            for start, size in (("x", "width"), ("y", "height"))
        ), (first, second)
