"""A model, run over many values of its inputs."""

import contextlib
import json
import math
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from natech import _cases, _core, _sweep_files
from natech._cases import Case, Outcome
from natech._cluster import Job
from natech._design import design, is_continuous, is_number
from natech._engine import answer, pass_on, read_inputs
from natech._model import FilePath, Model, ModelLike, as_model
from natech._options import SweepOptions, option_words
from natech._outputs import ERROR_SUFFIX, parse_path
from natech._yaml import flow, word

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MOST_WARNINGS = 50
_OWN_BASELINE = (
    "Each case measures area and resilience against its own baseline, so they compare configurations only "
    "within a case. Compare cases by mean_performance."
)


def _records(table: "pd.DataFrame") -> list[dict[Any, Any]]:
    return [
        {key: None if isinstance(cell, float) and math.isnan(cell) else cell for key, cell in row.items()}
        for row in table.to_dict("records")
    ]


class Sweep:
    """What `sweep` returns."""

    table: "pd.DataFrame"
    """A row for each case, with a column for each input and output."""
    ranking: "pd.DataFrame"
    """For each output, the inputs in the order of their share of its variance."""

    def __init__(self, table: "pd.DataFrame", ranking: "pd.DataFrame", record: Mapping[str, Any]) -> None:
        self.table, self.ranking, self._record = table, ranking, record

    @property
    def json(self) -> str:
        """What `natech sweep --json` prints."""
        document = {"table": _records(self.table), "ranking": _records(self.ranking), **self._record}
        return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False) + "\n"

    def plot(self, output: str | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draws the ranking for one output, by default the first."""
        from natech._plots import plot_table

        outputs = list(self.ranking["output"].unique())
        if output is not None and output not in outputs:
            raise ValueError(f"this sweep has no output {output!r}; it has {', '.join(outputs)}")
        output = output or outputs[0]
        ax = plot_table("ranking", self.ranking[self.ranking["output"] == output].drop(columns="output"), ax)
        ax.set_title(output, parse_math=False)
        return ax

    def __repr__(self) -> str:
        ranking = self.ranking.set_index(["output", "input"]).to_string(
            float_format="{:.3f}".format, na_rep="-", max_rows=60
        )
        notes = "".join(f"\n\n{note}" for note in self._record.get("notes", []))
        return f"{len(self.table)} cases. The inputs that matter:\n{ranking}{notes}"

    def _repr_html_(self) -> str:
        tables = self.table.to_html(max_rows=10, index=False) + self.ranking.to_html(max_rows=40, index=False)
        return tables + "".join(f"<p>{note}</p>" for note in self._record.get("notes", []))


def _gather_files(model: Model, fixed: list[str], cases: Sequence[Case]) -> tuple[dict[bytes, bytes], str]:
    """All files that the cases read, and a hash of them. Numbers name none, so few cases need checking."""
    kinds = {
        flow([value for value in case.values() if not is_number(value)]): case for case in reversed(cases)
    }
    opened: list[bytes] = []
    hashes = []
    for case in reversed(kinds.values()):
        words = _cases.case_words(case)
        with _cases.naming(words):
            checked = answer(
                _core.Call(model._files, opened.append), ["check", *model._words(), *fixed, *words]
            )
        hashes.append(checked.values()["provenance"]["input_hash"])
    return read_inputs(opened, model._files), _cases.digest(hashes)


def _run_cases(
    job: Job,
    cases: Sequence[Case],
    outputs: list[str],
    store: Path | None,
    scheduler: str | None,
    threads: int | None,
) -> list[Outcome]:
    words = [_cases.case_words(case) for case in cases]
    with contextlib.closing(_cases.Store(store, job.words, sorted(job.files.items()), outputs)) as kept:
        outcomes = {index: found for index, own in enumerate(words) if (found := kept.find(own))}
        missing = {index: own for index, own in enumerate(words) if index not in outcomes}
        if missing:
            finished = (
                _cases.on_cluster(job, missing, outputs, scheduler)
                if scheduler
                else _cases.on_threads(job, missing, outputs, threads)
            )
            with contextlib.closing(finished):
                for index, outcome in finished:
                    kept.keep(words[index], outcome)
                    outcomes[index] = outcome
                    _show_progress(len(outcomes), len(cases))
    return [outcomes[index] for index in range(len(cases))]


def _show_progress(done: int, cases: int) -> None:
    if sys.stderr and sys.stderr.isatty():
        print(
            "\r\x1b[K" + (f"{done} of {cases} cases " if done < cases else ""),
            end="",
            file=sys.stderr,
            flush=True,
        )


def _tabulate(cases: Sequence[Case], outcomes: Sequence[Outcome]) -> tuple["pd.DataFrame", list[str]]:
    """The table, and its columns of outputs. One that has the name of an input gets `result.` in front."""
    import pandas as pd

    columns: dict[str, Any] = {"case": range(1, len(cases) + 1)}
    for path in cases[0]:
        values = [case[path] for case in cases]
        columns[path] = values if all(map(is_number, values)) else [str(word(value)) for value in values]
    outputs = []
    for path in dict.fromkeys(path for outcome in outcomes for path in outcome["figures"]):
        outputs.append(f"result.{path}" if path in columns else path)
        columns[outputs[-1]] = [float(outcome["figures"].get(path, math.nan)) for outcome in outcomes]
    columns["method"] = ["sampled" if outcome["sampled"] else "exact" for outcome in outcomes]
    return pd.DataFrame(columns), [path for path in outputs if not path.endswith(ERROR_SUFFIX)]


def sweep(
    model: ModelLike,
    vary: Mapping[str, object],
    *,
    cases: int | None = None,
    output: str | Sequence[str] = (),
    out: FilePath | None = None,
    format: Literal["csv", "parquet"] = "csv",
    scheduler: str | None = None,
    **options: Unpack[SweepOptions],
) -> Sweep:
    """Runs a model on the grid of the lists in `vary`, or on a Latin hypercube of so many `cases`.

    A hypercube also takes a range `(low, high)`, or a SciPy distribution. `output` holds paths into the
    result, with `*` for any name. The folder `out` gets the tables, and keeps finished cases for a later call.
    """
    from natech._ranking import rank_inputs

    model, threads, seed = as_model(model), options.pop("threads", None), options.get("seed")
    seed = 1 if seed is None else int(seed)
    if threads is not None and threads < 1:
        raise _core.InputError(f"--threads {threads}: expected a whole number from 1")
    outputs = [output] if isinstance(output, str) else list(output)
    for path in outputs:
        parse_path(path)
    words = ["run", *model._words(), *option_words(options, SweepOptions)]
    planned = design(vary, cases, seed)
    files, input_hash = _gather_files(model, option_words({"set": options.get("set")}), planned)
    folder = None if out is None else Path(out)
    if folder:
        _sweep_files.prepare(folder, format, files)
    store = folder / _sweep_files.STORE if folder else None
    outcomes = _run_cases(Job(words, files), planned, outputs, store, scheduler, threads)

    table, columns = _tabulate(planned, outcomes)
    continuous = [path for path, values in vary.items() if is_continuous(values)]
    messages = list(dict.fromkeys(text for outcome in outcomes for text in outcome["warnings"]))[
        :_MOST_WARNINGS
    ]
    input_hash = _cases.digest(input_hash, words[2:], list(map(flow, planned)))[:32]
    provenance = {"version": _core.version, "seed": seed, "input_hash": input_hash}
    ranking = rank_inputs(table, list(vary), columns, continuous, drawn=cases is not None)
    relative = any(
        re.search(r"resilience\.configurations\..*\.(area|resilience\[\d+\])$", name) for name in columns
    )
    remarks = {"notes": [_OWN_BASELINE] if relative else [], "warnings": messages}
    result = Sweep(
        table, ranking, {**{key: texts for key, texts in remarks.items() if texts}, "provenance": provenance}
    )
    if folder:
        tables = {f"table.{format}": table, f"ranking.{format}": ranking}
        encoded = {name: _sweep_files.encode_table(own, format) for name, own in tables.items()}
        _sweep_files.write_all(folder, {**encoded, "sweep.json": result.json.encode()})
    pass_on(messages, stacklevel=2)
    return result
