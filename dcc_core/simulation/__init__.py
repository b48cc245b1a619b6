"""Seeded Monte Carlo estimates of how often each decoder corrects, refuses or miscorrects.

>>> from dcc_core import DifferentialRSCode
>>> experiment = Experiment(DifferentialRSCode(11, 7), counts=[2], degrees=[0], trials=10)
>>> [(row.algorithm, row.corrected, row.refused) for row in simulate(experiment)]
[('pgz', 0, 10), ('pgz-full', 10, 0), ('rank', 10, 0)]
"""

from dcc_core.simulation.experiment import OUTCOMES, Experiment
from dcc_core.simulation.rows import FrameRow, Row, to_csv, wilson_interval
from dcc_core.simulation.running import Simulation, simulate

__all__ = [
    "OUTCOMES",
    "Experiment",
    "FrameRow",
    "Row",
    "Simulation",
    "simulate",
    "to_csv",
    "wilson_interval",
]
