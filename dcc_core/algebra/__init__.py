"""Exact arithmetic: GF(q), its polynomials and rational functions, derivations, operators."""
