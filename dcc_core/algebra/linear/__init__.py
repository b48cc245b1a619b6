"""Linear algebra over GF(q)[z], with a file for each method. `scalars.py` has that over GF(q)."""
