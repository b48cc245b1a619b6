"""Reaches the page's engine from a test or a benchmark."""

from typing import Any

from playwright.sync_api import Page

from e2e.checks import evaluate_in_time, wait_until

# After this script, `starts` lists for each new worker whether it was "resuming" and got "ready".
RECORD_STARTS = """{
    window.starts = [];
    window.Worker = class extends Worker {
        constructor(...options) {
            super(...options);
            const heard = [];
            starts.push(heard);
            this.addEventListener("message", ({ data }) => {
                if (["resuming", "ready"].includes(data.type)) heard.push(data.type);
            });
        }
    };
}"""


def with_engine(page: Page, function: str, argument: object = None) -> Any:
    """Evaluate the JavaScript `function(engine, argument)` in the page."""
    module = """document.querySelector('script[src$="engine/index.js"]').src"""
    script = f"async (argument) => ({function})((await import({module})).engine, argument)"
    return evaluate_in_time(page, script, argument)


def wait_for_snapshot(page: Page) -> None:
    """Wait until the browser holds a snapshot of Python that was made for this page."""
    has_one = """async () => {
        const version = document.querySelector("meta[name=dcc-version]").content;
        const stored = await caches.match(new URL("snapshot", location.href));
        return Boolean(stored?.headers.get("Made-For").includes(version));
    }"""
    wait_until(page, lambda: page.evaluate(has_one), "a snapshot is stored")
