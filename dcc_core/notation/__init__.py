"""Reading and writing elements, words and operators as text, LaTeX and SymPy objects."""
