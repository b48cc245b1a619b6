"""The title, symbol, formula and purpose of each value in a trace.

A `$name` stands for an entry of the tables in `wording.py`, and `$alpha` for the first point.
"""

from typing import NamedTuple


class Description(NamedTuple):
    """The text of one step. `symbol` and `formula` are LaTeX, and `why` gives its purpose."""

    title: str
    symbol: str
    formula: str
    why: str


DESCRIPTIONS = {
    "syndromes": Description(
        "Syndromes",
        "s",
        r"s_i = \sum_j y_j\, N_j(L($theta^i $alpha))",
        "Every codeword gives zero here, so these values depend on the error alone.",
    ),
    "erasure_operator": Description(
        "Erasure operator",
        r"\Lambda",
        r"\Lambda(h_j) = 0 \text{ for each erased } j, \quad h_j = $theta^j $alpha",
        "The erased positions are known, so one operator can cancel them whatever they held.",
    ),
    "reduced_syndromes": Description(
        "Syndromes without the erasures",
        r"S_{\bullet,0}",
        r"S_{i,0} = \sum_j y_j\, $theta^i(\Lambda(h_j))",
        "Each erasure uses up one syndrome, and those that remain see only the unknown errors.",
    ),
    "S": Description(
        "Syndrome matrix",
        r"S^\tau",
        r"S_{i,0} = $theta^i($alpha)\, s_i, \quad S_{i,k+1} = $next_column",
        "Each new column $moves the unknown error values once more, "
        "which gives more equations on the same positions.",
    ),
    "rcef": Description(
        "Reduced column echelon form",
        r"\operatorname{rcef}(S^\tau)",
        r"\operatorname{rcef}(S^\tau) = \begin{pmatrix} I_\mu & 0 \\ "
        r"a_0 \cdots a_{\mu-1} & 0 \\ \ast & 0 \end{pmatrix}",
        "Column reduction exposes the first row that depends on the rows above it.",
    ),
    "mu": Description(
        "Rank",
        r"\mu",
        r"\mu = \operatorname{rank} S^\tau",
        "Within capacity, this counts the error values that are independent over the constants.",
    ),
    "rho": Description(
        "Candidate locator",
        r"\rho",
        r"\rho = x^\mu - \sum_{i<\mu} a_i x^i",
        "The dependence among the rows, read as an operator, divides the error locator.",
    ),
    "rho_N": Description(
        "Evaluation at every position",
        r"\rho_N",
        r"\rho_N = (\rho_0, \dots, \rho_\mu, 0, \dots, 0)\, N",
        "Each position has its own point, and within capacity a zero there marks an error.",
    ),
    "zeros": Description(
        "Zeros",
        r"\{j : (\rho_N)_j = 0\}",
        r"\#\{j : (\rho_N)_j = 0\} \overset{?}{=} \mu",
        "If there are as many zeros as the rank, they are all the errors; "
        "if there are fewer, some errors are still hidden.",
    ),
    "M_rho": Description(
        "Left multiples of the candidate",
        r"M_\rho",
        r"M_\rho = (\rho,\ x\rho,\ \dots,\ x^{$order-1-\mu}\rho)^{\mathsf T}",
        "The true locator is a left multiple of the candidate, so it is a mix of these rows.",
    ),
    "H_rho": Description(
        "Evaluated and row reduced",
        r"H_\rho",
        r"H_\rho = \operatorname{rref}(M_\rho N)",
        "A row with a single 1 clears its position; any other row ties dependent errors together.",
    ),
    "H_prime": Description(
        "Unit rows",
        "H'",
        r"H' = \text{the rows of } H_\rho \text{ with one non-zero entry}",
        "The positions that no unit row clears are the errors.",
    ),
    "B": Description(
        "Relations over the constants",
        "B",
        r"\sum_j B_{l,j}\, \rho(h_j) = 0, \quad B_{l,j} \in K, \quad h_j = $theta^j $alpha",
        "Each row is a pattern in which one error value is spread over the positions.",
    ),
    "w": Description(
        "Combined points",
        "w",
        r"w_l = \sum_j B_{l,j}\, h_j",
        "A whole pattern acts on the syndromes as a single error at this new point would.",
    ),
    "epsilon": Description(
        "Value of each pattern",
        r"\varepsilon",
        r"\sum_l \varepsilon_l\, $theta^i(w_l) = $theta^i($alpha)\, s_i",
        "The error is the sum of the patterns, each multiplied by its value.",
    ),
    "positions": Description(
        "Error positions",
        r"\{k_1, \dots, k_v\}",
        r"e_j \neq 0 \iff j \in \{k_1, \dots, k_v\} \quad (j \text{ not erased})",
        "These are the symbols to repair, along with any that are erased.",
    ),
    "locator": Description(
        "Error locator",
        r"\lambda",
        r"\lambda = [x - L($theta^{k_1} $alpha), \dots, x - L($theta^{k_v} $alpha)]_\ell",
        "Its right roots are the points of the wrong symbols.",
    ),
    "system_matrix": Description(
        "Linear system",
        "A",
        r"A_{i,l} = $theta^{i + k_l}($alpha)",
        "Once the positions are known the syndromes are linear in the values, "
        "and this matrix has independent columns, so there is one solution.",
    ),
    "system_rhs": Description(
        "Right-hand side",
        "b",
        r"b_i = $theta^i($alpha)\, s_i",
        "One syndrome is needed for each unknown, and the others check the answer.",
    ),
    "values": Description(
        "Error values",
        "u",
        r"A\, u = b",
        "These are the amounts by which the located and the erased symbols are off.",
    ),
    "error": Description(
        "Error",
        "e",
        r"\sum_j e_j\, $theta^{i+j}($alpha) = $theta^i($alpha)\, s_i \quad (i < d - 1)",
        "The error is accepted only because it accounts for every syndrome exactly.",
    ),
    "codeword": Description(
        "Codeword",
        "c",
        "c = y - e",
        "This is the only codeword within the decoder's reach of the received word.",
    ),
    "message": Description(
        "Message",
        "m",
        r"c = m\, G",
        "Undoing the encoder, whose matrix is G, gives back the message.",
    ),
}

# With erasures, the table starts from the reduced syndromes and the points are moved.
WITH_ERASURES = {
    "S": r"S_{i,k+1} = $next_column",
    "rho_N": r"(\rho_N)_j = \rho[L(\Lambda(h_j))] \quad (j \text{ not erased})",
    "H_rho": r"H_\rho = \operatorname{rref}(M_\rho N), \quad N_{i,j} = N_i(L(\Lambda(h_j)))",
    "B": r"\sum_j B_{l,j}\, \rho(\Lambda(h_j)) = 0, \quad B_{l,j} \in K",
    "epsilon": r"\sum_l \varepsilon_l\, $theta^i(\Lambda(w_l)) = S_{i,0}",
    "system_matrix": r"A_{i,l} = $theta^{i + k_l}($alpha) \quad (k_l \text{ wrong or erased})",
}
