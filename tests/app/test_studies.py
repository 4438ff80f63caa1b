"""The expected values come from separate NumPy and SciPy implementations of the papers' equations."""

import json

import pytest
from support import EXAMPLES, FARM, STUDIES, assert_contains

# Their exact solutions take minutes. tests/language/test_wide_studies.py checks them in other ways.
WIDE = {"zeng-as-network": "tank.Fire", "burn-out-and-crew": "tank.Lit"}


def expected(name):
    return json.loads((STUDIES / "expected" / f"{name}.json").read_text())


@pytest.mark.parametrize(
    "name", sorted({path.stem for path in (STUDIES / "expected").glob("*.json")} - set(WIDE))
)
def test_study_gives_its_expected_values(natech, name):
    result = natech.json("run", STUDIES / f"{name}.yaml")
    for configuration in result.get("risk", {}).get("configurations", {}).values():
        configuration["fn_at"] = {str(deaths): frequency for deaths, frequency in configuration["fn"]}
    for section, values in expected(name).items():
        # Resilience is a difference that reaches 0, so it has no relative precision there.
        assert_contains(
            result[section], values, rel=1e-9, tolerance=1e-12 if section == "resilience" else 1e-30
        )


def test_the_example_with_units_is_the_study(natech):
    assert_contains(natech.json("run", FARM), expected("zeng-tank-farm"))


@pytest.mark.parametrize(("name", "minutes"), [("zeng-tank-farm", 81.54), ("zeng-tank-farm-forward", 78.97)])
def test_when_fireproofing_falls_below_deluge(natech, name, minutes):
    curves = natech.json("run", STUDIES / f"{name}.yaml")["resilience"]["configurations"]
    lead = [
        a - b
        for a, b in zip(curves["fireproofing"]["resilience"], curves["deluge"]["resilience"], strict=True)
    ]
    k = next(k for k, value in enumerate(lead) if value < -1e-9)
    assert 10 * (k - lead[k] / (lead[k] - lead[k - 1])) == pytest.approx(minutes, abs=0.005)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_example_runs_without_warnings_and_its_report_opens(natech, open_report, path):
    options = (
        ["--method", "sample", "--samples", 20_000, "--target", WIDE[path.stem]] if path.stem in WIDE else []
    )
    warnings = [line for line in natech("run", path, *options).stderr.splitlines() if "warning" in line]
    assert warnings == []
    assert open_report(natech.folder / path.stem).locator("svg").count() > 0
