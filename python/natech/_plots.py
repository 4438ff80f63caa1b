"""Matplotlib plots of the tidy tables."""

import pandas as pd
from matplotlib import pyplot
from matplotlib.axes import Axes

_MOST_IN_LEGEND = 20
_LABELS = {
    "deaths": "deaths, N",
    "frequency": "frequency of N or more (per year)",
    "risk": "individual risk (per year)",
    "pll": "potential loss of life (per year)",
    "area": "resilience area",
}
_CURVES = {
    "resilience": ("time", "resilience"),
    "fire": ("time", "probability"),
    "fn": ("deaths", "frequency"),
    "front": ("cost", "area"),
    "roc": ("false_positive_rate", "true_positive_rate"),
    "marginals": ("slice", "probability"),
    "expected": ("slice", "expected"),
}
_NAMING = ("configuration", "unit", "point", "target", "node", "state", "name", "output", "input")
_FIGURES = ("probability", "expected", "risk", "area", "pll", "variance_share")


def _label(column: str) -> str:
    return _LABELS.get(column, column.replace("_", " "))


def _names(table: pd.DataFrame) -> "pd.Series[str]":
    """A dollar sign would start a formula."""
    columns = [column for column in _NAMING if column in table]
    names = [", ".join(row).replace("$", r"\$") for row in table[columns].to_numpy()]
    return pd.Series(names, index=table.index)


def _curves(name: str, table: pd.DataFrame, ax: Axes) -> None:
    x, y = _CURVES[name]
    x = "time" if "time" in table else x
    label = f"time ({table.attrs['time_unit']})" if x == "time" else _label(x)
    if name == "fn":
        table = table[table[y] > 0]
        ax.set(xscale="log", yscale="log")
    style = "steps-post" if name == "front" else "default"
    groups = list(table.groupby(_names(table), sort=False))
    lines = [ax.plot(rows[x], rows[y], drawstyle=style)[0] for _, rows in groups]
    if 0 < len(groups) <= _MOST_IN_LEGEND and name != "front":
        ax.legend(lines, [str(label) for label, _ in groups])
    ax.set(xlabel=label, ylabel=_label(y))


def _bars(table: pd.DataFrame, ax: Axes) -> None:
    figure = next((column for column in _FIGURES if column in table), None)
    if figure is None:
        raise ValueError("this table has no figure to plot")
    ax.barh(range(len(table)), table[figure], tick_label=list(_names(table)))
    ax.invert_yaxis()
    ax.set(xlabel=_label(figure))


def plot_table(name: str, table: pd.DataFrame, ax: Axes | None) -> Axes:
    ax = ax or pyplot.subplots(layout="constrained")[1]
    if name in _CURVES and _CURVES[name][0] in table:
        _curves(name, table, ax)
    else:
        _bars(table, ax)
    return ax
