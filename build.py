#!/usr/bin/env python3
"""Build, serve and test the project. Needs only Python 3.11 or later; installs the rest itself."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 (an older Python must reach this message)
    sys.exit("build.py needs Python 3.11 or later; this is " + sys.version.split()[0] + ".")

from tools.commands import main

if __name__ == "__main__":
    sys.exit(main())
