"""The parser for typed elements, operators and words."""
