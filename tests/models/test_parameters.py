"""Any number of a plant can be drawn or changed. A plain run of a file that holds the new number is the oracle."""

import copy
import re
import warnings
from pathlib import Path

import pytest
import yaml

PLANTS = yaml.load((Path(__file__).parent / "every_number.yaml").read_text(), yaml.BaseLoader)
FIXED = {"horizon", "step", "ranking_samples"}


def numbers(value, path=()):
    if isinstance(value, str):
        if re.fullmatch(r"-?[\d.]+", value) and path[-1] not in FIXED:
            yield path, float(value)
        return
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield from numbers(item, (*path, key))


def other_value(path, number):
    return number + 2 if path[-1] == "wind_directions" else round(0.9 * number, 9) if number else 0.01


def replaced(plant, path, value):
    place = plant = copy.deepcopy(plant)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return plant


def figures(value, path=()):
    if isinstance(value, float):
        yield path, value
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from figures(item, (*path, key))


@pytest.mark.parametrize("name", PLANTS)
def test_a_number_with_two_values_spans_the_two_plain_runs(natech, name):
    plant = PLANTS[name]
    first = dict(figures(natech.run(plant)))
    moved = 0
    for path, number in numbers(plant):
        other = other_value(path, number)
        second = dict(figures(natech.run(replaced(plant, path, other))))
        either = {"distribution": {"discrete": {number: 0.5, other: 0.5}}}
        spread = natech.run(replaced(plant, path, either))["uncertainty"]
        for percentile, extreme in ("p5", min), ("p95", max):
            for place, figure in figures(spread[percentile]):
                expected = extreme(first.get(place, 0), second.get(place, 0))
                assert figure == pytest.approx(expected, rel=1e-12, abs=0), (path, place)
        moved += first != second
    assert moved > 0.85 * len(list(numbers(plant)))


@pytest.mark.parametrize("name", PLANTS)
def test_a_compiled_plant_follows_each_changed_number(name):
    natech = pytest.importorskip("natech")
    plant = PLANTS[name]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", natech.ModelWarning)
        model = natech.compile(plant)
        for path, number in numbers(plant):
            words = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in path)
            change = {words[1:]: other_value(path, number)}
            assert model.run(set=change) == natech.run(plant, set=change), path
        assert model.run() == natech.run(plant)
