"""Expected values and times in the JSON, the summary and the report of a network."""

import csv

import pytest
import yaml
from support import assert_contains

PUMPS = yaml.safe_load("""
time: {unit: d, step: 7, horizon: 28}
constants: {p: 0.1}
groups:
  pump:
    members: {A: {value: 3}, B: {value: 1}}
    nodes:
      Failed: {initial: "no", table: [{when: Failed(t-1), p: 1}, {p: p}]}
expected:
  down: sum(Failed over pump)
  <new>: A.Failed and not A.Failed(t-1)
configurations:
  today: {}
  repair: {do: {pump.Failed(2): "no"}}
  doubt: {do: {A.Failed(3..): [0.4, 0.6]}}
resilience:
  loss: A.value * A.Failed * t / 28
  losses: {B.Failed: {"yes": 1}}
  total_value: 4
""")
FAILED = [1 - 0.9**k for k in range(5)]


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_expected_values_and_losses_follow_the_slices(natech):
    found = natech.run(PUMPS, "--target", "A.Failed")
    expected = {"down": [2 * p for p in FAILED], "<new>": [None] + [0.1 * 0.9**k for k in range(4)]}
    today = {"expected": expected, "performance": [1 - (3 * k / 4 + 1) * p / 4 for k, p in enumerate(FAILED)]}
    days = [0, 7, 14, 21, 28]
    exact = {
        "time": {"unit": "d", "values": days},
        "expected": expected,
        "resilience": {"time": days, "configurations": {"today": today}},
    }
    assert_contains(found, exact, tolerance=1e-14)
    configurations = found["resilience"]["configurations"]
    assert configurations["repair"]["expected"]["down"] == pytest.approx([0, 0.2, 0, 0.2, 0.38])
    assert list(found["marginals"]) == ["A.Failed"]
    assert list(configurations["today"]["marginals"]) == ["A.Failed", "B.Failed"]
    assert_contains(natech.json("infer", "model.yaml"), {"expected": expected})


def test_sampled_expected_values_have_standard_errors(natech):
    found = natech.run(PUMPS, "--method", "sample")
    for entry in (found, found["resilience"]["configurations"]["today"]):
        assert entry["expected_standard_error"]["<new>"][0] is None
        error = entry["expected_standard_error"]["down"][4]
        assert abs(entry["expected"]["down"][4] - 2 * FAILED[4]) < 4 * error < 0.02


def test_without_time_an_expected_value_is_a_number(natech):
    model = {"nodes": {"A": {"probability": 0.2}, "B": {"probability": 0.5}}, "expected": {"both": "A and B"}}
    found = natech.run(model | {"configurations": {"sure": {"do": {"B": "yes"}}}})
    assert_contains(
        found, {"expected": {"both": 0.1}, "configurations": {"sure": {"expected": {"both": 0.2}}}}
    )
    assert "time" not in found


def test_an_unrolled_network_keeps_its_results(natech):
    dynamic = natech.run(PUMPS)
    natech("convert", "model.yaml", "unrolled.yaml", "--slices", 5)
    unrolled = natech.json("run", "unrolled.yaml", "--out", "out")
    for entry in dynamic["resilience"]["configurations"].values():
        del entry["marginals"]
    assert_contains(
        unrolled, {key: dynamic[key] for key in ("time", "expected", "resilience")}, tolerance=1e-13
    )


def test_a_loss_beyond_the_total_value_is_warned_of(natech):
    warned = natech("run", natech.write(PUMPS), "--set", "resilience.loss=30 * A.Failed").stderr
    assert "with 'today', the expected loss at 14 d is 5.89, which is not between 0 and" in warned


def test_all_that_is_printed_is_in_the_files_unit(natech, open_report):
    summary = natech("run", natech.write(PUMPS), "--out", "out").stdout
    assert "Loss at 28 d" in summary
    assert " min" not in summary
    folder = natech.folder / "out"
    page = open_report(folder)
    assert "(min)" not in page.content()
    assert "Time (d)" in page.locator("#expected-2").text_content()
    assert page.get_by_role("cell", name="<new>", exact=True).count() == 3
    assert "nan," not in page.locator("#expected-2").inner_html()
    for name in ("resilience", "expected", "marginals"):
        assert {row["time_d"] for row in rows_of(folder / f"{name}.csv")} == {"0", "7", "14", "21", "28"}
    assert (
        "Forced: pump.Failed=no at 14 d." in natech("infer", "model.yaml", "--configuration", "repair").stdout
    )
    assert (
        "A.Failed=[0.4, 0.6] from 21 d on" in natech("infer", "model.yaml", "--configuration", "doubt").stdout
    )


def test_a_large_group_and_a_long_counter_stay_readable(natech, open_report):
    members = {f"P{m}": {"value": m / 1000} for m in range(1000)}
    model = {
        "time": PUMPS["time"],
        "nodes": {"Clock": {"states": "0..200", "initial": 0, "value": "min(200, Clock(t-1) + 1)"}},
        "groups": {"pump": {"members": members, "nodes": {"Failed": {"probability": "value"}}}},
    }
    summary = natech("run", natech.write(model), "--out", "out").stdout
    assert "(194 others)" in summary
    assert "P0.Failed" in summary
    folder = natech.folder / "out"
    assert (folder / "report.html").stat().st_size < 300_000
    assert len(rows_of(folder / "probabilities.csv")) == 2201
    chart = open_report(folder).locator("figure", has_text="pump.Failed").text_content()
    assert "P999.Failed" in chart
    assert "The 8 highest of 1000 members" in chart
