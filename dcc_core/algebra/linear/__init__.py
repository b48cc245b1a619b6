"""Linear algebra over GF(q) and GF(q)[z], with a file for each method of elimination."""
