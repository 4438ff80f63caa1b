"""`rates` against closed forms, SciPy's matrix exponential, and a series with 120 digits."""

import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy.linalg import expm


def follow(natech, rates, states, step=1.0, steps=1, **more):
    """The probability of each state (columns) in each slice (rows)."""
    time = {"unit": "h", "step": step, "horizon": step * steps}
    result = natech.run({"time": time, "nodes": {"X": {"states": states, "rates": rates, **more}}})
    return np.array([result["marginals"]["X"][state] for state in states]).T


def close(expected, rel=1e-12):
    """Each entry keeps its digits, however small it is."""
    return pytest.approx(np.array(expected), rel=rel, abs=1e-300)


@pytest.mark.parametrize("rate", [1e-12, 1e-9, 1e-6, 1e-3, 0.3, 5, 60])
def test_a_constant_failure_rate(natech, rate):
    found = follow(natech, {"ok": {"failed": rate}}, ["ok", "failed"], step=2, steps=4)
    times = 2 * np.arange(5)
    assert found == close(np.transpose([np.exp(-rate * times), -np.expm1(-rate * times)]))


@pytest.mark.parametrize(
    ("failure", "repair"), [(1e-12, 0.1), (1e-12, 1e4), (1e-5, 1e7), (0.2, 0.7), (50, 1e-9)]
)
def test_a_part_that_is_repaired(natech, failure, repair):
    found = follow(natech, {"ok": {"down": failure}, "down": {"ok": repair}}, ["ok", "down"], steps=3)
    both, times = failure + repair, np.arange(4)
    assert found[:, 1] == close(failure / both * -np.expm1(-both * times))
    assert found[:, 0] == close((repair + failure * np.exp(-both * times)) / both)


@pytest.mark.parametrize("rate", [1e-12, 1e-4, 2])
def test_several_moves_within_one_step_follow_poissons_law(natech, rate):
    states = [f"s{k}" for k in range(6)]
    found = follow(natech, {states[k]: {states[k + 1]: rate} for k in range(5)}, states)
    assert found[1, :5] == close([math.exp(-rate) * rate**k / math.factorial(k) for k in range(5)])


def precise_expm(rates):
    """Taylor's series of a matrix that was halved 60 times, squared back. The diagonal is formed here too."""
    with localcontext(prec=120):
        small = np.array([[Decimal(rate) for rate in row] for row in rates.tolist()]) / 2**60
        small -= np.diag(small.sum(axis=1))
        result = term = np.identity(len(rates), object)
        for k in range(1, 20):
            term = term @ small / k
            result = result + term
        for _ in range(60):
            result = result @ result
        return result.astype(float)


def random_rates(seed, lowest, highest):
    dice = np.random.default_rng(seed)
    size = dice.integers(3, 7)
    rates = 10 ** dice.uniform(lowest, highest, (size, size)) * (dice.random((size, size)) < 0.6)
    np.fill_diagonal(rates, 0)
    rates[0, 1] = 10.0**lowest
    return rates


def one_step(natech, rates):
    """A node for each state to start from gives the whole matrix."""
    states = [f"s{k}" for k in range(len(rates))]
    written = {
        source: {target: rate for target, rate in zip(states, row, strict=True) if rate}
        for source, row in zip(states, rates.tolist(), strict=True)
        if any(row)
    }
    nodes = {f"from {state}": {"states": states, "initial": state, "rates": written} for state in states}
    marginals = natech.run({"time": {"unit": "h", "step": 1, "horizon": 1}, "nodes": nodes})["marginals"]
    return np.array([[marginals[node][state][1] for state in states] for node in nodes])


@pytest.mark.parametrize("seed", range(8))
def test_random_chains_agree_with_scipy(natech, seed):
    rates = random_rates(seed, -3, 1)
    assert one_step(natech, rates) == pytest.approx(expm(rates - np.diag(rates.sum(axis=1))), abs=1e-13)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("lowest", "highest"), [(-12, -6), (-12, 1), (-12, 6)], ids=["slow", "mixed", "stiff"]
)
def test_small_entries_keep_their_digits(natech, seed, lowest, highest):
    rates = random_rates(seed, lowest, highest)
    assert one_step(natech, rates) == close(precise_expm(rates), rel=1e-11)


def test_a_rate_is_taken_at_the_middle_of_its_step(natech):
    found = follow(natech, {"ok": {"failed": "3e-4 * t^2"}}, ["ok", "failed"], step=2, steps=5)
    hazard = np.cumsum([0, *(2 * 3e-4 * middle**2 for middle in (1, 3, 5, 7, 9))])
    assert found[:, 1] == close(-np.expm1(-hazard))


def test_a_rate_that_rises_in_a_line_gives_weibulls_law_exactly(natech):
    found = follow(natech, {"ok": {"failed": "2 * t / 40^2"}}, ["ok", "failed"], step=5, steps=8)
    assert found[:, 1] == close(-np.expm1(-((5 * np.arange(9) / 40) ** 2)))


@pytest.mark.parametrize(
    ("written", "per_hour"),
    [
        ("1e-3 /s", 3.6),
        ("0.01 /min", 0.6),
        ("3e-6 /h", 3e-6),
        ("6 /d", 0.25),
        ("42 /week", 0.25),
        ("876 /year", 0.1),
    ],
)
def test_a_rate_with_a_unit(natech, written, per_hour):
    found = follow(natech, {"ok": {"failed": written}}, ["ok", "failed"])
    assert found[1, 1] == close(-math.expm1(-per_hour))


@pytest.mark.parametrize(("cause", "first_exposed_step"), [("Flood", 2), ("Flood(t-1)", 3)])
def test_a_parent_without_a_lag_acts_on_the_step_into_its_slice(natech, cause, first_exposed_step):
    nodes = {"Flood": {"when": "slice >= 2"}, "Lost": {"rates": {"no": {"yes": f"0.1 * {cause}"}}}}
    result = natech.run({"time": {"unit": "h", "step": 1, "horizon": 4}, "nodes": nodes})
    exposed = np.maximum(0, np.arange(5) - first_exposed_step + 1)
    assert result["marginals"]["Lost"]["yes"] == close(-np.expm1(-0.1 * exposed))
