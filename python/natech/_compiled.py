"""A model that is read once, and then asked many times."""

import functools
import os
from typing import TYPE_CHECKING, Unpack

from natech import _core
from natech._engine import answer, pass_on
from natech._model import Model, ModelLike, as_model
from natech._options import InferOptions, LocalRunOptions, PredictOptions, option_values, option_words
from natech._result import Result

if TYPE_CHECKING:
    import pandas as pd


@functools.lru_cache(maxsize=256)
def _request(*words: str) -> _core.Request:
    """Parsing a command line takes longer than many a query."""
    return _core.Request(list(words))


class CompiledModel:
    """What `compile` returns. No call's changes or evidence reach the next, and threads may share it."""

    def __init__(self, model: Model) -> None:
        self._words = model._words()
        self._engine = _core.Compiled(os.fsencode(model._path), model._files, keeps_trees=True)
        self._plain_query = _request("infer", *self._words)
        answer(_core.Call({}), ["check", *self._words], self._engine)

    def infer(self, **options: Unpack[InferOptions]) -> Result:
        """As `natech.infer`: `model.infer(evidence={"Leak": "yes"}, target="Flood")`."""
        evidence = options.pop("evidence", None)
        forced = options.pop("do", None)
        targets = options.pop("target", None)
        request = (
            _request("infer", *self._words, *option_words(options, InferOptions))
            if options
            else self._plain_query
        )
        answered = self._engine.infer(request, evidence, forced, targets, option_values)
        if warnings := answered.warnings():
            pass_on(warnings, stacklevel=2)
        return Result(answered)

    def run(self, **options: Unpack[LocalRunOptions]) -> Result:
        """As `natech.run`: `model.run(set={"resilience.ignition": 0.3})`."""
        words = ["run", *self._words, *option_words(options, LocalRunOptions)]
        answered = answer(_core.Call({}), words, self._engine)
        pass_on(answered.warnings(), stacklevel=2)
        return Result(answered)

    def predict(
        self, frame: "pd.DataFrame", target: str, **options: Unpack[PredictOptions]
    ) -> "pd.DataFrame":
        """The probability of each state of `target`, given each row. Missing values are not observed.

        The answer has the frame's index and a column for each state. An impossible row gets NaN.
        """
        import numpy as np
        import pandas as pd

        from natech._frames import Columns

        if not isinstance(frame, pd.DataFrame):
            raise TypeError(f"the cases must be a pandas DataFrame, and this is a {type(frame).__name__}")
        if not isinstance(target, str) or not target:
            raise TypeError("the target must be the name of one node")
        words = ["(DataFrame)", f"--target={target}", *option_words(options, PredictOptions)]
        headings = [str(heading) for heading in frame.columns]
        states, probabilities, warnings = self._engine.predict(
            _request("predict", *self._words, *words), headings, len(frame), Columns(frame)
        )
        pass_on(warnings, stacklevel=2)
        by_row = np.frombuffer(probabilities).reshape(len(frame), len(states))
        return pd.DataFrame(by_row, index=frame.index, columns=states, copy=False)

    def __repr__(self) -> str:
        return f"<natech.CompiledModel {' '.join(self._words)}>"


def compile(source: ModelLike) -> CompiledModel:
    """Reads and checks a plant or a network once, for many calls. Later edits of its files have no effect."""
    return CompiledModel(as_model(source))
