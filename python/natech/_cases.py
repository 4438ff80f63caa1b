"""Runs the cases of a sweep, and keeps those that are finished."""

import contextlib
import hashlib
import json
import os
import sqlite3
from collections.abc import Generator, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import TypedDict

from natech import _cluster, _core
from natech._options import option_words
from natech._outputs import select

Case = Mapping[str, object]


class Outcome(TypedDict):
    figures: dict[str, float]
    sampled: bool
    warnings: list[str]


Finished = Generator[tuple[int, Outcome], None, None]


def case_words(case: Case) -> list[str]:
    return option_words({"set": case})


@contextlib.contextmanager
def naming(words: Sequence[str]) -> Iterator[None]:
    """Says in which case an input was at fault."""
    try:
        yield
    except _core.InputError as error:
        raise _core.InputError(f"{error}\nin the case {' '.join(words)}") from None


def _run_case(
    words: list[str], job: _cluster.Job, outputs: Sequence[str], call: _core.Call | None = None
) -> Outcome:
    with naming(words):
        all_words = [*job.words, *words, "--threads=1"]
        document = (call or job.call()).answer(all_words, job.model(), maps=False).values()
        figures, sampled = select(document, outputs)
    return {"figures": figures, "sampled": sampled, "warnings": document.get("warnings", [])}


def on_threads(
    job: _cluster.Job, cases: Mapping[int, list[str]], outputs: Sequence[str], threads: int | None
) -> Finished:
    call = job.call()  # shared, so that one stop ends all cases
    pool = ThreadPoolExecutor(threads or len(os.sched_getaffinity(0)))
    try:
        futures = {pool.submit(_run_case, words, job, outputs, call): index for index, words in cases.items()}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        call.stop()
        pool.shutdown(cancel_futures=True)


def on_cluster(
    job: _cluster.Job, cases: Mapping[int, list[str]], outputs: Sequence[str], address: str
) -> Finished:
    with _cluster.connect(address) as client:
        import distributed

        shared = _cluster.share(client, job)
        submitted = client.map(
            _run_case, list(cases.values()), [shared] * len(cases), [outputs] * len(cases), pure=False
        )
        futures = dict(zip(submitted, cases, strict=True))
        del submitted
        for future in distributed.as_completed(futures, loop=client.loop):
            yield futures.pop(future), future.result()


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


class Store:
    """Outcomes, under a hash of all that they depend on. SQLite keeps the file whole through a kill."""

    def __init__(self, path: Path | None, *study: object) -> None:
        # The engine's own bytes count, since a corrected one may have the same version number.
        self._study = digest(hashlib.sha256(Path(_core.__file__).read_bytes()).digest(), *study)
        self._database = sqlite3.connect(path or ":memory:", isolation_level=None, timeout=60)
        try:
            self._database.execute("CREATE TABLE IF NOT EXISTS cases (key TEXT PRIMARY KEY, outcome TEXT)")
        except sqlite3.DatabaseError as error:
            self.close()
            raise OSError(
                f"cannot keep cases in {path} ({error}); remove it, or choose another folder"
            ) from None

    def find(self, words: list[str]) -> Outcome | None:
        key = digest(self._study, words)
        row = self._database.execute("SELECT outcome FROM cases WHERE key = ?", (key,)).fetchone()
        return json.loads(row[0]) if row else None

    def keep(self, words: list[str], outcome: Outcome) -> None:
        row = digest(self._study, words), json.dumps(outcome)
        self._database.execute("INSERT OR REPLACE INTO cases VALUES (?, ?)", row)

    def close(self) -> None:
        self._database.close()
