"""What a call returns."""

import html
import json
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from natech import _core
from natech._model import Model

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def _numeric(value: object) -> bool:
    return type(value) in (int, float)


def _with_arrays(value: Any) -> Any:
    import numpy as np

    if isinstance(value, dict):
        return {key: _with_arrays(item) for key, item in value.items()}
    if not isinstance(value, list) or not value:
        return value
    if value[0] is None and all(item is None or _numeric(item) for item in value):
        return np.array(value, dtype=float)  # an expected value is null before its lags exist
    rows = value if isinstance(value[0], list) else [value]
    if all(isinstance(row, list) and len(row) == len(rows[0]) and all(map(_numeric, row)) for row in rows):
        return np.array(value)
    return [_with_arrays(item) for item in value]


class _Texts:
    """Stands in for the engine's answer in a result that was pickled."""

    def __init__(self, document: str, summary: str, page: str) -> None:
        self._document, self._summary, self._page = document, summary, page

    def json(self) -> str:
        return self._document

    def summary(self) -> str:
        return self._summary

    def page(self) -> str:
        return self._page

    def values(self) -> dict[str, Any]:
        return dict(json.loads(self.json()))

    def static_marginals(self) -> None:
        return None


class Result(Mapping[str, Any]):
    """The command's JSON under the same names, with NumPy arrays for its lists of numbers.

    Values, text and report are each made when they are first asked for.
    """

    model: Model
    """The learned network; only `learn` gives one."""
    _json: str | None = None
    _html: str | None = None
    _document: dict[str, Any] | None = None

    def __init__(self, answer: _core.Answer) -> None:
        self._answer: _core.Answer | _Texts = answer
        self._values: dict[str, Any] = {}

    @property
    def json(self) -> str:
        """What `--json` prints."""
        if self._json is None:
            self._json = self._answer.json()
        return self._json

    @property
    def html(self) -> str:
        """The report."""
        if self._html is None:
            self._html = self._answer.page()
        return self._html

    def _plain(self) -> dict[str, Any]:
        if self._document is None:
            self._document = self._answer.values()
        return self._document

    def __getitem__(self, key: str) -> Any:
        if key in self._values:
            return self._values[key]
        marginals = self._answer.static_marginals() if key == "marginals" else None
        value = self._values[key] = marginals or _with_arrays(self._plain()[key])
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self._plain())

    def __len__(self) -> int:
        return len(self._plain())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self._plain() == other._plain()

    def __repr__(self) -> str:
        return self._answer.summary().rstrip()

    def __getstate__(self) -> dict[str, Any]:
        public = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return {**public, "json": self.json, "html": self.html, "_summary": self._answer.summary()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(
            {name: value for name, value in state.items() if name not in ("json", "html", "_summary")}
        )
        self._answer = _Texts(state["json"], state["_summary"], state["html"])
        self._values = {}

    def _repr_html_(self) -> str | None:
        """In a frame of its own, so that the report's style and the notebook's stay apart."""
        style = "width:100%;height:40em;border:1px solid #ccc;background:white"
        frame = f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'
        return frame if self.html else None

    def table(self, name: str | None = None) -> "pd.DataFrame":
        """A tidy table, by default the first of these that the result has.

        resilience, fn, individual, front, roc, marginals, expected, damage, fire, configurations
        """
        from natech._tables import find_table

        return find_table(self, name)[1]

    def plot(self, name: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draws the table of that name with Matplotlib."""
        from natech._plots import plot_table
        from natech._tables import find_table

        return plot_table(*find_table(self, name), ax)
