"""Work on a Dask cluster. Dask schedules it, and repeats what a lost worker had."""

import asyncio
import concurrent.futures
import contextlib
import logging
import os
import time
from collections.abc import Callable, Iterator
from typing import Any

from natech import _core
from natech._engine import read_inputs


def _check_version(version: str) -> None:
    if version != _core.version:
        raise RuntimeError(f"a worker has natech {_core.version}, not {version}; install the same on all")


class Job:
    """A command line with the files that it reads, so that workers need no shared disk."""

    def __init__(self, words: list[str], files: dict[bytes, bytes]) -> None:
        self.words, self.files, self.version = words, files, _core.version
        self._model: _core.Compiled | None = None

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_model": None}

    def model(self) -> _core.Compiled:
        """One for each process. It keeps no junction trees, so no bit depends on the order of the cases."""
        if self._model is None:
            self._model = _core.Compiled(os.fsencode(self.words[1]), self.files, keeps_trees=False)
        return self._model

    def call(self, reducer: "_core._Reducer | None" = None) -> _core.Call:
        _check_version(self.version)
        return _core.Call(self.files, reducer=reducer)


def _is_news(record: logging.LogRecord) -> bool:
    """Dask logs a traceback when it is stopped from calling a lost scheduler again."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


@contextlib.contextmanager
def connect(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError as error:
        raise ImportError(
            "a scheduler needs Dask; install it with: pip install 'dask[distributed]'"
        ) from error
    try:
        get_address_host_port(address)  # a client would keep trying a malformed one
        client = Client(address, set_as_default=False, timeout=10)
    except (OSError, ValueError) as error:
        raise ConnectionError(
            f"no Dask scheduler answers at {address} ({error}); check the address"
        ) from None
    logging.getLogger("distributed.client").addFilter(_is_news)
    with client:
        try:
            yield client
        except Exception as error:
            if client.status == "running" and not isinstance(error, concurrent.futures.CancelledError):
                raise
            raise ConnectionError(
                f"the Dask scheduler at {address} was lost; start it and run again. A sweep with a folder resumes"
            ) from None


def _same(value: object) -> object:
    return value


def share(client: Any, value: object) -> Any:
    """Sends a value once. Unlike scattered data, a task's result outlives its worker."""
    return client.submit(_same, value, pure=False)


def _sum_slices(slices: range, job: Job, totals: tuple[bytes, ...]) -> list[bytes]:
    """Replays the run with the totals known so far, and sums these slices of the next sampling."""
    known, sums = iter(totals), list[bytes]()

    def reducer(_count: int, sum_slice: Callable[[int], bytes], *_rest: object) -> bytes | None:
        total = next(known, None)
        if total is None:
            sums.extend(map(sum_slice, slices))
        return total

    with contextlib.suppress(_core.Interrupted):
        job.call(reducer).answer(job.words)
    if len(sums) != len(slices):
        raise RuntimeError("a worker ran another study; install the same natech on all")
    return sums


class SplitRun:
    """One run whose fire histories the workers draw. Slices are added in order, as threads add them."""

    def __init__(self, client: Any, words: list[str], files: dict[bytes, bytes]) -> None:
        self._client, self._words, self._files = client, words, files
        self._opened: list[bytes] = []
        self._totals: list[bytes] = []
        self._job: Any = None
        self.call = _core.Call(files, self._opened.append, self._reduce)

    def _reduce(
        self, count: int, _sum_slice: Callable[[int], bytes], sums: bytes, checkpoint: Callable[[], None]
    ) -> bytes | None:
        import numpy as np

        if self._job is None:
            self._job = share(self._client, Job(self._words, read_inputs(self._opened, self._files)))
        parts = min(count, max(1, sum(self._client.nthreads().values())))
        shares = [range(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
        totals = share(self._client, tuple(self._totals))
        futures = [self._client.submit(_sum_slices, own, self._job, totals, pure=False) for own in shares]
        total = np.frombuffer(sums).copy()
        try:
            for future in futures:
                for own in _result(future, checkpoint):
                    total += np.frombuffer(own)
        except _core.Interrupted:
            return None
        except concurrent.futures.CancelledError:
            raise ConnectionError("its Dask scheduler was lost; start it and run again") from None
        self._totals.append(total.tobytes())
        return self._totals[-1]

    def warnings(self) -> list[str]:
        unused = "note: the cluster was not used, since it shares only large samples of a plant's fires"
        return [] if self._totals else [unused]


def _result(future: Any, checkpoint: Callable[[], None]) -> Any:
    # Not result(timeout): Dask fails with an error of its own if the time runs out while it fetches.
    while not future.done():
        checkpoint()
        time.sleep(0.01)
    return future.result()


@contextlib.contextmanager
def split_run(address: str, words: list[str], files: dict[bytes, bytes]) -> Iterator[SplitRun]:
    with connect(address) as client:
        split = SplitRun(client, words, files)
        try:
            yield split
        finally:
            del split.call  # it holds the callbacks, in a cycle that Python's collector cannot see
