"""The examples that are written in the network language, against the models that they stand for."""

import math

import numpy as np
import pytest
import yaml
from scipy.linalg import expm
from support import EXAMPLES, STUDIES

MAIN, SPARE, SWITCH = 24 * 1e-4, 24 * 2e-4, 24 * 3e-5  # per day


@pytest.mark.parametrize("name", ["zeng-as-network", "burn-out-and-crew", "firewater-pumps"])
def test_the_example_is_the_study(natech, name):
    example, study = (
        natech.json("run", folder / f"{name}.yaml", "--method", "sample", "--samples", 500)
        for folder in (EXAMPLES, STUDIES)
    )
    assert example["resilience"] == study["resilience"]


def markov_chain(days):
    """The closed forms of the dynamic fault tree in continuous time."""

    def failed(rate):
        return -math.expm1(-rate * days)

    # Cooling goes on while the main pump runs, or if it failed before the switch and the spare still runs.
    on_spare = MAIN * (failed(MAIN + SWITCH) - failed(SPARE)) / (MAIN + SWITCH - SPARE)
    return {
        "BothPumps": (SPARE * failed(MAIN) - MAIN * failed(SPARE)) / (SPARE - MAIN),
        "SwitchFirst": failed(MAIN) - MAIN / (MAIN + SWITCH) * failed(MAIN + SWITCH),
        "NoCooling": failed(MAIN) - on_spare,
    }


def fault_tree(natech, step):
    result = natech.json("infer", EXAMPLES / "spare-and-priority-and.yaml", "--set", f"time.step={step}")
    return {gate: result["marginals"][gate]["yes"] for gate in markov_chain(0)}


def test_the_fault_tree_is_as_near_to_its_markov_chain_as_it_says(natech):
    found = fault_tree(natech, 1)["NoCooling"]
    assert found[365] == pytest.approx(markov_chain(365)["NoCooling"], rel=0.003)
    assert found[30] == pytest.approx(markov_chain(30)["NoCooling"], rel=0.03)


def test_the_fault_trees_error_is_in_proportion_to_the_step(natech):
    coarse, fine = fault_tree(natech, 1), fault_tree(natech, 0.5)
    for gate, exact in markov_chain(365).items():
        assert 2 * fine[gate][-1] - coarse[gate][-1] == pytest.approx(exact, rel=2e-6)
    assert fine["SwitchFirst"][-1] > markov_chain(365)["SwitchFirst"]  # it takes the ties
    assert fine["BothPumps"][-1] < markov_chain(365)["BothPumps"]  # the spare starts late


@pytest.mark.parametrize(
    ("configuration", "absorption", "repair_time", "power_cuts"),
    [
        ("today", 0.2, 12, 0.5),
        ("flood wall", 0.7, 12, 0.5),
        ("spare parts on site", 0.2, 4, 0.5),
        ("own generator", 0.2, 12, 0),
    ],
)
def test_the_four_states_follow_their_chain(natech, configuration, absorption, repair_time, power_cuts):
    def step(rates):
        return expm(rates - np.diag(rates.sum(axis=1)))

    joint, performance = np.outer([1, 0], [1, 0, 0, 0]), [1]
    for day in range(1, 61):
        storm = day <= 2
        joint = step(np.array([[0, power_cuts * storm], [(not storm) / 4, 0]])).T @ joint
        moves = [0.9 * (1 - absorption) * storm, (not storm) / 3]
        up, down = (step(np.diag([*moves, repair], 1)) for repair in (1 / repair_time, 0))
        joint = np.array([joint[0] @ up, joint[1] @ down])
        performance.append(joint.sum(axis=0) @ [1, 0, 0.6, 1])
    found = natech.json("run", EXAMPLES / "four-state-resilience.yaml")["resilience"]["configurations"]
    assert found[configuration]["performance"] == pytest.approx(performance, abs=1e-12)
    assert min(performance) < 0.7 < 0.99 < performance[-1]


@pytest.mark.parametrize("height", [11, 11.519], ids=["the paper's", "next to the pole of three waves"])
def test_the_shell_buckles_at_its_weakest_number_of_waves(natech, height):
    n = np.arange(4, 41)
    waves = (2 * n * height / (np.pi * 22)) ** 2
    bending = 0.01**2 / (3 * 0.91 * 22**2) * (n**2 - 1 + (2 * n**2 - 1.3) / (waves - 1))
    pressures = 2 * 2.1e11 * 0.01 / 22 * (1 / ((n**2 - 1) * (1 + waves) ** 2) + bending)
    shell = yaml.safe_load((EXAMPLES / "flood-tank-shell.yaml").read_text())
    model = {
        "constants": shell["constants"] | {"H": height},
        "formulas": {name: text for name, text in list(shell["formulas"].items())[:5]},
        "nodes": {"Any": {"probability": 0.5}},
        "expected": {"pressure": "critical_pressure"},
    }
    assert natech.run(model)["expected"]["pressure"] == pytest.approx(pressures.min(), rel=1e-12)
