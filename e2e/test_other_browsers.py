"""The paper's decodings, the other tabs and offline use, in Firefox and in WebKit."""

import base64
import io
import warnings
from zipfile import ZipFile

import pytest

from dcc_core.storage import join_bytes
from e2e.engine import RECORD_STARTS
from e2e.host import Host
from e2e.other_browsers import BROWSERS
from tests.storage.damage import noise
from tests.support import vectors
from tools.programs import all_are_required

PAPER = dict(
    zip(["Two errors", "Dependent errors", "Another derivation"], vectors("paper"), strict=True)
)
ENTER = "\ue007"

# The drivers have no common way to receive a download, so the link's own click is replaced.
KEEP_DOWNLOADS = """(() => {
    const create = URL.createObjectURL;
    URL.createObjectURL = (blob) => create((window.offered = blob));
    HTMLAnchorElement.prototype.click = () => {
        const reader = new FileReader();
        reader.onload = () => (window.saved = reader.result.split(",")[1]);
        reader.readAsDataURL(offered);
    };
})()"""


@pytest.fixture(scope="module", params=BROWSERS)
def visit(request, site, tmp_path_factory):
    start, programs = BROWSERS[request.param]
    for program in programs:
        if not program.find():
            (pytest.fail if all_are_required() else pytest.skip)(program.advice)
    with Host({"/dcc/": site}) as host, start(tmp_path_factory.mktemp(request.param)) as tab:
        # Without this, the browser's own cache could pass for offline support.
        host.headers["Cache-Control"] = "no-store"
        tab.open(f"{host.origin}/dcc/")
        yield tab, host


@pytest.fixture
def tab(visit):
    tab, _ = visit
    tab.find("html[data-engine=ready]")
    yield tab
    assert tab.evaluate("errors.splice(0)") == []


def replay(tab, title):
    paper = PAPER[title]
    tab.click("#tab-workbench")
    tab.click("button", title)
    for algorithm, succeeds in (("pgz", paper["algorithm1_succeeds"]), ("pgz-full", True)):
        tab.click(f"#panel-workbench label:has(input[value={algorithm}])")
        tab.find(
            f"[data-phase=current] #verdict[data-outcome={'corrected' if succeeds else 'refused'}]"
        )
    for name in ("message", "error"):
        assert tab.each(f'[data-value="decoded.{name}"] [role=img]', "aria-label") == paper[name]
    repaired = tab.each("#decoded .node[data-state=repaired]", "data-node")
    assert repaired == [str(j) for j, error in enumerate(paper["error"]) if error != "0"]


def choose_file(tab, index, path):
    tab.find("#panel-storage .storage-drop")
    picker = tab.evaluate(f"document.querySelectorAll('#panel-storage [type=file]')[{index}]")
    tab.evaluate("arguments[0].hidden = false", picker)
    picker.send_keys(str(path))


def save(tab, selector, text):
    tab.evaluate(KEEP_DOWNLOADS)
    tab.evaluate("window.saved = null")
    tab.click(selector, text)
    return base64.b64decode(tab.wait_for("window.saved"))


@pytest.mark.parametrize("title", PAPER)
def test_a_decoding_of_the_paper(tab, title):
    replay(tab, title)


def test_a_file_is_split_damaged_saved_and_joined_again(tab, tmp_path):
    content = noise(40_000)
    (tmp_path / "notes.bin").write_bytes(content)
    tab.click("#tab-storage")
    choose_file(tab, 0, tmp_path / "notes.bin")
    tab.find(".storage-result[aria-busy=false]", "notes.bin")
    for tool, node in (("Corrupt it", 3), ("Lose it", 1)):
        tab.click("#panel-storage label", tool)
        tab.click(f'#panel-storage button[aria-label^="Node {node} "]')
    tab.find(".storage-result[aria-busy=false]", "Missing: node 1")

    archive = save(tab, "#panel-storage button", "Save all shards")
    with ZipFile(io.BytesIO(archive)) as shards:
        joined, report = join_bytes([shards.read(name) for name in shards.namelist()])
    assert (joined, list(report.faulty), list(report.missing)) == (content, [3], [1])

    (tmp_path / "shards.zip").write_bytes(archive)
    choose_file(tab, 1, tmp_path / "shards.zip")
    joiner = '[aria-label="Join shards"]'
    # Python was once seen to crash here in WebKit, for a cause not yet known. The page must then
    # recover at the first attempt.
    shown = "document.querySelector(arguments[0]).innerText.match(/Save notes|stopped unex/)?.[0]"
    if tab.wait_for(shown, joiner) == "stopped unex":
        warnings.warn("Python crashed while it joined the shards", stacklevel=1)
        tab.click(f"{joiner} button", "Start again")
    assert save(tab, f"{joiner} button", "Save notes.bin") == content


def test_the_encoder_of_the_first_example_is_drawn(tab):
    replay(tab, "Two errors")
    tab.click("#tab-encoder")
    tab.find("#panel-encoder svg [data-register]")
    tab.find("#panel-encoder dd", "73")


def test_a_stream_is_repaired(tab):
    replay(tab, "Two errors")
    tab.click("#tab-stream")
    tab.find('.stream-text[data-way="code"]', "Storm warning for the northern coast.")
    tab.click(".stream-nodes button", "5 up")
    tab.click("#panel-stream button", "Play")
    tab.find('.stream-tick [data-cell="filled"]')
    tab.click("#panel-stream button", "Pause")
    tab.find('.stream-counters [data-way="code"]', "(100%)")
    tab.find('.stream-text[data-way="none"] mark')


def test_the_console_typesets_and_stops(tab):
    replay(tab, "Two errors")
    tab.click("#tab-console")
    tab.find(".console textarea").send_keys("while True: pass" + ENTER)
    tab.find(".console[data-state=running]")
    tab.click(".console button", "Stop")
    tab.find(".console textarea").send_keys("result.message" + ENTER)
    tab.find('.console [role=img][aria-label="(1, z, 0, 0, z^4)"] .katex')


def test_python_resumes_from_a_snapshot(tab):
    look = "caches.match(new URL('snapshot', location.href)).then((it) => (window.kept = !!it))"
    tab.wait_for(f"({look}, window.kept)")
    tab.click("#tab-workbench")  # or the reload could start the console before it is watched
    tab.reload()
    tab.evaluate(f"(() => {RECORD_STARTS})()")
    replay(tab, "Dependent errors")
    tab.click("#tab-console")
    tab.find(".console textarea").send_keys("from fractions import *; Fraction(2, 4)" + ENTER)
    tab.find(".console [data-piece=value]", "Fraction(1, 2)")
    assert tab.evaluate("starts") == [["resuming", "ready"]]


def test_a_reload_without_the_network(tab, visit):
    _, host = visit
    tab.wait_for("navigator.serviceWorker.controller !== null")
    host.is_down = True
    try:
        tab.reload()
        tab.find("html[data-engine=ready]")
        replay(tab, "Another derivation")
        tab.open(f"{host.origin}/dcc/manual/hosting.html")
        tab.find("h1", "Hosting")
        assert (
            tab.evaluate("getComputedStyle(document.querySelector('nav')).gridRowStart")
            == "contents"
        )
    finally:
        host.is_down = False
        tab.open(f"{host.origin}/dcc/")
