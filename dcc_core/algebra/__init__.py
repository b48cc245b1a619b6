"""Exact arithmetic: GF(q), its polynomials and rational functions, twists and operators."""
