"""The command line of build.py."""

import argparse
import sys
import webbrowser
from pathlib import Path
from threading import Thread

from tools.checks import run_checks
from tools.server import listen
from tools.site import build_site
from tools.workspace import ROOT, BuildError, say


def main(argv: list[str] | None = None) -> int:
    """Run the command that the arguments name, and return the exit status."""
    arguments = _parser().parse_args(argv)
    try:
        if arguments.command == "test":
            return 0 if run_checks(quick=arguments.quick) else 1
        build_site(arguments.output)
        say(f"The site is in {arguments.output}")
        if arguments.command == "serve":
            _serve(arguments.output, arguments.port, open_browser=not arguments.no_browser)
    except (BuildError, OSError) as error:
        print(f"build.py: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="build.py", description="Build, serve or test.")
    commands = parser.add_subparsers(dest="command", required=True)
    serve = commands.add_parser("serve", help="build the site and open it in a browser")
    site = commands.add_parser("site", help="write the self-contained site")
    test = commands.add_parser("test", help="run every check and test")
    test.add_argument(
        "--quick", action="store_true", help="only the static checks and the library's quick tests"
    )
    for command in (serve, site):
        command.add_argument(
            "--output", type=Path, default=ROOT / "dist", help="the site's folder (default: dist)"
        )
    serve.add_argument("--port", type=int, help="default: 8000, or any free port if that is taken")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")
    return parser


def _serve(site: Path, port: int | None, *, open_browser: bool) -> None:
    with listen(site, port) as server:
        url = f"http://127.0.0.1:{server.server_port}/"
        say(f"Serving {url} (Ctrl+C stops)")
        if open_browser:
            # A text-mode browser would block until it is closed, so it gets its own thread.
            Thread(target=webbrowser.open, args=(url,), daemon=True).start()
        server.serve_forever()
