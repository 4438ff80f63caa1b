"""A network's uncertain constants, and the sensitivity to constants, against closed forms."""

import csv
import io
import math

import numpy as np
import pytest
from scipy import integrate, stats
from support import assert_contains


def discrete(masses):
    return {"distribution": {"discrete": masses}}


def uniform(low, high):
    return {"distribution": {"uniform": [low, high]}}


def trials(p, count=3, **more):
    """Independent demands of one barrier."""
    return {"constants": {"p": p}, "nodes": {f"X{i}": {"probability": "p"} for i in range(count)}, **more}


def wearing(p, **more):
    nodes = {"Failed": {"initial": "no", "table": [{"when": "Failed(t-1)", "p": 1}, {"p": "p"}]}}
    return {"time": {"unit": "h", "step": 2, "horizon": 8}, "constants": {"p": p}, "nodes": nodes, **more}


def assert_within_errors(value, error, exact):
    assert abs(value - exact) <= 3 * error
    assert 0 < error < 0.1 * abs(exact)


def test_discrete_constants_are_summed_exactly_by_bayes_rule(natech):
    masses = {0.0: 0.5, 0.1: 0.3, 0.6: 0.2}
    model = trials(discrete(masses), expected={"scaled": "p * X2"})
    found = natech.run(model, "-e", "X0=yes", "-e", "X1=no")
    weights = {p: mass * p * (1 - p) for p, mass in masses.items()}
    total = sum(weights.values())
    mean = sum(p * weight for p, weight in weights.items()) / total
    exact = {
        "method": "exact",
        "marginals": {"X2": {"yes": mean}},
        "expected": {"scaled": sum(p * p * weight for p, weight in weights.items()) / total},
        "constants": {"p": mean},
        "log_evidence": math.log(total),
    }
    assert_contains(found, exact, tolerance=1e-14)
    spread = found["uncertainty"]
    assert [spread[key]["constants"]["p"] for key in ("p5", "p50", "p95")] == [0.1, 0.6, 0.6]
    assert spread["p5"]["marginals"]["X2"]["yes"] == pytest.approx(0.1)
    assert spread["at_means"]["marginals"]["X2"]["yes"] == pytest.approx(0.15)
    assert spread["samples"] == 3


def test_a_uniform_constant_gets_a_beta_posterior(natech):
    found = natech.run(trials(uniform(0, 1), 4), "-e", "X0=yes", "-e", "X1=yes", "-e", "X2=no")
    posterior = stats.beta(3, 2)
    assert found["method"] == "sampled"
    assert_within_errors(found["marginals"]["X3"]["yes"], found["standard_error"]["X3"]["yes"], 0.6)
    assert_within_errors(found["constants"]["p"], found["constants_standard_error"]["p"], 0.6)
    assert_within_errors(
        found["log_evidence"], found["sampling"]["log_evidence_standard_error"], -math.log(12)
    )
    for key, share in (("p5", 0.05), ("p50", 0.5), ("p95", 0.95)):
        assert found["uncertainty"][key]["constants"]["p"] == pytest.approx(posterior.ppf(share), abs=0.005)
    assert "warnings" not in found


def test_results_do_not_depend_on_threads_or_on_other_configurations(natech):
    model = trials(uniform(0, 1), configurations={"narrow": {"set": {"constants.p": uniform(0, 0.5)}}})
    found = natech.run(model, "--threads", 1)
    assert found == natech.run(model, "--threads", 2)
    narrow = found["configurations"]["narrow"]
    assert narrow["constants"]["p"] == pytest.approx(found["constants"]["p"] / 2, rel=1e-12)  # the same draws
    assert natech.json("infer", "model.yaml", "--configuration", "narrow")["marginals"] == narrow["marginals"]


def test_a_filter_weighs_each_slice_by_the_evidence_up_to_it(natech):
    masses = {0.0: 0.4, 0.2: 0.4, 0.7: 0.2}
    model = wearing(discrete(masses), expected={"p": "p", "new": "Failed and not Failed(t-1)"})
    model["nodes"]["Demand"] = {"probability": "p"}
    found = natech.run(model, "--filter", "-e", "Demand(1)=no", "-e", "Demand(3)=yes")
    for t in range(5):
        weights = {p: m * (1 - p) ** (t >= 1) * p ** (t >= 3) for p, m in masses.items()}
        means = np.average([[p, 1 - (1 - p) ** t] for p in weights], axis=0, weights=list(weights.values()))
        assert [found["expected"]["p"][t], found["marginals"]["Failed"]["yes"][t]] == pytest.approx(means)
    assert found["expected"]["new"][0] is None
    assert found["uncertainty"]["p50"]["expected"]["new"][0] is None
    assert found["uncertainty"]["p5"]["expected"]["p"] == [0, 0, 0, 0.2, 0.2]


def test_resilience_is_that_of_the_mean_losses(natech):
    configurations = {"none": {}, "half": {"set": {"constants.p": uniform(0, 0.2)}}}
    configurations["known"] = {"set": {"constants.p": 0.1}}
    resilience = {"loss": "5 * Failed", "total_value": 10, "baseline": "none"}
    found = natech.run(wearing(uniform(0, 0.4), configurations=configurations, resilience=resilience))

    def mean_loss(high):
        return (
            np.array([integrate.quad(lambda p, t=t: 1 - (1 - p) ** t, 0, high)[0] for t in range(5)])
            / high
            / 2
        )

    curves = found["resilience"]["configurations"]
    for name, high in (("none", 0.4), ("half", 0.2)):
        assert 1 - np.array(curves[name]["performance"]) == pytest.approx(mean_loss(high), abs=1e-4)
        area = np.trapezoid(1 - mean_loss(high) / mean_loss(0.4)[-1]) / 4
        assert_within_errors(curves[name]["area"], curves[name]["area_standard_error"], area)
    assert curves["known"]["performance"][4] == pytest.approx(1 - (1 - 0.9**4) / 2, abs=1e-15)
    low = found["uncertainty"]["p5"]["resilience"]["configurations"]
    assert low["none"]["performance"][1] == pytest.approx(1 - 0.38 / 2, abs=1e-3)
    assert low["none"]["resilience"][4] == 0  # each draw has its own baseline


def test_evidence_that_is_impossible_at_the_mean_may_be_possible_in_a_case(natech):
    model = trials(discrete({0: 0.75, 1: 0.25}))
    model["nodes"]["Sure"] = {"probability": "p == 1"}
    found = natech.run(model, "-e", "Sure=yes")
    assert_contains(found, {"marginals": {"X0": {"yes": 1}}, "log_evidence": math.log(0.25)})
    assert "at_means" not in found["uncertainty"]
    assert "impossible in all 2 cases" in natech.error("infer", "model.yaml", "-e", "X0=yes", "-e", "X1=no")


def test_a_wrong_draw_is_named_and_a_wrong_probe_is_not(natech):
    message = natech.error("run", natech.write(trials(uniform(0.5, 1.2))))
    assert "model.yaml:" in message
    assert "of the uncertain constants, where p = 1." in message
    assert "where p = 1." in natech.error("sample", "model.yaml")
    found = natech.run(trials({"distribution": {"normal": {"mean": 0.5, "sd": 0.1}}}))
    assert found["marginals"]["X0"]["yes"] == pytest.approx(0.5, abs=1e-3)


def test_too_few_draws_are_warned_of(natech):
    evidence = [word for i in range(30) for word in ("-e", f"X{i}=yes")]
    assert "worth only" in natech("run", natech.write(trials(uniform(0, 1), 30)), *evidence).stderr
    rare = trials(uniform(0, 1))
    rare["nodes"]["Rare"] = {"probability": "p > 1 - 1e-6"}
    assert "bear on Rare=yes" in natech("run", natech.write(rare)).stderr
    rare["constants"] = {"p": "a * b", "a": uniform(0, 1), "b": discrete({0.001: 1 - 1e-7, 0.9: 1e-7})}
    assert "none of the 500 draws had b = 0.9" in natech("run", natech.write(rare)).stderr


def test_sampled_draws_agree_with_exact_ones(natech):
    model = wearing(discrete({0.1: 0.5, 0.5: 0.5}), expected={"p": "p"})
    exact = natech.run(model, "-e", "Failed(2)=yes")
    found = natech.run(model, "-e", "Failed(2)=yes", "--method", "sample")
    assert_within_errors(
        found["expected"]["p"][0], found["expected_standard_error"]["p"][0], exact["expected"]["p"][0]
    )


def limit_state(strength):
    nodes = {
        "Load": {"distribution": {"uniform": [0, 1]}, "bins": [0.5]},
        "Breaks": {"parents": ["Load"], "when": "Load > strength"},
        "Fire": {"probability": "ignition * Breaks"},
    }
    return {
        "constants": {"strength": strength, "ignition": 0.1},
        "nodes": nodes,
        "learn": {"samples": 100000},
    }


def test_limit_states_are_simulated_again_for_each_value(natech):
    found = natech.run(limit_state(discrete({0.2: 0.5, 1.4: 0.5})))
    assert found["marginals"]["Breaks"]["yes"] == pytest.approx(0.4, abs=0.005)  # 0.2 at the mean


def test_sampled_cases_have_the_dependence_that_a_constant_brings(natech):
    for p, both in ((discrete({0.1: 0.9, 0.9: 0.1}), 0.09), (uniform(0, 1), 1 / 3)):
        text = natech("sample", natech.write(trials(p)), "--samples", 40000).stdout
        rows = list(csv.DictReader(io.StringIO(text)))
        assert len(rows) == 40000
        assert np.mean([row["X0"] == row["X1"] == "yes" for row in rows]) == pytest.approx(both, abs=0.008)


@pytest.mark.parametrize(
    "words",
    [
        ["infer", "--mpe"],
        ["infer", "--sensitivity", "X0=yes"],
        ["infer", "--importance"],
        ["predict", "cases.csv", "--target", "X0"],
        ["validate", "cases.csv", "--target", "X0"],
        ["learn", "cases.csv", "-o", "learned.yaml"],
        ["convert", "out.bif"],
    ],
    ids=lambda words: words[0] + words[1],
)
def test_what_does_not_draw_the_constants_says_so(natech, words):
    model = trials(uniform(0, 1))
    model["nodes"]["Top"] = {"gate": "or", "parents": ["X0", "X1"]}
    natech.write("X0,X1,X2,Top\nyes,no,no,yes\nno,no,yes,no\n", "cases.csv")
    warned = natech(words[0], natech.write(model), *words[1:]).stderr
    assert "uncertain constant" in warned
    assert "mean" in warned


def derivatives(natech, model, *words):
    found = natech.run(model, "--sensitivity", *words)["sensitivity"]["constants"]
    return {entry["name"]: entry.get("reason", entry["derivative"]) for entry in found}


def test_the_sensitivity_to_a_constant_covers_all_its_uses(natech):
    constants = {"a": 0.2, "b": "a / 2", "tiny": 1e-12, "none": 0, "sure": 1}
    nodes = {name.title(): {"probability": name} for name in constants}
    nodes["Top"] = {"probability": "Sure * (A or B or Tiny or None)"}
    found = derivatives(natech, {"constants": constants, "nodes": nodes}, "Top=yes")
    exact = {"sure": 1 - 0.8 * 0.9, "a": 0.9 + 0.8 / 2, "b": 0.8, "tiny": 0.72, "none": 0.72}
    assert found == pytest.approx(exact, rel=1e-8)
    assert list(found) == list(exact)


@pytest.mark.parametrize("rate", [1e-12, 1e-3, 0.3])
def test_the_sensitivity_to_a_rate_keeps_its_digits(natech, rate):
    model = wearing(rate)
    model["nodes"] = {"Pump": {"states": ["ok", "failed"], "rates": {"ok": {"failed": "p"}}}}
    slope = 8 * math.exp(-8 * rate)
    assert derivatives(natech, model, "Pump=ok")["p"] == pytest.approx(-slope, rel=1e-8)
    given = derivatives(natech, model, "Pump=failed", "-e", "Pump(2)=ok")
    assert given["p"] == pytest.approx(4 * math.exp(-4 * rate), rel=1e-8)


def test_where_there_is_no_derivative_it_says_why(natech):
    nodes = {
        "Count": {"states": "0..ceil(most / 10)", "probabilities": {"1": 0.5, "0": "rest"}},
        "Other": {"states": "0..ceil(near / 10)", "probabilities": {"1": "near / 100", "0": "rest"}},
        "Top": {"probability": "(Count >= level) * min(cap, 0.5) * Other"},
    }
    found = derivatives(
        natech, {"constants": {"most": 20, "near": 19.9, "level": 1, "cap": 0.5}, "nodes": nodes}, "Top=yes"
    )
    assert "states" in found["most"]
    assert "jumps" in found["level"]
    assert "differ" in found["cap"]
    assert found["near"] == pytest.approx(0.5 * 0.5 / 100, rel=1e-8)


def test_only_constants_that_change_no_samples_get_a_derivative(natech):
    breaks = natech.run(limit_state(0.7))["marginals"]["Breaks"]["yes"]
    found = derivatives(natech, limit_state(0.7), "Fire=yes")
    assert found["ignition"] == pytest.approx(breaks, rel=1e-8)
    assert "counted from samples" in found["strength"]
    assert derivatives(natech, limit_state(0.7), "Load=<0.5") == {"strength": 0, "ignition": 0}
