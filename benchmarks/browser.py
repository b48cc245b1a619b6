"""Times the page against a bare Pyodide, and Pyodide against CPython. Prints Markdown tables.

Run from the project's folder, with requirements/test.txt installed: python -m benchmarks.browser
With --against FOLDER, it compares only the start, with that of another built site.
"""

import argparse
import gzip
import platform
import runpy
import shutil
import sys
import tempfile
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, BrowserContext, Page, sync_playwright

from e2e.browser import launch_chromium
from e2e.engine import wait_for_snapshot, with_engine
from e2e.host import Host
from tools.site import build_site
from tools.workspace import NODE_MODULES

LARGE_CODES = ((101, 21), (257, 33))
EDITS = 20
# Chromium works on a new tab's own interface for a while, which would be timed with the page.
SETTLING_MS = 700
PEERS = {"bare": "Bare Pyodide", "other": "The other site"}
WORKLOAD = Path(__file__).with_name("browser_workload.py")

BARE_PAGE = """<!doctype html><link rel="icon" href="data:,"><script>
const worker = new Worker("worker.js", { type: "module" });
worker.onmessage = () => (document.documentElement.dataset.engine = "ready");
</script>"""
BARE_WORKER = """import { loadPyodide } from "./pyodide.mjs";
self.pyodide = await loadPyodide();
postMessage(pyodide.runPython("1 + 1"));"""

# Runs before the page's own scripts, and notes when each milestone is first reached.
MILESTONES = """
const reached = (selector) => new Promise((resolve) => {
  const observer = new MutationObserver(() => {
    if (!document.querySelector(selector)) return;
    observer.disconnect();
    resolve(performance.now());
  });
  observer.observe(document, { subtree: true, childList: true, attributes: true });
});
const painted = (selector) => reached(selector).then(() => new Promise((resolve) => {
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
}));
const [VERDICT, ALL] = ["#verdict[aria-busy=false]:not(:empty)", "[data-phase=current]"];
window.example = painted(VERDICT);
window.ready = reached("[data-engine=ready]");
window.live = reached(ALL);
window.timed = async (action) => {
  const start = performance.now();
  const ends = [painted(VERDICT), painted(ALL)];
  action();
  if (document.querySelector(VERDICT)) throw new Error("The old result is still called current.");
  return (await Promise.all(ends)).map((end) => end - start);
};"""
EDIT = """(field, text) => timed(() => {
  field.value = text;
  field.dispatchEvent(new Event("input", { bubbles: true }));
})"""
RESTART = """(engine) => new Promise((resolve) => {
  const start = performance.now();
  engine.restart();
  engine.subscribe(({ state }) => state === "ready" && resolve(performance.now() - start));
})"""
INSTALL = """async ([wheel, source]) => {
  pyodide.unpackArchive(await (await fetch(wheel)).arrayBuffer(), "wheel", { extractDir: "/dcc" });
  pyodide.pyimport("site").addsitedir("/dcc");
  pyodide.runPython(source);
}"""
ROUND_TRIP = "(numbers) => pyodide.globals.get('round_trip')(...numbers).toJs()"


def visit(profile: Browser | BrowserContext, url: str) -> Page:
    """Open the address in a new tab. A browser, unlike a context, gives it empty caches."""
    page = profile.new_page()
    page.set_viewport_size({"width": 1280, "height": 900})
    page.add_init_script(MILESTONES)
    page.wait_for_timeout(SETTLING_MS)
    page.goto(url)
    return page


def print_table(*rows: tuple[str, ...]) -> None:
    for row in (rows[0], ("---",) * len(rows[0]), *rows[1:]):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def megabytes_requested(host: Host) -> float:
    """What a host that compresses would have sent for the requests so far."""
    total = 0
    for request in set(host.requests):
        _, name, path = request.split("/", 2)
        total += len(gzip.compress((host.sites[f"/{name}/"] / (path or "index.html")).read_bytes()))
    return total / 1e6


def start_up(browser: Browser, host: Host, runs: int, peer: str) -> None:
    """First visits in turn, so that a change in the machine's load falls on both alike."""
    times: dict[str, list[list[float]]] = {"site": [], peer: []}
    for run in range(runs):
        for name in sorted(times, reverse=run % 2 == 1):
            with visit(browser, f"{host.origin}/{name}/") as page:
                milestones = "ready, ready, ready" if name == "bare" else "example, ready, live"
                times[name].append(page.evaluate(f"Promise.all([{milestones}])"))
    names = ("Worked example on screen", "Python ready", "Every result live")
    columns = (zip(*each, strict=True) for each in times.values())
    print_table(
        ("First visit: median (range)", "This page", PEERS[peer], "Ratio"),
        *(
            (name, spread(ours), spread(theirs), f"{median(ours) / median(theirs):.2f}")
            for name, ours, theirs in zip(names, *columns, strict=True)
        ),
        download_row(browser, host, peer),
    )


def return_visits(browser: Browser, host: Host, runs: int) -> None:
    """Print the times of later starts, with every file of both pages in the browser's caches."""
    times: dict[str, list[float]] = {"bare": [], "ready": [], "live": [], "restart": []}
    host.headers["Cache-Control"] = "max-age=600"
    with browser.new_context() as profile:
        with visit(profile, f"{host.origin}/site/") as page:
            page.evaluate("live.then(() => navigator.serviceWorker.ready).then(() => {})")
            wait_for_snapshot(page)
        with visit(profile, f"{host.origin}/bare/") as page:
            page.evaluate("ready")
        for _ in range(runs):
            with visit(profile, f"{host.origin}/bare/") as page:
                times["bare"].append(page.evaluate("ready"))
            with visit(profile, f"{host.origin}/site/") as page:
                times["ready"].append(page.evaluate("ready"))
                times["live"].append(page.evaluate("live"))
                page.wait_for_timeout(SETTLING_MS)
                times["restart"].append(with_engine(page, RESTART))
    host.headers.clear()
    names = {"ready": "Python ready", "live": "Every result live", "restart": "A restart"}
    bare = times["bare"]
    print_table(
        ("Return visit: median (range)", "This page", PEERS["bare"], "Ratio"),
        *(
            (name, spread(times[key]), spread(bare), f"{median(times[key]) / median(bare):.2f}")
            for key, name in names.items()
        ),
    )


def spread(times: Sequence[float]) -> str:
    return f"{median(times):.0f} ms ({min(times):.0f} to {max(times):.0f})"


def download_row(browser: Browser, host: Host, peer: str) -> tuple[str, ...]:
    sizes = []
    for name in ("site", peer):
        host.requests.clear()
        with browser.new_page(service_workers="block") as page:
            page.goto(f"{host.origin}/{name}/")
            page.wait_for_selector("[data-engine=ready]", state="attached")
        sizes.append(megabytes_requested(host))
    ours, theirs = sizes
    return "Download, with gzip", f"{ours:.2f} MB", f"{theirs:.2f} MB", f"{ours / theirs:.2f}"


def edits(browser: Browser, host: Host) -> None:
    rows = []
    with visit(browser, f"{host.origin}/site/") as page:
        page.evaluate("live.then(() => navigator.serviceWorker.ready).then(() => {})")
        for example, rest in (
            ("Two errors", "z, 0, 0, z^4"),
            ("Dependent errors", "z, 0, 0, z^4"),
            ("Another derivation", "0, 0"),
        ):
            page.get_by_role("button", name=example, exact=True).click()
            page.wait_for_selector("[data-phase=current]")
            # No message repeats, so no answer comes from a cache.
            messages = (f"(z^{1 + i // 4} + {1 + i % 4}, {rest})" for i in range(EDITS))
            times = [page.locator("[name=message]").evaluate(EDIT, text) for text in messages]
            columns = zip(*times, strict=True)
            rows.append((example, *(f"{median(c):.0f} ms ({max(c):.0f})" for c in columns)))
        large = page.get_by_role("button", name="Large code", exact=True)
        times = large.evaluate("(button) => timed(() => button.click())")
        rows.append(("Opening “Large code” (p = 101), once", *(f"{t:.0f} ms" for t in times)))
    print_table(("Edit: median (slowest)", "Decoded result drawn", "Everything drawn"), *rows)


def large_codes(browser: Browser, host: Host) -> None:
    site = host.sites["/site/"]
    (wheel,) = site.rglob("dcc_core-*.whl")
    source = WORKLOAD.read_text(encoding="utf-8")
    round_trip = runpy.run_path(str(WORKLOAD))["round_trip"]
    rows = []
    with visit(browser, f"{host.origin}/bare/") as page:
        page.evaluate("ready")
        (worker,) = page.workers
        worker.evaluate(INSTALL, [f"/site/{wheel.relative_to(site).as_posix()}", source])
        for p, d in LARGE_CODES:
            ours = [worker.evaluate(ROUND_TRIP, [p, d, seed]) for seed in range(3)]
            native = median(sum(round_trip(p, d, seed)) for seed in range(3))
            total = median(map(sum, ours))
            seconds = [*map(median, zip(*ours, strict=True)), total, native]
            cells = (f"{value:.3f} s" for value in seconds)
            rows.append((f"p = {p}, d = {d}", *cells, f"{total / native:.1f}"))
    print_table(("Code", "Build", "Encode", "Decode", "Pyodide", "CPython", "Ratio"), *rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7, help="visits to each page")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another built site")
    arguments = parser.parse_args()
    if arguments.against and not (arguments.against / "index.html").is_file():
        parser.error(f"{arguments.against} is not a built site")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        site, bare = Path(scratch, "site"), Path(scratch, "bare")
        with redirect_stdout(sys.stderr):
            build_site(site)
        shutil.copytree(NODE_MODULES / "pyodide", bare)
        (bare / "index.html").write_text(BARE_PAGE)
        (bare / "worker.js").write_text(BARE_WORKER)
        sites = {"/site/": site, "/bare/": bare, "/other/": arguments.against or bare}
        with Host(sites) as host, launch_chromium(playwright) as browser:
            print(f"Chromium {browser.version}, CPython {platform.python_version()}\n")
            start_up(browser, host, arguments.runs, "other" if arguments.against else "bare")
            if not arguments.against:
                return_visits(browser, host, arguments.runs)
                edits(browser, host)
                large_codes(browser, host)


if __name__ == "__main__":
    main()
