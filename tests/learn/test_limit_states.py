"""Limit states in the whole network language, against closed forms."""

import pytest

SAMPLES = ("--samples", 40_000)


def near(mode, expected):
    return mode["frequency"] == pytest.approx(expected, abs=4 * mode["standard_error"])


def test_members_have_their_own_limit_states_with_states_values_and_ranges(natech):
    model = """
    nodes:
      x: {distribution: {uniform: [0, 1]}, bins: [0.5]}
      Pump: {states: [ok, worn, failed], values: [0, 0.1, 0.3], probabilities: [0.5, 0.3, 0.2]}
    groups:
      tank:
        members: {A: {strength: 0.6}, B: {strength: 0.8}}
        nodes:
          Leak: {parents: [x, Pump], when: x + Pump > strength}
          Burst: {parents: [x, Pump], when: Pump == failed and x > min(strength / n over n in 1..2)}
          Low: {parents: [x], when: "x == '<0.5' and x > strength / 2"}
    """
    modes = natech.run(model, *SAMPLES)["modes"]
    for name, strength in [("A", 0.6), ("B", 0.8)]:
        assert near(modes[f"{name}.Leak"], 1 - strength + 0.3 * 0.1 + 0.2 * 0.3)
        assert near(modes[f"{name}.Burst"], 0.2 * (1 - strength / 2))
        assert near(modes[f"{name}.Low"], 0.5 - strength / 2)


def test_an_exact_limit_state_keeps_its_table_and_is_counted(natech):
    model = """
    nodes:
      x: {distribution: {uniform: [0, 1]}, bins: [0.5]}
      Rare: {probability: 1e-9}
      High: {parents: [x], when: x > 0.5}
      Both: {when: Rare or High}
    """
    assert near(natech.run(model, *SAMPLES)["modes"]["Both"], 0.5)
    assert natech.run(model, *SAMPLES, "-e", "Rare=yes")["marginals"]["Both"]["yes"] == 1


def test_a_nan_in_a_branch_that_does_not_apply_does_no_harm(natech):
    model = """
    formulas: {root: sqrt(x - 0.5), scaled: 2 * root}
    nodes:
      x: {distribution: {uniform: [0, 1]}, bins: [0.5]}
      F: {parents: [x], when: "if(x > 0.5, scaled, 0) > 1"}
    """
    assert near(natech.run(model, *SAMPLES)["modes"]["F"], 0.25)
    error = natech.error("infer", natech.write(model.replace("x > 0.5,", "x > 0.4,")))
    assert "'root' is not a number in sample " in error
    assert ", x = 0.4" in error


def test_a_parent_whose_rule_stays_a_formula_is_drawn(natech):
    model = """
    groups:
      pump: {members: [a, b, c, d, e, f, g, h, i, j, k, l, m, n], nodes: {Down: {probability: 0.25}}}
    nodes:
      Short: {probability: sum(Down over pump) / 14}
      x: {distribution: {uniform: [0, 1]}, bins: [0.5]}
      F: {parents: [x, Short], when: Short and x > 0.6}
    """
    assert near(natech.run(model, *SAMPLES)["modes"]["F"], 0.25 * 0.4)


FORCED = """
slices: 3
nodes:
  x: {distribution: {uniform: [0, 1]}, bins: [0.5]}
  Open: {probability: 0.5}
  F: {parents: [x, Open], when: Open and x > 0.4}
  Ever: {when: Ever(t-1) or F, initial: "no"}
"""


@pytest.mark.parametrize(
    ("forced", "expected"), [("Open=[0.1,0.9]", 0.9 * 0.6), ("x=[0.8,0.2]", 0.5 * (0.8 * 0.2 + 0.2))]
)
def test_a_forced_distribution_holds_in_the_samples(natech, forced, expected):
    result = natech.run(FORCED, *SAMPLES, "--do", forced)
    assert near(result["modes"]["F"], expected)
    assert result["marginals"]["F"]["yes"][1] == pytest.approx(expected, abs=0.01)


def test_an_intervention_in_some_slices_is_right_or_refused(natech):
    by_slice = natech.run(FORCED, *SAMPLES, "--do", "F(1)=no")["marginals"]["F"]
    assert by_slice["yes"] == pytest.approx([0.3, 0, 0.3], abs=0.01)
    error = natech.error("infer", natech.write(FORCED), "--do", "Open(1)=no")
    assert "'Open' is forced in some slices only, but the table of 'F'" in error


@pytest.mark.parametrize(
    ("cause", "message"),
    [
        ("{probability: slice / 10}", "'C' changes with the slice"),
        ("{when: C(t-1), initial: {probability: 0.5}}", "'C' has a lagged parent"),
        ("{when: not F}", "cycle"),
    ],
)
def test_a_cause_that_the_samples_cannot_have(natech, cause, message):
    model = f"""
    slices: 3
    nodes:
      x: {{distribution: {{uniform: [0, 1]}}, bins: [0.5]}}
      C: {cause}
      F: {{parents: [x], when: C and x > 0.4}}
    """
    assert message in natech.error("check", natech.write(model))
