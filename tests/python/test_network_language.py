"""Formulas, time and groups, from Python."""

import numpy as np
import pytest
from matplotlib import pyplot

import natech as nt

PUMPS = {
    "time": {"unit": "d", "step": 7, "horizon": 21},
    "constants": {"p": 0.1},
    "groups": {
        "pump": {
            "defaults": {"factor": 1},
            "members": ["A", "B"],
            "nodes": {
                "Failed": {"initial": False, "table": [{"when": "Failed(t-1)", "p": 1}, {"p": "factor * p"}]}
            },
        }
    },
    "expected": {"down": "sum(Failed over pump)", "before": "A.Failed(t-1)"},
}


def test_a_dict_with_groups_alone_is_a_network():
    assert nt.check(PUMPS)["kind"] == "network"
    result = nt.run(PUMPS)
    assert result["expected"]["down"] == pytest.approx(2 * (1 - 0.9 ** np.arange(4)))
    assert result["expected"]["before"] == pytest.approx([np.nan, 0, 0.1, 0.19], nan_ok=True)


def test_tables_and_plots_are_in_the_files_unit():
    result = nt.run(PUMPS | {"resilience": {"loss": "A.Failed", "total_value": 1}})
    assert result.table("expected").query("name == 'down' and time == 7")["expected"].tolist() == [
        pytest.approx(0.2)
    ]
    for name in ("resilience", "marginals", "expected"):
        assert set(result.table(name)["time"]) == {0, 7, 14, 21}
        axes = result.plot(name)
        assert axes.get_xlabel() == "time (d)"
        assert axes.lines[0].get_xdata().tolist() == [0, 7, 14, 21]
    pyplot.close("all")


@pytest.mark.parametrize(
    ("options", "down"),
    [
        ({"do": {"pump.Failed(2)": False}}, [0, 0.2, 0, 0.2]),
        ({"do": {"A.Failed(1..)": np.array([0.5, 0.5])}}, [0, 0.6, 0.69, 0.771]),
        ({"evidence": {"pump.Failed(1..2)": False}}, [0, 0, 0, 0.2]),
        ({"evidence": {"B.Failed(7 d)": "yes"}}, [0, 1.1, 1.19, 1.271]),
        ({"set": {"constants.p": 0.5}}, [0, 1, 1.5, 1.75]),
        ({"set": {"constants.p": {"distribution": {"discrete": {0: 0.5, 1: 0.5}}}}}, [0, 1, 1, 1]),
    ],
)
def test_single_and_compiled_queries_take_slices_groups_and_distributions(options, down):
    compiled = nt.compile(PUMPS)
    for result in (nt.infer(PUMPS, **options), compiled.infer(**options), compiled.infer(**options)):
        assert result["expected"]["down"] == pytest.approx(down)
    assert compiled.infer()["expected"]["down"][1] == pytest.approx(0.2)


def test_a_sweep_reaches_constants_and_the_numbers_of_a_group():
    table = nt.sweep(PUMPS, {"constants.p": [0.1, 0.2], "groups.pump.defaults.factor": [1, 3]}).table
    exact = 2 * table["constants.p"] * table["groups.pump.defaults.factor"]
    assert table["expected.down[1]"].tolist() == pytest.approx(exact.tolist())
