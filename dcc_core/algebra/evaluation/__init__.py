"""Polynomials at a point or modulo a divisor, where a search or a check costs far less."""
