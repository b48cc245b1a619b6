"""Differential convolutional codes over GF(q)(z), with algebraic decoders.

After Gómez-Torrecillas, Lobillo, Navarro and Sánchez-Hernández, "Peterson-Gorenstein-Zierler
algorithm for differential convolutional codes".
"""

from dcc_core.algebra.automorphism import Automorphism
from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.finite_field import FiniteField
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial, OreRing
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.quotient import OreQuotient, OreResidue
from dcc_core.algebra.rational import RationalFunction, RationalFunctionField
from dcc_core.algebra.sympy_conversion import from_sympy, to_sympy
from dcc_core.algebra.word import Word
from dcc_core.codes.alphas import Survey, rank_alphas
from dcc_core.codes.code import Code
from dcc_core.codes.differential import DifferentialCode, DifferentialRSCode
from dcc_core.codes.encoders.registry import ENCODERS
from dcc_core.codes.from_matrix import ConvolutionalCode
from dcc_core.codes.skew import SkewRSCode
from dcc_core.convolutional.distances.result import FreeDistance
from dcc_core.convolutional.distances.searches import column_distances, free_distance
from dcc_core.convolutional.streams.blocks import Tick
from dcc_core.convolutional.streams.decoder import StreamDecoder
from dcc_core.convolutional.time_sequence import TimeSequence
from dcc_core.decoding.registry import ALGORITHMS, decoders_for
from dcc_core.decoding.result import DecodingResult
from dcc_core.decoding.trace import Step, Trace
from dcc_core.errors import DecodingFailure, InvalidInput
from dcc_core.notation.notes import InputWarning
from dcc_core.simulation.channels import CHANNELS, Corruption, corrupt, random_message
from dcc_core.simulation.stream_channel import StreamChannel

__version__ = "0.1.0"

__all__ = [
    "ALGORITHMS",
    "CHANNELS",
    "ENCODERS",
    "Automorphism",
    "Code",
    "ConvolutionalCode",
    "Corruption",
    "DecodingFailure",
    "DecodingResult",
    "Derivation",
    "DifferentialCode",
    "DifferentialRSCode",
    "FiniteField",
    "FreeDistance",
    "InputWarning",
    "InvalidInput",
    "Matrix",
    "OrePolynomial",
    "OreQuotient",
    "OreResidue",
    "OreRing",
    "Polynomial",
    "RationalFunction",
    "RationalFunctionField",
    "SkewRSCode",
    "Step",
    "StreamChannel",
    "StreamDecoder",
    "Survey",
    "Tick",
    "TimeSequence",
    "Trace",
    "Word",
    "column_distances",
    "corrupt",
    "decoders_for",
    "free_distance",
    "from_sympy",
    "random_message",
    "rank_alphas",
    "to_sympy",
]
