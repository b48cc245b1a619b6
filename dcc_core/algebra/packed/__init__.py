"""The byte kernel: polynomials and rows over GF(q) as `bytes`, and the arithmetic on them.

Other code uses `Polynomial`, `ScalarVector` and `ScalarMatrix`. A contract in pyproject.toml names
the modules that may use the bytes directly.
"""
