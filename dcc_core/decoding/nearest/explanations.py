"""The titles, formulas and explanations of the steps in the nearest decoder's trace."""

from dcc_core.decoding.steps import Description

DESCRIPTIONS = {
    "half": Description(
        "Within half the distance",
        r"\tau",
        r"\tau = \lfloor (d - 1 - f)/2 \rfloor \quad (f \text{ erasures})",
        "An error on at most this many positions has no rival, so nothing is searched. "
        "Algorithm 2 shows how it is found.",
    ),
    "exponents": Description(
        "Exponents of the points",
        "a",
        r"h_j = c_j z^{a_j} \text{ times a common factor}, \quad a_j \bmod p",
        "The points are powers of z, so each position can be named by a number, its exponent.",
    ),
    "words": Description(
        "A word for each power of z",
        "T",
        r"T_{i,t} = \sum_j a_j^i\, [z^t]\, (D y_j c_j z^{a_j}), "
        r"\quad D \text{ clears denominators}",
        "Each power of z gives a classical Reed-Solomon word, and all are wrong in the same "
        "positions. A column holds one word's syndromes, with any erasures cancelled; columns "
        "that depend on these are left out.",
    ),
    "words_rank": Description(
        "Independent words",
        r"\mu",
        r"\mu = \operatorname{rank} T",
        "There are at least this many errors, and each independent word adds equations on where.",
    ),
    "ruled_out": Description(
        "Too few positions",
        "w",
        r"y \notin C + \{e : e_j = 0 \text{ outside } E \text{ and the erasures}\}"
        r" \quad (|E| \le w)",
        "No set of this many positions accounts for the syndromes, so every codeword is further "
        "away. Sets are tried by growing size, and the first that works holds the nearest.",
    ),
    "sets": Description(
        "Sets of the next size",
        r"\#\{E\}",
        r"\sum_{j \in E} e_j\, $theta^i(h_j) = \sum_j y_j\, $theta^i(h_j) \quad (i < d - 1)",
        "Each of these sets, with the erased positions, gives more equations than unknowns, and "
        "works if they have a solution. All are tried, since a second would be a tie.",
    ),
    "shared_locators": Description(
        "Locators that every word shares",
        r"\Lambda",
        r"\sum_k \Lambda_{l,k}\, T_{i+k,t} = 0 \text{ for all } i, t",
        "A row is a polynomial of the next degree, lowest power first. The one whose roots are the "
        "exponents of the wrong positions is a combination of these rows.",
    ),
    "locator_values": Description(
        "Their values at every position",
        r"\Lambda(a)",
        r"\Lambda(a)_{l,j} = \sum_k \Lambda_{l,k}\, a_j^k",
        "The errors are the zeros of a row, or of a combination of rows, that has as many zeros "
        "as its degree.",
    ),
    "tie": Description(
        "One set that works",
        "E_1",
        r"y - e_1 \in C, \quad e_1 \text{ on } E_1",
        "Changing these positions gives a codeword, and changing fewer does not.",
    ),
    "rival": Description(
        "Another of the same size",
        "E_2",
        r"y - e_2 \in C, \quad e_2 \text{ on } E_2, \quad |E_2| = |E_1|",
        "These give another codeword just as near, so to choose either would be a guess.",
    ),
    "codeword": Description(
        "Codeword",
        "c",
        "c = y - e",
        "Every other codeword differs from the received word in more positions.",
    ),
}
