"""The title, symbol and plain sentence of each value that the Workbench shows outside a trace."""

GLOSSARY = {
    "generator": (
        "Generator polynomial",
        "g",
        "Read as a polynomial in $x$, every codeword is some $m\\,g$.",
    ),
    "points": (
        "Points",
        "h",
        "One fixed function of $z$ for each node, from which its part in every check is made.",
    ),
    "elements": (
        "Elements",
        "c",
        "Each element gives one check, and the code is the words that pass them all.",
    ),
    "G": (
        "Generator matrix",
        "G",
        "Its rows $g$, $xg$, $x^2 g$ and so on are a basis of the code.",
    ),
    "given": (
        "Generator matrix",
        "G",
        "The matrix as it was read. It has a row for each input and a column for each node.",
    ),
    "H": (
        "Check matrix",
        "H",
        "Each column is one check: $y$ is a codeword exactly when $yH = 0$.",
    ),
    "N": (
        "Evaluation matrix",
        "N",
        "Multiplying by it evaluates a polynomial in $x$, as a Vandermonde matrix would.",
    ),
    "basic": (
        "Minimal basic polynomial generator matrix",
        "G(z)",
        "A basis of the code without fractions, whose encoder needs the least memory.",
    ),
    "dual": (
        "Generator matrix of the dual code",
        "G^\\perp",
        "Its rows span the words $y$ with $\\sum_j c_j y_j = 0$ for every codeword $c$.",
    ),
    "singleton": (
        "Generalised Singleton bound",
        "\\text{bound on } d_{\\mathrm{free}}",
        "No code of this length, dimension and degree has a larger free distance.",
    ),
    "forney": (
        "Forney indices",
        "\\nu",
        "For how many ticks the smallest encoder remembers each of its inputs.",
    ),
    "degree": (
        "Degree of the code",
        "\\textstyle\\sum_i \\nu_i",
        "How many memory cells the smallest encoder has.",
    ),
    "witness": (
        "A codeword of least weight",
        "w",
        "Only the zero word has fewer non-zero symbols, so their number is the distance.",
    ),
    "message": ("Message", "m", "The message as it was read."),
    "sent": ("Sent codeword", "c", "The encoded message."),
    "received": ("Received word", "y", "The received word as it was read."),
    "decoded.codeword": ("Decoded codeword", "\\hat c", "The received word less the error."),
    "decoded.message": (
        "Decoded message",
        "\\hat m",
        "The message that the encoder sends to the decoded codeword.",
    ),
    "decoded.error": (
        "Error found",
        "e",
        "By how much the decoder finds each node to be off, under the node's number.",
    ),
}
