"""Rules about the sources of the layers, which the compiler cannot check."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|//.*')
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]+")


def flags_in(source):
    return [flag for text in STRING_OR_COMMENT.findall(source) for flag in FLAG.findall(text)]


def test_a_flag_is_told_from_a_decrement():
    assert flags_in('if (--left) fail("use more --samples");  // or --seed') == ["--samples", "--seed"]


@pytest.mark.parametrize("layer", ["base", "formula", "engine", "learn", "models"])
def test_low_layers_name_no_flag(layer):
    """They take the caller's word for an option from `engine::OptionNames`."""
    sources = sorted((ROOT / layer).rglob("*.[ch]pp"))
    assert sources
    found = {path.name: flags for path in sources if (flags := flags_in(path.read_text(encoding="utf-8")))}
    assert not found


def test_readers_name_a_flag_only_as_part_of_a_whole_command():
    sources = [
        path
        for folder in ("exchange", "keys", "network", "yaml")
        for path in (ROOT / "io" / "src" / folder).rglob("*.[ch]pp")
    ]
    assert sources
    for path in sources:
        assert not flags_in(path.read_text(encoding="utf-8").replace("convert --slices", "")), path.name
