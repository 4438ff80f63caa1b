"""Groups too wide for any table, against closed forms."""

import numpy as np
import pytest
from scipy.stats import binom


def test_an_expected_sum_over_a_thousand_members_is_exact(natech):
    chances = np.random.default_rng(1).uniform(0, 0.1, 1000)
    natech.write("name,chance\n" + "".join(f"M{k},{p}\n" for k, p in enumerate(chances)), "members.csv")
    group = {"members": "members.csv", "nodes": {"Leak": {"probability": "chance * (1 + Flood)"}}}
    result = natech.run(
        {
            "nodes": {"Flood": {"probability": 0.25}},
            "groups": {"pipe": group},
            "expected": {"leaks": "sum(Leak over pipe)", "cost": "3 + 2 * sum(Leak * Flood over pipe)"},
        }
    )
    assert result["method"] == "exact"
    assert result["expected"] == pytest.approx({"leaks": 1.25 * chances.sum(), "cost": 3 + chances.sum()})


def test_a_node_that_reads_sixty_others(natech):
    members = [f"M{k}" for k in range(60)]
    result = natech.run(
        {
            "groups": {"pipe": {"members": members, "nodes": {"Leak": {"probability": 0.1}}}},
            "nodes": {"Overflow": {"when": "sum(Leak over pipe) > 8"}},
        }
    )
    error = result["standard_error"]["Overflow"]["yes"] if result["method"] == "sampled" else 1e-13
    assert error < 0.003
    assert result["marginals"]["Overflow"]["yes"] == pytest.approx(binom.sf(8, 60, 0.1), abs=5 * error)
