"""The sizes past which input is refused."""

MAX_CHARACTERISTIC = 257
MAX_FIELD_ORDER = 65_536
MAX_DEGREE = 100_000
MAX_TEXT_LENGTH = 2 * 1024 * 1024
MAX_NESTING = 100
MAX_SUPPORTS = 20_000
MAX_DECODING_SUPPORTS = 200_000  # sets of positions tried to decode a code that is not Reed-Solomon
MAX_LENGTH = 257
MAX_ORBIT_DEGREE = 2_000  # a skew code's α: its degree times the order of σ
MAX_NEAREST_SUPPORTS = 200_000  # above 2^17, so no code of length 17 reaches it
MAX_MEMORY = 10_000  # the degree of a row of a ConvolutionalCode's matrix
MAX_MINIMAL_DUAL_SIZE = 100_000  # bytes of coefficients in a check matrix that `dual` minimises
MAX_DEPTH = 1_000  # of column distances
MAX_ENCODER_SIZE = 20_000  # bytes of coefficients in a matrix whose distances are asked for

# Seconds that a server may take over one request before its place counts as missing.
PLACE_TIMEOUT = 30.0

MAX_BASIS_SIZE = 1_000_000  # coefficients of a polynomial generator matrix found by elimination
MAX_LOCATOR_SIZE = 250_000  # coefficients of an exact ρ of degree 8 or more

# The budget of a decoder in time on the page, where a hopeless search holds the picture up for
# about a second. Links pin it, since it decides which ticks are given up.
PAGE_STEPS = 20_000

MAX_TRELLIS_STATES = 1 << 17  # for Viterbi's algorithm
MAX_TRELLIS_WORK = 1 << 27  # scalars on the branches of one tick of that trellis
