"""Decoding of classical Reed-Solomon codes, whose locators lie in a finite field.

`one_word` decodes up to half the distance. `polynomial_words` does so for symbols that are
polynomials, and `interleaved` goes further for many words that are wrong in the same positions.
"""
