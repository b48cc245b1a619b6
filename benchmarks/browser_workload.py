"""The work that benchmarks/browser.py times. The same file runs on CPython and in Pyodide."""

from time import perf_counter

from dcc_core import DifferentialRSCode, corrupt, random_message


def round_trip(p: int, d: int, seed: int) -> list[float]:
    """Seconds to build a code, to encode, and to recover the message from tau errors."""
    start = perf_counter()
    code = DifferentialRSCode(q=p, d=d)
    building = perf_counter() - start

    message = random_message(code, seed=seed)
    start = perf_counter()
    codeword = code.encode(message)
    encoding = perf_counter() - start

    received = corrupt(code, codeword, "random", code.tau, seed=seed).received
    start = perf_counter()
    recovered = code.decode(received).message
    decoding = perf_counter() - start

    if recovered != message:
        raise AssertionError(f"wrong message at p = {p}, d = {d}, seed {seed}")
    return [building, encoding, decoding]
