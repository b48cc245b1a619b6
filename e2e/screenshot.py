"""Takes pictures of a built site: `python -m e2e.screenshot SITE PREFIX [ADDRESS]`."""

import argparse
from pathlib import Path

from playwright.sync_api import sync_playwright

from e2e.browser import launch_chromium
from e2e.checks import Watch, wait_until_ready
from e2e.host import Host

VIEWS = {
    "desktop-light": (1280, "light"),
    "desktop-dark": (1280, "dark"),
    "phone-light": (360, "light"),
    "phone-dark": (360, "dark"),
}


def parse_arguments():
    parser = argparse.ArgumentParser(description="Write PREFIX-<view>.png for each view.")
    parser.add_argument("site", type=Path, help="a folder that `build.py site` wrote")
    parser.add_argument("prefix", help="how the pictures' paths begin")
    parser.add_argument("address", nargs="?", default="", help="such as '#v=2&tab=storage&end'")
    parser.add_argument("--views", nargs="+", choices=VIEWS, default=list(VIEWS))
    parser.add_argument("--press", action="append", default=[], help="a button to press first")
    parser.add_argument("--wait", type=float, default=1, help="seconds to let the page work")
    parser.add_argument("--height", type=int, help="in pixels (default: the whole page)")
    return parser.parse_args()


def main():
    arguments = parse_arguments()
    with Host({"/": arguments.site}) as host, sync_playwright() as playwright:
        context = launch_chromium(playwright).new_context(service_workers="block")
        watch = Watch(context, host.origin)
        page = context.new_page()
        page.goto(f"{host.origin}/{arguments.address}")
        if not arguments.address.startswith("manual"):
            wait_until_ready(page)
        for name in arguments.press:
            page.get_by_role("button", name=name, exact=True).click()
        page.wait_for_timeout(1000 * arguments.wait)
        for view in arguments.views:
            width, scheme = VIEWS[view]
            page.set_viewport_size({"width": width, "height": arguments.height or 900})
            page.emulate_media(color_scheme=scheme)
            page.wait_for_timeout(300)  # Colours fade, and plots are drawn again.
            page.screenshot(path=f"{arguments.prefix}-{view}.png", full_page=not arguments.height)
        watch.assert_clean()


if __name__ == "__main__":
    main()
