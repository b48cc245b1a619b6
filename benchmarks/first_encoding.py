"""Time the first `generator` encoding of large codes, beside an earlier commit and the forecast.

Run `python -m benchmarks.first_encoding` in a clone. It takes about two minutes, most of them for
the earlier commit. Each timing is the CPU time of a new process, from the constructor on.
"""

import argparse
import io
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import dcc_core
from dcc_core.codes.encoding_time import Forecast

ROOT = Path(__file__).parents[1]
RELEASE = "7c6d60c"
CODES: list[tuple[str, dict[str, Any]]] = [
    ("DifferentialRSCode", {"q": 101, "d": 11, "delta": "z^3+z+1"}),
    ("SkewRSCode", {"q": 256, "d": 65, "n": 257}),
]
_PROGRAM = """
import hashlib, time, dcc_core
start = time.process_time()
code = dcc_core.{name}(**{arguments!r})
codeword = code.encode(dcc_core.random_message(code), {encoder!r})
print(time.process_time() - start, hashlib.sha256(str(codeword).encode()).hexdigest())
"""


def timed(folder: Path, name: str, arguments: dict[str, Any], encoder: str) -> tuple[float, str]:
    """Return the seconds that the package in `folder` takes, and a digest of its codeword."""
    program = _PROGRAM.format(name=name, arguments=arguments, encoder=encoder)
    seconds, digest = subprocess.check_output([sys.executable, "-c", program], cwd=folder).split()
    return float(seconds), digest.decode()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default=RELEASE, help="the earlier commit")
    command = ["git", "archive", "--format=zip", parser.parse_args().against, "dcc_core"]
    archive = zipfile.ZipFile(io.BytesIO(subprocess.check_output(command, cwd=ROOT)))
    print("| Code | Earlier, s | Now, s | Ratio | Forecast, s | `systematic`, s |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as earlier:
        archive.extractall(earlier)
        for name, arguments in CODES:
            before, expected = timed(Path(earlier), name, arguments, "generator")
            now, found = timed(ROOT, name, arguments, "generator")
            if found != expected:
                sys.exit(f"the two commits give different codewords for {name}({arguments})")
            code = getattr(dcc_core, name)(**arguments)
            forecast = Forecast(code).seconds("generator")
            systematic = timed(ROOT, name, arguments, "systematic")[0]
            figures = f"{before:.1f} | {now:.1f} | {before / now:.1f}× | {forecast:.1f}"
            print(f"| `{code!r}` | {figures} | {systematic:.2f} |", flush=True)


if __name__ == "__main__":
    main()
