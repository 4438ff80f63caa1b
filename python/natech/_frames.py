"""A DataFrame's columns as arrays that the engine reads in place."""

from typing import Any

import numpy as np
import pandas as pd

from natech._yaml import word


def _is_boolean(value: object) -> bool:
    return isinstance(value, bool | np.bool_)


class Columns:
    """Encodes a column when the engine asks for it, and keeps the array for as long as it lives."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._frame = frame
        self._arrays: list[object] = []

    def __call__(self, place: int) -> tuple[object, list[str], bool]:
        """The cells as numbers or as indices of labels, those labels, and whether some were booleans."""
        column = self._frame.iloc[:, place]
        cells: Any
        distinct: Any = ()
        if isinstance(column.dtype, pd.CategoricalDtype):
            cells, distinct = column.cat.codes.to_numpy(), column.dtype.categories.to_numpy()
        elif column.dtype == np.float64:
            cells = column.to_numpy()
        else:  # a float32 goes by its digits too: widened, 0.7 would fall below the edge of a bin at 0.7
            cells, found = pd.factorize(column)
            distinct = found.to_numpy()
        if cells.dtype != np.float64:
            cells = cells.astype(np.int8 if len(distinct) <= np.iinfo(np.int8).max else np.int32, copy=False)
        self._arrays.append(np.ascontiguousarray(cells))
        labels = [word(value) if _is_boolean(value) else str(value) for value in distinct]
        return self._arrays[-1], labels, any(map(_is_boolean, distinct))
