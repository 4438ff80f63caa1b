"""Calls into the engine that Ctrl-C can stop."""

import os
import warnings
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from natech import _core


class ModelWarning(UserWarning):
    """What the command would say on standard error of a model that is legal."""


def answer(call: _core.Call, words: list[str], model: _core.Compiled | None = None) -> _core.Answer:
    """This thread only waits, so that it takes a signal at once, whatever the engine's threads are doing."""
    with ThreadPoolExecutor(1) as pool:
        try:
            future = pool.submit(call.answer, words, model)
            while not wait([future], timeout=0.1).done:
                pass
        except BaseException:
            call.stop()
            raise
    return future.result()


def pass_on(messages: Iterable[str], stacklevel: int) -> None:
    for message in messages:
        warnings.warn(message, ModelWarning, stacklevel=stacklevel + 1)


def read_inputs(paths: Iterable[bytes], supplied: dict[bytes, bytes]) -> dict[bytes, bytes]:
    """The files that a call has opened, to stand in for them on other machines."""
    import gzip

    files = dict(supplied)
    for path in set(paths) - set(files):
        content = Path(os.fsdecode(path)).read_bytes()
        files[path] = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    return files
