"""Checks that apply to any state of the page, and waits that have a deadline."""

from collections.abc import Callable
from time import monotonic
from typing import Any

from playwright.sync_api import BrowserContext, ConsoleMessage, Page, Request, expect

from tools.workspace import NODE_MODULES

PATIENCE_SECONDS = 120
"""The deadline for whatever may include a start of Python on a busy machine."""


class Watch:
    """Collects console errors, uncaught exceptions and requests to another origin."""

    def __init__(self, context: BrowserContext, origin: str) -> None:
        self.problems: list[str] = []
        self._own = (f"{origin}/", f"blob:{origin}/", "data:")
        context.on("console", self._on_console)
        context.on("weberror", lambda event: self.problems.append(f"uncaught: {event.error}"))
        context.on("request", self._on_request)

    def _on_console(self, message: ConsoleMessage) -> None:
        if message.type == "error":
            self.problems.append(f"console: {message.text} ({message.location['url']})")

    def _on_request(self, request: Request) -> None:
        if not request.url.startswith(self._own):
            self.problems.append(f"another origin: {request.url}")

    def assert_clean(self, allowed: tuple[str, ...] = ()) -> None:
        problems = [p for p in self.problems if not any(text in p for text in allowed)]
        self.problems.clear()
        assert not problems, "\n".join(problems)


def wait_until(page: Page, condition: Callable[[], object], what: str) -> None:
    """Poll a condition that Playwright's own assertions cannot express."""
    deadline = monotonic() + PATIENCE_SECONDS
    while not condition():
        assert monotonic() < deadline, f"not within {PATIENCE_SECONDS} s: {what}"
        page.wait_for_timeout(100)


def evaluate_in_time(page: Page, function: str, argument: object = None) -> Any:
    """Like `page.evaluate`, which would wait for ever on a promise that never settles."""
    return page.evaluate(
        f"""(argument) => new Promise((resolve, reject) => {{
            const late = () => reject(new Error("no answer within {PATIENCE_SECONDS} s"));
            const timer = setTimeout(late, {1000 * PATIENCE_SECONDS});
            Promise.resolve(({function})(argument))
                .then(resolve, reject)
                .finally(() => clearTimeout(timer));
        }})""",
        argument,
    )


def wait_until_ready(page: Page) -> None:
    """Wait until Python runs in the page."""
    html = page.locator("html")
    expect(html).to_have_attribute("data-engine", "ready", timeout=1000 * PATIENCE_SECONDS)


def assert_accessible(page: Page) -> None:
    """axe-core finds no violation in what the page shows now."""
    if not page.evaluate("'axe' in window"):
        page.evaluate((NODE_MODULES / "axe-core/axe.min.js").read_text(encoding="utf-8"))
    violations = evaluate_in_time(
        page, "() => axe.run({preload: false}).then((all) => all.violations)"
    )
    found = [
        f"{violation['id']} at {node['target']}: {node['failureSummary']}"
        for violation in violations
        for node in violation["nodes"]
    ]
    assert not found, "\n".join(found)


def assert_no_sideways_scroll(page: Page) -> None:
    width, visible = page.evaluate(
        "[document.documentElement.scrollWidth, document.documentElement.clientWidth]"
    )
    assert width <= visible, f"the page is {width} px wide in a window of {visible} px"
