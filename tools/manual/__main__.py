"""Reads {path in the project: text} as JSON, and prints the manual's pages and search index."""

import json
import sys

from tools.manual.pages import REFERENCE, typeset
from tools.manual.reference import with_definitions
from tools.workspace import ROOT

sources = json.load(sys.stdin)
sources[REFERENCE] = with_definitions(sources[REFERENCE], ROOT)
print(json.dumps(typeset(sources)._asdict()))
