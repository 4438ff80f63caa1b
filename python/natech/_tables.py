"""A result's tidy tables: a row for each figure, and a column for each thing that it is of."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

Document: TypeAlias = Mapping[str, Any]
Rows: TypeAlias = Iterator[dict[str, Any]]


def _configurations(document: Document, section: str) -> list[tuple[str, Document]]:
    return list(document.get(section, {}).get("configurations", {}).items())


def _pick(entry: Document, *keys: str) -> dict[str, Any]:
    return {key: entry[key] for key in keys if key in entry}


def _resilience(document: Document) -> Rows:
    for name, entry in _configurations(document, "resilience"):
        curves = _pick(entry, "performance", "resilience", "standard_error")
        for step, time in enumerate(document["resilience"]["time"]):
            figures = {key: curve[step] for key, curve in curves.items()}
            yield {"configuration": name, "time": time, **figures, "method": entry["method"]}


def _fire(document: Document) -> Rows:
    for name, entry in _configurations(document, "resilience"):
        for unit, curve in entry.get("fire", {}).items():
            for time, chance in zip(document["resilience"]["time"], curve, strict=True):
                yield {
                    "configuration": name,
                    "unit": unit,
                    "time": time,
                    "probability": chance,
                    "method": entry["method"],
                }


def _fn(document: Document) -> Rows:
    for name, entry in _configurations(document, "risk"):
        for deaths, frequency in entry.get("fn", []):
            yield {
                "configuration": name,
                "deaths": int(deaths),
                "frequency": frequency,
                "method": entry["method"],
            }


def _individual(document: Document) -> Rows:
    for name, entry in _configurations(document, "risk"):
        for point, risk in entry["individual"].items():
            yield {"configuration": name, "point": point, "risk": risk, "method": entry["method"]}


def _front(document: Document) -> Rows:
    for entry in document.get("front", []):
        yield {**entry, "method": document["method"]}


def _roc(document: Document) -> Rows:
    for target, entry in document.get("validation", {}).items():
        for false, true in entry["roc"]:
            yield {"target": target, "false_positive_rate": false, "true_positive_rate": true}


def _by_slice(document: Document, figures: Any, errors: Any, column: str) -> Rows:
    """The rows of one figure, or of a list with one for each slice."""
    times = document.get("time", {}).get("values")
    for index, figure in enumerate(np.atleast_1d(figures)):
        row: dict[str, Any] = {"slice": index} if np.ndim(figures) else {}
        if row and times is not None:
            row["time"] = times[index]
        row[column] = figure
        if errors is not None:
            row["standard_error"] = np.atleast_1d(errors)[index]
        yield row


def _answers(document: Document) -> Iterator[tuple[dict[str, str], Document]]:
    """Each configuration, or else the network as it is declared, with the column that names it."""
    named = [*document.get("configurations", {}).items(), *_configurations(document, "resilience")]
    if not named:
        yield {}, document
    yield from (({"configuration": name}, entry) for name, entry in named)


def _marginals(document: Document) -> Rows:
    for naming, entry in _answers(document):
        # Under `resilience`, this key holds the error of the performance instead.
        errors = entry.get("standard_error")
        for node, states in entry.get("marginals", {}).items():
            for state, chances in states.items():
                own = errors[node][state] if isinstance(errors, Mapping) else None
                for row in _by_slice(document, chances, own, "probability"):
                    yield {**naming, "node": node, "state": state, **row, "method": entry["method"]}


def _expected(document: Document) -> Rows:
    for naming, entry in _answers(document):
        for name, means in entry.get("expected", {}).items():
            errors = entry.get("expected_standard_error", {}).get(name)
            for row in _by_slice(document, means, errors, "expected"):
                yield {**naming, "name": name, **row, "method": entry["method"]}


def _damage(document: Document) -> Rows:
    for unit, entry in document.get("damage", {}).get("units", {}).items():
        yield {
            "unit": unit,
            **_pick(entry, "probability", "rate", "standard_error", "rate_standard_error", "method"),
        }


def _comparison(document: Document) -> Rows:
    rows: dict[str, dict[str, Any]] = {}
    for name, entry in _configurations(document, "resilience") + _configurations(document, "risk"):
        row = rows.setdefault(name, {"configuration": name})
        sampled = "sampled" in (row.pop("method", None), entry["method"])
        row.update(
            _pick(
                entry,
                "area",
                "area_standard_error",
                "mean_performance",
                "mean_performance_standard_error",
                "pll",
                "ev",
            )
        )
        row["method"] = "sampled" if sampled else entry["method"]
    yield from rows.values()


_TABLES: dict[str, Callable[[Document], Rows]] = {
    "resilience": _resilience,
    "fn": _fn,
    "individual": _individual,
    "front": _front,
    "roc": _roc,
    "marginals": _marginals,
    "expected": _expected,
    "damage": _damage,
    "fire": _fire,
    "configurations": _comparison,
}


def find_table(document: Document, name: str | None) -> tuple[str, pd.DataFrame]:
    present = [key for key, rows in _TABLES.items() if next(rows(document), None)]
    name = present[0] if name is None and present else name
    if name is None or name not in present:
        raise ValueError(f"this result has no table {name!r}; it has {', '.join(present) or 'none'}")
    table = pd.DataFrame(_TABLES[name](document))
    if "time" in table:
        table.attrs["time_unit"] = document.get("time", {}).get("unit", "min")
    return name, table
