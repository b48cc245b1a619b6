"""The byte kernel: polynomials over GF(q) as `bytes`, with their products, division and gcd."""
