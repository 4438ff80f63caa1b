"""The maps in the JSON, against closed forms and against the risk at named points."""

import json

import numpy as np
import pytest

GRID = {"x": [-100, 140], "y": [-90, 90], "cell": 20}
CENTRES = [(x, y) for y in range(-80, 90, 20) for x in range(-90, 140, 20)]


def cone(reach):
    return {"lethality": [[0, 1], [reach, 0]]}


def plant(damage=0.5):
    """Two unlike units off the grid's middle, so that a map which is turned or mirrored is wrong."""
    outcomes = [
        {"name": "small", "given": {"basin": "works"}, "effect": cone(30)},
        {"name": "large", "effect": cone(70), "burns": True},
    ]
    return {
        "hazard": {"type": "flood", "frequency": 1e-3},
        "defaults": {"event_tree": "t"},
        "units": {"A": {"at": [0, 10], "damage": damage}, "B": {"at": [45, -5], "damage": 0.2}},
        "barriers": {"basin": {"kind": "passive", "effectiveness": 0.9, "degradation": {"flood": 0}}},
        "configurations": {"bare": {}, 'a "dike"': {"barriers": {"basin": "all"}}},
        "event_trees": {"t": {"outcomes": outcomes}},
        "risk": {"grid": GRID, "points": {f"{x} {y}": [x, y] for x, y in CENTRES}},
    }


def map_and_points(result, name):
    points = result["risk"]["configurations"][name]["individual"]
    return np.ravel(result["maps"]["configurations"][name]["individual"]), np.array(list(points.values()))


@pytest.mark.parametrize("damage", [0.5, {"distribution": {"discrete": {0.1: 0.25, 0.9: 0.75}}}])
def test_each_cell_has_the_risk_of_a_point_at_its_centre(natech, damage):
    result = natech.run(plant(damage))
    assert result["maps"]["grid"] == GRID | {"columns": 12, "rows": 9}
    assert result["maps"]["method"] == "exact"
    assert list(result["maps"]["configurations"]) == ["bare", 'a "dike"']
    for name in result["maps"]["configurations"]:
        cells, points = map_and_points(result, name)
        assert points.max() > 1e-4
        assert cells == pytest.approx(points, rel=1e-6, abs=0)


def test_a_map_of_drawn_numbers_states_its_error(natech):
    result = natech.run(plant({"distribution": {"uniform": [0.1, 0.9]}}))
    maps = result["maps"]
    assert maps["method"] == "sampled" and maps["draws"] == 24
    assert 0 < maps["relative_standard_error"] < 0.2
    # The risk is linear in the probability of damage, so its mean is the risk at the mean.
    _, expected = map_and_points(natech.run(plant(0.5)), "bare")
    cells, _ = map_and_points(result, "bare")
    assert cells == pytest.approx(expected, rel=3 * maps["relative_standard_error"], abs=0)


def test_a_rounded_map_states_its_error(natech):
    crowd = plant()
    crowd["units"] = {f"T{i}": {"at": [i, i % 7], "damage": 0.1} for i in range(40)}
    result = natech.run(crowd)
    assert result["maps"]["method"] == "approximate"
    assert 0 < result["maps"]["relative_error"] < 0.02
    cells, points = map_and_points(result, "bare")
    assert cells == pytest.approx(points, rel=2 * result["maps"]["relative_error"], abs=0)


def test_contours_of_a_cone_are_circles_as_in_the_files(natech):
    single = plant()
    del single["units"]["B"]
    single["risk"] = {"grid": GRID | {"cell": 1}}
    found = natech.run(single, "--out", "out")["maps"]["configurations"]["bare"]
    assert [contour["level"] for contour in found["contours"]] == [1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9]
    for contour in found["contours"]:
        (ring,) = contour["lines"]
        assert ring[0] == ring[-1]
        radius = 70 * (1 - contour["level"] / 5e-4)
        assert np.hypot(*(np.array(ring) - [0, 10]).T) == pytest.approx(radius, abs=1)
    out = natech.folder / "out"
    features = json.loads((out / "risk-map-1.geojson").read_text())["features"]
    assert [f["geometry"]["coordinates"] for f in features] == [c["lines"] for c in found["contours"]]
    assert np.loadtxt(out / "risk-map-1.asc", skiprows=6)[::-1].tolist() == found["individual"]


def test_a_row_of_a_map_takes_one_line(natech):
    fine = plant()
    fine["risk"] = {"grid": GRID | {"cell": 1}}
    text = natech("run", natech.write(fine), "--json").stdout
    assert text.count("\n") < 2 * 180 + 200
    assert len(text) < 15 * 2 * 240 * 180


def test_without_a_grid_there_are_no_maps(natech):
    model = plant()
    del model["risk"]["grid"]
    assert "maps" not in natech.run(model)
