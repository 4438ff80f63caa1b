"""The figures that a sweep takes from each result, by their paths in the JSON."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from natech._core import InputError

# The first group that a result has.
_DEFAULTS = (
    (
        "resilience.configurations.*.area",
        "resilience.configurations.*.mean_performance",
        "risk.configurations.*.pll",
        "risk.configurations.*.individual",
    ),
    ("damage.units.*.probability",),
    ("configurations.*.expected",),
    ("configurations.*.marginals",),
    ("expected",),
    ("marginals",),
)
_PART = re.compile(r"""\[(?P<index>-?\d+)\]|(?:^|\.)(?:"(?P<a>[^"]*)"|'(?P<b>[^']*)'|(?P<key>[^.\["']+))""")
ERROR_SUFFIX = "_standard_error"

_Part = str | int | None  # a key, an index, or any


def parse_path(path: str) -> list[_Part]:
    parts: list[_Part] = []
    start = 0
    while start < len(path) or not parts:
        found = _PART.match(path, start)
        if not found:
            raise InputError(f"{path}: write an output like resilience.configurations.*.area")
        name = found["key"] or found["a"] or found["b"]
        parts.append(int(found["index"]) if found["index"] else None if found["key"] == "*" else name)
        start = found.end()
    return parts


def _children(value: Any, part: _Part) -> Iterator[tuple[str, Any, Any]]:
    """Each as its piece of a path, its value, and its standard error or None."""
    if isinstance(value, dict):
        for key in value if part is None else [str(part)] if part in value else []:
            quote = ("'" if '"' in key else '"') if re.search(r"""[.\["']|^\*$""", key) else ""
            yield f".{quote}{key}{quote}", value[key], value.get(key + ERROR_SUFFIX)
    elif isinstance(value, list):
        if part is None:
            yield from ((f"[{index}]", item, None) for index, item in enumerate(value))
        elif isinstance(part, int) and -len(value) <= part < len(value):
            yield f"[{part}]", value[part], None


def _find(value: Any, parts: list[_Part], path: str, sampled: bool) -> Iterator[tuple[str, float, bool]]:
    """All the numbers at or under a path, and whether each was sampled."""
    if not parts and type(value) in (int, float):
        yield path[1:], value, sampled
    sampled = sampled or (isinstance(value, dict) and value.get("method") == "sampled")
    for piece, child, error in _children(value, parts[0] if parts else None):
        yield from _find(child, parts[1:], path + piece, sampled)
        if len(parts) == 1 and isinstance(error, float):
            yield path[1:] + piece + ERROR_SUFFIX, error, True


def select(document: Any, outputs: Sequence[str]) -> tuple[dict[str, float], bool]:
    """The figures by column, and whether any was sampled."""

    def find(path: str) -> list[tuple[str, float, bool]]:
        return list(_find(document, parse_path(path), "", False))

    groups = ([figure for path in group for figure in find(path)] for group in _DEFAULTS)
    found = [] if outputs else next(filter(None, groups), [])
    for path in outputs:
        if not (figures := find(path)):
            raise InputError(f"the result has no number at {path}; see its names with natech run --json")
        found += figures
    if not found:
        raise InputError("the result has none of the usual figures; name an output")
    return {column: value for column, value, _ in found}, any(sampled for _, _, sampled in found)
