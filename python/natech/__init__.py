"""Bayesian networks for Natech risk. Only the names in `__all__` are public."""

import pathlib as _pathlib

from natech._commands import check, infer, learn, optimize, run, validate
from natech._compiled import CompiledModel, compile
from natech._core import InputError
from natech._core import version as __version__
from natech._engine import ModelWarning
from natech._model import Model, load
from natech._result import Result
from natech._sweep import Sweep, sweep

EXAMPLES = _pathlib.Path(__file__).parent / "examples"

__all__ = [
    "EXAMPLES",
    "CompiledModel",
    "InputError",
    "Model",
    "ModelWarning",
    "Result",
    "Sweep",
    "__version__",
    "check",
    "compile",
    "infer",
    "learn",
    "load",
    "optimize",
    "run",
    "sweep",
    "validate",
]
