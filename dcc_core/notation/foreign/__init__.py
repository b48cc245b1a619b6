"""Python values, ours or another library's, as elements, scalars and lists.

NumPy, galois, SymPy, SageMath and komm are recognised by what their values offer. None of those
libraries is imported.
"""

from dcc_core.notation.foreign.elements import is_erased, read_element, read_modulus, read_scalars
from dcc_core.notation.foreign.lists import is_list, read_list, with_rows

__all__ = [
    "is_erased",
    "is_list",
    "read_element",
    "read_list",
    "read_modulus",
    "read_scalars",
    "with_rows",
]
