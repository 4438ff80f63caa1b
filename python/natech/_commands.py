"""The commands, as functions."""

import contextlib
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Union, Unpack

from natech import _cluster, _core
from natech._engine import answer, pass_on
from natech._model import FilePath, Model, ModelLike, as_model, load, path_word
from natech._options import (
    InferOptions,
    LearnOptions,
    OptimizeOptions,
    RunOptions,
    Shared,
    ValidateOptions,
    option_words,
)
from natech._result import Result
from natech._yaml import word

if TYPE_CHECKING:
    import pandas as pd

Data: TypeAlias = Union[FilePath, "pd.DataFrame"]
_TABLE = "(DataFrame).csv"


def _call(
    command: str,
    source: ModelLike,
    options: list[str],
    data: Data | None = None,
    scheduler: str | None = None,
) -> Result:
    model = as_model(source)
    words, files = [command, *model._words(), *options], dict(model._files)
    if isinstance(data, str | os.PathLike):
        words.append(path_word(data))
    elif data is not None:
        words.append(_TABLE)
        files[_TABLE.encode()] = _as_csv(data)
    with contextlib.ExitStack() as stack:
        split = stack.enter_context(_cluster.split_run(scheduler, words, files)) if scheduler else None
        answered = answer(split.call if split else _core.Call(files), words)
    pass_on([*answered.warnings(), *(split.warnings() if split else [])], stacklevel=3)
    return Result(answered)


def _as_csv(table: "pd.DataFrame") -> bytes:
    """Booleans become the default states, and missing values blanks."""
    import pandas as pd

    table = table.copy()
    for place in range(table.shape[1]):
        column = table.iloc[:, place]
        if pd.api.types.infer_dtype(column) == "boolean":
            table.isetitem(place, column.map(word, na_action="ignore").to_numpy())
    return table.to_csv(index=False).encode()


def run(model: ModelLike, **options: Unpack[RunOptions]) -> Result:
    """Computes everything that a plant or a network asks for, as `natech run` does."""
    return _call("run", model, option_words(options, RunOptions), scheduler=options.get("scheduler"))


def check(model: ModelLike, **options: Unpack[Shared]) -> Result:
    """Raises `InputError` with all the faults of a model, without computing."""
    return _call("check", model, option_words(options, Shared))


def infer(network: ModelLike, **options: Unpack[InferOptions]) -> Result:
    """Queries a network: `infer(network, evidence={"Leak": "yes"}, target="Flood")`."""
    return _call("infer", network, option_words(options, InferOptions))


def learn(
    network: ModelLike, data: Data, output: FilePath | None = None, **options: Unpack[LearnOptions]
) -> Result:
    """Fits a network's tables to cases. The result's `model` is the learned network, and `output` saves it."""
    words = option_words(options, LearnOptions)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(output or Path(folder, "learned.yaml")).absolute()
        result = _call("learn", network, ["-o", str(path), *words], data)
        result.model = load(path) if output else Model(os.path.abspath("(learned).yaml"), path.read_bytes())
    return result


def validate(
    network: ModelLike, data: Data, target: str | Sequence[str], **options: Unpack[ValidateOptions]
) -> Result:
    """Measures how well a network foretells the targets in these cases: ROC, AUC and accuracy."""
    words = option_words({"target": target}) + option_words(options, ValidateOptions)
    return _call("validate", network, words, data)


def optimize(plant: ModelLike, budget: float, **options: Unpack[OptimizeOptions]) -> Result:
    """Finds the best barriers for a budget, and for each smaller one."""
    return _call("optimize", plant, option_words({"budget": budget}) + option_words(options, OptimizeOptions))
