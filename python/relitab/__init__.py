"""Rebuilds a reliability paper's tables and figures from one YAML file, and says which printed numbers are right.

>>> import relitab
>>> spec = relitab.load({
...     "spec": 1,
...     "parameters": {"lam": 0.25},
...     "models": {"unit": {"states": ["up", "down"], "matrix": [["rest", "lam"], [1, "rest"]]}},
... })
>>> spec.eval("unit.time_to(down)", lam=0.5)
2.0
"""

from ._errors import AccuracyError, Error, InputError, SpecWarning, WriteError
from ._exhibits import Figure, TypesetTable
from ._fit import Fit, fit
from ._native import VERSION as __version__
from ._report import FormulaCheck, Report, RequirementCheck, ValueCheck
from ._results import Results
from ._spec import Estimate, Recovered, Spec, load, loads
from ._table import Table

__all__ = [
    "AccuracyError",
    "Error",
    "Estimate",
    "Figure",
    "Fit",
    "FormulaCheck",
    "InputError",
    "Recovered",
    "Report",
    "RequirementCheck",
    "Results",
    "Spec",
    "SpecWarning",
    "Table",
    "TypesetTable",
    "ValueCheck",
    "WriteError",
    "__version__",
    "fit",
    "load",
    "loads",
]
