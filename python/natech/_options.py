"""The command's long options, as keywords."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Literal, TypedDict

from natech._model import FilePath
from natech._yaml import flow, plain, word


class Computing(TypedDict, total=False):
    set: Mapping[str, object]
    method: Literal["auto", "exact", "sample"]
    samples: float
    seed: int
    threads: int
    memory: float | str
    mission_time: float | str


class Shared(Computing, total=False):
    out: FilePath
    timings: bool


class Query(TypedDict, total=False):
    evidence: Mapping[str, object]
    do: Mapping[str, object]
    target: str | Sequence[str]
    slices: int
    filter: bool
    mpe: bool
    sensitivity: str
    importance: bool
    cut_sets: int
    list: int


class SweepOptions(Computing, Query, total=False):
    tolerance: float


class LocalRunOptions(Shared, Query, total=False):
    evidence_file: FilePath
    tolerance: float


class RunOptions(LocalRunOptions, total=False):
    scheduler: str


class InferOptions(Shared, Query, total=False):
    evidence_file: FilePath
    configuration: str


class PredictOptions(TypedDict, total=False):
    evidence: Mapping[str, object]
    do: Mapping[str, object]
    slices: int
    filter: bool
    configuration: str
    set: Mapping[str, object]
    samples: float
    seed: int
    threads: int
    memory: float | str
    mission_time: float | str


class LearnOptions(Shared, total=False):
    prior: Literal["none", "uniform", "tables"]
    equivalent_sample_size: float
    iterations: int


class ValidateOptions(LearnOptions, total=False):
    folds: int
    given: str | Sequence[str]
    ahead: int


class OptimizeOptions(Shared, total=False):
    objective: Literal["area", "loss"]
    configuration: str


def option_values(value: object, write: Callable[[object], str] = word) -> list[str]:
    """What follows each use of an option, as it would be typed."""
    if isinstance(value, Mapping):
        return [f"{key}={write(item)}" for key, item in value.items()]
    value = plain(value)
    if isinstance(value, Collection) and not isinstance(value, str):
        return [word(item) for item in value]
    return [] if value is None or value is False or value == "" else [word(value)]


def _words(name: str, value: object) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if value is True:
        return [flag]
    return [f"{flag}={text}" for text in option_values(value, flow if name == "set" else word)]


def option_words(options: Mapping[str, object], allowed: type | None = None) -> list[str]:
    """`None` leaves an option out."""
    known = allowed.__annotations__ if allowed else options
    for name in options:
        if name not in known:
            raise TypeError(f"unknown option '{name}'; use one of {', '.join(known)}")
    return [text for name, value in options.items() for text in _words(name, plain(value))]
