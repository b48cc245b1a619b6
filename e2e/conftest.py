"""The built site, served under a sub-path, and pages that must stay free of errors.

A test that provokes errors names them: @pytest.mark.allow_errors("404").
"""

import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from e2e.browser import launch_chromium
from e2e.checks import Watch, evaluate_in_time, wait_until_ready
from e2e.host import Host
from tools.environment import install_npm_packages
from tools.site import build_site

SUB_PATH = "/some/sub-path/"
DESKTOP = {"width": 1280, "height": 900}
CONTEXT = {"viewport": DESKTOP, "permissions": ["clipboard-read", "clipboard-write"]}

expect.set_options(timeout=30_000)


def pytest_configure(config):
    config.addinivalue_line("markers", "allow_errors(*texts): errors that the test provokes")


def allowed_errors(request):
    """Return the texts that the test's `allow_errors` marks name."""
    return tuple(text for mark in request.node.iter_markers("allow_errors") for text in mark.args)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The site in DCC_SITE, or else one built for this run."""
    install_npm_packages(development=True)
    if built := os.environ.get("DCC_SITE"):
        return Path(built).resolve()
    folder = tmp_path_factory.mktemp("site")
    build_site(folder)
    return folder


@pytest.fixture(scope="session")
def shared_host(site):
    with Host({SUB_PATH: site}) as host:
        yield host


@pytest.fixture(scope="session")
def site_url(shared_host):
    return shared_host.origin + SUB_PATH


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        yield browser
        browser.close()


@pytest.fixture
def new_host():
    """new_host({sub_path: folder}): a server of the test's own."""
    with ExitStack() as hosts:
        yield lambda sites: hosts.enter_context(Host(sites))


@pytest.fixture
def new_context(browser, request, new_host):
    """new_context(origin, **options): a browser profile of its own, watched for errors.

    It depends on new_host so that it closes before the servers do.
    """
    opened = []

    def new_context(origin, **options):
        context = browser.new_context(**CONTEXT | options)
        opened.append((context, Watch(context, origin)))
        return context

    yield new_context
    for context, _ in opened:
        context.close()
    for _, watch in opened:
        watch.assert_clean(allowed_errors(request))


@pytest.fixture
def open_page(new_context, shared_host, site_url):
    """open_page(fragment, ready=True, **context_options): a first visit, which starts Python."""

    def open_page(fragment="", ready=True, **options):
        page = new_context(shared_host.origin, **options).new_page()
        page.goto(site_url + fragment)
        if ready:
            wait_until_ready(page)
        return page

    return open_page


@pytest.fixture(scope="session")
def started_page(browser, shared_host, site_url):
    context = browser.new_context(**CONTEXT)
    watch = Watch(context, shared_host.origin)
    page = context.new_page()
    page.goto(site_url)
    return page, watch


@pytest.fixture
def app(started_page, request):
    """A page that tests share, to spare a start of Python each. Its URL and folds are reset."""
    page, watch = started_page
    page.set_viewport_size(DESKTOP)
    page.emulate_media(color_scheme="light")
    evaluate_in_time(
        page,
        """async () => {
            if (location.hash) {
                const changed = new Promise((resolve) => {
                    addEventListener("hashchange", resolve, { once: true });
                });
                location.hash = "";
                await changed;
            }
            for (const fold of document.querySelectorAll("details[open]")) fold.open = false;
            scrollTo(0, 0);
        }""",
    )
    wait_until_ready(page)
    yield page
    watch.assert_clean(allowed_errors(request))
