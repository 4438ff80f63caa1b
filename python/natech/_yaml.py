"""Python values, written as the YAML that the engine reads."""

import json
import numbers
import os
from collections.abc import Mapping, Sequence


class Typed(str):
    """YAML as it was typed on the command line, which needs no quotes."""


def plain(value: object) -> object:
    """NumPy's scalars and arrays as Python's own, and a path as its text."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    to_list = getattr(value, "tolist", None)
    return to_list() if to_list else value


def word(value: object) -> str:
    """A name or a number. Booleans are what PyYAML makes of the default states."""
    if type(value) is str:
        return value
    value = plain(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value if isinstance(value, str) else flow(value)


def flow(value: object, indent: str | None = None) -> str:
    """On one line, or with an `indent` a line for each key, so that errors can show it."""
    value = plain(value)
    if value is None:
        return "null"
    if isinstance(value, Typed):
        return value
    if isinstance(value, str | bool):
        return json.dumps(word(value), ensure_ascii=False)
    if isinstance(value, numbers.Real):
        return repr(value if isinstance(value, int) else float(value))
    if isinstance(value, Mapping):
        inner = None if indent is None else indent + "  "
        start = " " if inner is None else "\n" + inner
        entries = (f"{flow(word(key))}: {flow(item, inner)}" for key, item in value.items())
        return "{" + start + ("," + start).join(entries) + " }"
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return "[" + ", ".join(flow(item, indent) for item in value) + "]"
    raise TypeError(f"a model holds numbers, text, lists and dicts, and this is a {type(value).__name__}")
