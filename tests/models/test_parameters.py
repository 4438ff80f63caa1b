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


TWINS = """
hazard: {type: flood, depth: 2}
defaults: {fill: 0.5}
units:
  A: {damage: &both 0.1}
  B: {damage: *both}
  C: {fragility: {of: depth, unit: cm, lognormal: {median: 200, beta: 0.4}}}
"""


@pytest.mark.parametrize(
    ("change", "damage"),
    [
        ({"units.A.damage": 0.3}, [0.3, 0.1, 0.5]),
        ({"units.B.damage": 0.3}, [0.1, 0.3, 0.5]),
        ({"units.A.damage": 0.2, "units.B.damage": "30%"}, [0.2, 0.3, 0.5]),
        ({"units.C.fragility.lognormal.median": "2 m"}, [0.1, 0.1, 0.5]),
        ({"units.C.fragility.lognormal.median": 2}, [0.1, 0.1, 1]),
        ({"units.A": {"damage_rate": 0.001}, "hazard.frequency": 0.002}, [0.5, 0.1, 0.5]),
    ],
)
def test_a_change_reaches_only_the_place_that_it_names(tmp_path, change, damage):
    natech = pytest.importorskip("natech")
    (tmp_path / "twins.yaml").write_text(TWINS)
    model = natech.compile(tmp_path / "twins.yaml")
    for own, expected in ({}, [0.1, 0.1, 0.5]), (change, damage), ({}, [0.1, 0.1, 0.5]):
        units = model.run(set=own)["damage"]["units"]
        assert [unit["probability"] for unit in units.values()] == pytest.approx(expected)
    with pytest.raises(natech.InputError, match="out of range"):
        model.run(set={"hazard.depth": -1})


def test_the_parameters_of_a_response_and_the_crews_can_be_uncertain(natech):
    def days_lost(median, crews):
        plant = copy.deepcopy(PLANTS["flood"])
        plant["resilience"] |= {
            "model": "continuous",
            "response": {"lognormal": {"median": median, "beta": 0.1}},
            "recovery": {"crews": crews, "repair": "10 d", "rebuild": "100 d"},
        }
        result = natech.run(plant, "--samples", 40_000)
        return result["resilience"]["configurations"]["both"]["recovery"]["performance_days_lost"]

    def either(*values):
        return {"distribution": {"discrete": dict.fromkeys(values, 0.5)}}

    assert days_lost(either(1, 29), 1) == pytest.approx((days_lost(1, 1) + days_lost(29, 1)) / 2, rel=0.03)
    assert days_lost(29, either(1, 3)) == pytest.approx((days_lost(29, 1) + days_lost(29, 3)) / 2, rel=0.03)
    assert days_lost(29, 2) < 0.95 * days_lost(29, either(1, 3))


def test_a_wrong_value_in_an_effect_is_an_error_only_where_a_unit_needs_it(natech):
    jet = ("event_trees", "leak", "outcomes", 2, "effect", "jet_fire")
    natech.run(replaced(PLANTS["people"], (*jet, "duration"), -1))
    wrong = natech.write(replaced(PLANTS["people"], (*jet, "rate"), -1))
    assert re.search(r"model.yaml:\d+:\d+: -1 is out of range", natech.error("check", wrong))
