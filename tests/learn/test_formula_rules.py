"""Learning, validation and sampling of networks with formulas, time and groups."""

import io
import math

import pandas as pd
import pytest
from sklearn.metrics import brier_score_loss

TANKS = """
time: {unit: h, step: 1, horizon: 3}
constants: {false_alarm: 0.1}
groups:
  tank:
    members: [T1, T2]
    nodes:
      Fire: {probability: 0.1 + 0.2 * t}
      Alarm: {table: [{when: Fire, p: 0.8}, {p: false_alarm}]}
nodes:
  Both: {when: T1.Fire and T2.Fire}
"""


def draw(natech, text, count):
    return pd.read_csv(io.StringIO(natech("sample", natech.write(text), "--samples", count).stdout))


def learn(natech, text, cases, *options):
    data = natech.write(cases.to_csv(index=False), "data.csv")
    return natech("learn", natech.write(text), data, "-o", "out.yaml", *options)


def log_likelihood(natech, text, cases):
    data = natech.write(cases.to_csv(index=False), "data.csv")
    return natech.json("learn", natech.write(text), data, "-o", "out.yaml")["learning"]["log_likelihood"][-1]


def alarm_given(natech, fire, *options):
    found = natech.json("infer", "out.yaml", "--do", f"T1.Fire={fire}", *options)
    return found["marginals"]["T1.Alarm"]["yes"][0]


def test_samples_follow_the_time(natech):
    cases = draw(natech, TANKS, 4000) == "yes"
    for t in range(4):
        assert cases[f"T1.Fire({t})"].mean() == pytest.approx(0.1 + 0.2 * t, abs=0.03)
        assert (cases[f"Both({t})"] == cases[f"T1.Fire({t})"] & cases[f"T2.Fire({t})"]).all()


def test_tables_are_counted_and_formulas_stay(natech):
    cases = draw(natech, TANKS, 300)
    noted = learn(natech, TANKS, cases).stderr
    assert "rule stays for" in noted and "'Both'" in noted and "'T2.Fire'" in noted and "Alarm" not in noted
    fire, alarm = (cases.filter(like=f"T1.{name}").to_numpy() == "yes" for name in ("Fire", "Alarm"))
    assert alarm_given(natech, "yes") == pytest.approx(alarm[fire].mean())
    assert natech.json("infer", "out.yaml")["marginals"]["T1.Fire"]["yes"] == pytest.approx(
        [0.1, 0.3, 0.5, 0.7]
    )


def test_a_rule_of_time_counts_in_the_likelihood_in_its_own_slice(natech):
    model = "slices: 3\nnodes:\n  X: {probability: 0.1 + 0.2 * slice}\n  Y: {when: X}\n"
    cases = pd.DataFrame({f"{name}({t})": ["yes"] for name in "XY" for t in range(3)})
    assert log_likelihood(natech, model, cases) == pytest.approx(math.log(0.1 * 0.3 * 0.5))
    cases[["X(1)", "X(2)"]] = ""
    assert log_likelihood(natech, model, cases) == pytest.approx(math.log(0.1 * 0.3 * 0.5))


def test_em_finds_a_sensor_of_a_node_that_only_its_rule_tells_of(natech):
    cases = draw(natech, TANKS, 6000)
    learn(natech, TANKS.replace("0.8", "0.6"), cases.drop(columns=cases.filter(regex="T1.Fire|Both").columns))
    assert alarm_given(natech, "yes") == pytest.approx(0.8, abs=0.04)
    assert alarm_given(natech, "no") == pytest.approx(0.1, abs=0.03)


def test_a_case_that_contradicts_a_rule_is_refused(natech):
    cases = draw(natech, TANKS, 3)
    cases.loc[1, ["T1.Fire(2)", "Both(2)"]] = ["no", "yes"]
    data = natech.write(cases.to_csv(index=False), "data.csv")
    message = natech.error("learn", natech.write(TANKS), data, "-o", "out.yaml")
    assert "data.csv:3" in message and "Both(2) = yes contradicts" in message


def test_a_constant_of_a_configuration_keeps_its_table_with_a_warning(natech):
    model = TANKS.replace("0.1}", "0.1, start: 0.1}", 1).replace("0.1 + ", "start + ")
    model += (
        "configurations:\n  calm: {set: {constants.start: 0}}\n  jumpy: {set: {constants.false_alarm: 0.4}}\n"
    )
    warned = learn(natech, model, draw(natech, TANKS, 300)).stderr
    assert "configuration 'jumpy' changes the table of 'T1.Alarm' and" in warned
    assert "'calm'" not in warned
    learned = alarm_given(natech, "no")
    assert learned != pytest.approx(0.1)
    assert alarm_given(natech, "no", "--configuration", "calm") == pytest.approx(learned)
    assert alarm_given(natech, "no", "--configuration", "jumpy") == pytest.approx(0.4)


def test_members_are_scored_with_the_rule_of_their_slice(natech):
    cases = draw(natech, TANKS, 200)
    data = natech.write(cases.to_csv(index=False), "data.csv")
    found = natech.json(
        "validate", natech.write(TANKS), data, "--target", "tank.Fire(2)", "--given", "T1.Alarm(2)"
    )
    scores = cases["T1.Alarm(2)"].map({"yes": 0.8 / (0.8 + 0.1), "no": 0.2 / (0.2 + 0.9)})
    brier = brier_score_loss(cases["T1.Fire(2)"] == "yes", scores)
    assert found["validation"]["T1.Fire(2)"]["brier"] == pytest.approx(brier)
    assert found["validation"]["T2.Fire(2)"]["brier"] == pytest.approx(0.25)


def test_a_formula_that_fails_in_a_sample_leaves_no_output(natech):
    message = natech.error("sample", natech.write(TANKS.replace("0.2 * t", "0.4 * t")))
    assert "model.yaml:8" in message and ".Fire' in slice 3: the probability of 'yes' is 1.3" in message
