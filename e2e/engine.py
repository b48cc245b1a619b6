"""Reaches the page's engine from a test or a benchmark."""

from typing import Any

from playwright.sync_api import Page


def with_engine(page: Page, function: str, argument: object = None) -> Any:
    """Evaluate the JavaScript `function(engine, argument)` in the page."""
    module = """document.querySelector('script[src$="engine/index.js"]').src"""
    script = f"async (argument) => ({function})((await import({module})).engine, argument)"
    return page.evaluate(script, argument)
