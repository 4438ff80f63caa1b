"""What a name, a number or a path means where the language could take it in two ways."""

import math

import pytest

HOURS = "time: {unit: h, step: 1, horizon: 3}\n"
FARM = """
groups:
  tank:
    defaults: {damage: 0.1}
    members: {A: {damage: 0.5}, B: {}}
    nodes: {Hit: {probability: damage}}
"""


def yes(result, node):
    return result["marginals"][node]["yes"]


def warnings(result):
    return "\n".join(result.get("warnings", []))


def test_a_constant_called_t_wins_over_the_time(natech):
    result = natech.run(HOURS + "constants: {t: 0.25}\nnodes: {X: {probability: t}}")
    assert yes(result, "X") == [0.25] * 4
    assert "not that of the time axis" in warnings(result)
    assert "warnings" not in natech.run("constants: {t: 0.25}\nnodes: {X: {probability: t}}")


def test_a_constant_wins_over_a_state_unless_that_is_quoted(natech):
    result = natech.run("""
constants: {high: 0}
nodes:
  Fill: {states: [low, high], probabilities: [0.3, 0.7]}
  Bare: {when: Fill == high}
  Quoted: {when: Fill == 'high'}
""")
    assert (yes(result, "Bare"), yes(result, "Quoted")) == pytest.approx((0.3, 0.7))
    assert "not the state of 'Fill'" in warnings(result)


def test_a_constant_called_rest_is_that_constant(natech):
    result = natech.run("constants: {rest: 0.75}\nnodes: {X: {probabilities: {no: 0.25, yes: rest}}}")
    assert "the file's own 'rest'" in warnings(result)


def test_a_bare_number_is_never_the_name_of_a_state(natech):
    text = "nodes:\n  N: {states: [1, 2, 3], probabilities: [0.2, 0.3, 0.5]}\n  X: {when: N == 1}"
    result = natech.run(text)
    assert yes(result, "X") == pytest.approx(0.3)
    assert "give the node 'values'" in warnings(result)
    ranged = natech.run(text.replace("[1, 2, 3]", "1..3"))
    assert yes(ranged, "X") == pytest.approx(0.2)
    assert "warnings" not in ranged


def test_a_state_is_compared_as_a_state_where_two_have_one_value(natech):
    result = natech.run("""
nodes:
  N: {states: [a, b, c], values: [0, 0, 1], probabilities: [0.2, 0.3, 0.5]}
  X: {when: N == b}
""")
    assert yes(result, "X") == pytest.approx(0.3)


@pytest.mark.parametrize("members", ["{A: {y: 4}}", "members.csv"])
def test_a_division_by_an_own_name_is_no_rate(natech, members):
    natech.write("name,y\nA,4\n", "members.csv")
    group = f"{{members: {members}, formulas: {{p: 1/y}}, nodes: {{X: {{probability: p}}}}}}"
    result = natech.run(f"{HOURS}groups: {{g: {group}}}")
    assert yes(result, "A.X") == [0.25] * 4
    assert "is no rate" in warnings(result)


def test_units_are_converted_into_that_of_the_file(natech):
    result = natech.run("""
time: {unit: h, step: 30 min, horizon: 1 d}
constants: {delay: 5400 s, rate: 2.4 /d}
nodes:
  Late: {when: t >= delay}
  Worn: {rates: {no: {yes: rate}}}
""")
    assert yes(result, "Late")[:5] == [0, 0, 0, 1, 1]
    assert yes(result, "Worn")[48] == pytest.approx(-math.expm1(-2.4), rel=1e-13)


@pytest.mark.parametrize(
    ("rule", "remedy"),
    [("rates: {no: {yes: life}}", "1 / life"), ("probability: rate", "-expm1(-rate * dt)")],
)
def test_a_time_taken_as_a_rate_or_a_rate_as_a_probability_gets_a_warning(natech, rule, remedy):
    text = HOURS + "constants: {life: 8 h, rate: 0.1 /h}\nnodes: {X: {RULE}}"
    assert remedy in warnings(natech.run(text.replace("RULE", rule)))
    assert "warnings" not in natech.run(text.replace("RULE", "rates: {no: {yes: rate}, yes: {no: 1 / life}}"))


def test_the_time_of_a_slice_is_the_number_that_one_would_write(natech):
    result = natech.run("time: {unit: h, step: 0.1, horizon: 0.8}\nnodes: {X: {when: t == 0.3 or t == 0.7}}")
    assert yes(result, "X") == [0, 0, 0, 1, 0, 0, 0, 1, 0]


def test_a_member_without_links_keeps_its_initial_as_long_as_the_others(natech):
    result = natech.run(f"""{HOURS}
groups:
  g:
    members: [A, B]
    links: {{near: {{A: [B]}}}}
    nodes:
      X: {{initial: no, when: all(X(t-2) over near)}}
""")
    assert yes(result, "A.X") == [0, 0, 1, 1]
    assert yes(result, "B.X") == [0, 0, 0, 0]


def test_a_lag_that_was_meant_as_a_time_gets_a_warning(natech):
    text = "time: {unit: min, step: 10, horizon: 200}\nnodes: {X: {initial: no, when: X(t-10)}}"
    assert "looks back 100 min" in warnings(natech.run(text))
    assert "warnings" not in natech.run(text.replace("t-10", "t-3"))


def test_a_group_stands_for_its_members_in_gates_and_losses(natech):
    result = natech.run(f"""{HOURS}{FARM}
nodes:
  Any: {{parents: [tank.Hit], gate: or}}
  Alarm: {{noisy_or: {{tank.Hit: 0.5}}}}
resilience: {{total_value: 10, losses: {{tank.Hit: {{yes: 10 * damage}}}}, loss: Any, baseline: 0}}
""")
    assert yes(result, "Any")[0] == pytest.approx(0.55)
    assert yes(result, "Alarm")[0] == pytest.approx(1 - 0.75 * 0.95)
    performance = result["resilience"]["configurations"]["none"]["performance"]
    assert performance[0] == pytest.approx(1 - (2.5 + 0.1 + 0.55) / 10)


def test_a_when_on_discrete_nodes_is_exact_and_keeps_its_mode(natech):
    text = "nodes: {A: {probability: 1.0e-9}, B: {probability: 0.5}, X: {parents: [A], when: A and B}}"
    result = natech.run(text)
    assert yes(result, "X") == pytest.approx(5e-10, rel=1e-14, abs=0)
    assert "X" in result["modes"]


def test_a_limit_state_keeps_its_listed_parents_and_says_so(natech):
    result = natech.run(
        """
nodes:
  h: {distribution: {uniform: [0, 1]}, bins: [0.5]}
  Wet: {probability: 0.5}
  X: {parents: [h], when: Wet and h > 0.5}
""",
        *("-e", "Wet=no"),
    )
    assert yes(result, "X") == pytest.approx(0.25, abs=0.003)
    assert "'X' reads 'Wet'" in warnings(result)


def test_a_distribution_takes_the_numbers_of_its_member(natech):
    result = natech.run("""
groups:
  tank:
    members: {A: {height: 4}, B: {height: 10}}
    nodes:
      h: {distribution: {uniform: [0, height]}, bins: [1]}
      Low: {parents: [h], when: h < 2}
""")
    assert (yes(result, "A.Low"), yes(result, "B.Low")) == pytest.approx((0.5, 0.2), abs=0.003)


def test_a_listed_member_can_be_given_a_number(natech):
    text = FARM.replace("{A: {damage: 0.5}, B: {}}", "[A, B]")
    result = natech.run(text, "--set", "groups.tank.members.B.damage=0.7")
    assert (yes(result, "A.Hit"), yes(result, "B.Hit")) == pytest.approx((0.1, 0.7))


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("constants.dammage", "did you mean 'damage'"),
        ("constants.damage", "give the path at which the file defines it"),
        ("groups.tank.defaults.damge", "did you mean 'damage'"),
        ("groups.tank.members.B.damge", "did you mean 'damage'"),
        ("groups.tank.members.C.damage", "there is no 'C' to change"),
        ("groups.tnk.defaults.damage", "did you mean 'tank'"),
    ],
)
def test_a_change_that_would_change_nothing_is_refused(natech, path, message):
    assert message in natech.error("check", natech.write(FARM), "--set", f"{path}=0.3")


def test_a_misspelt_number_of_a_member_is_refused(natech):
    text = FARM.replace("A: {damage", "A: {damge")
    assert "did you mean 'damage'" in natech.error("check", natech.write(text))


def test_an_expected_value_that_is_no_number_is_refused(natech):
    text = "constants: {a: 0}\nnodes: {X: {probability: 0.1}}\nexpected: {share: a / a}"
    assert "division by 0" in natech.error("check", natech.write(text))


def test_one_slip_in_a_group_is_one_error(natech):
    nodes = "{Hit: {probability: 0.1}, Kept: {static: true, probability: Hit / 2}}"
    text = f"{HOURS}groups: {{g: {{members: [A, B, C], nodes: {nodes}}}}}"
    assert natech.error("check", natech.write(text)).count("changes with time") == 1


def test_a_noisy_max_in_genies_order_is_refused(natech):
    text = (
        "nodes: {A: {probability: 0.5}, X: {states: [major, minor, none], noisy_max: {A: {yes: [1, 0, 0]}}}}"
    )
    assert "list the states from the mildest" in natech.error("check", natech.write(text))
    ranked = natech.run(text.replace("noisy_max", "values: [2, 1, 0], noisy_max"))
    assert ranked["marginals"]["X"] == {"major": 0.5, "minor": 0, "none": 0.5}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("when: X", "when: Y", "unknown name 'Y'"),
        ("lethality", "letality", "did you mean 'lethality'"),
        ("frequency: 0.01", "points: {a: [0, 0]}", "has no 'frequency'"),
        ("people: 3", "peple: 3", "did you mean 'people'"),
        ("people: 3", "people: -3", "at least 0"),
    ],
)
def test_outcomes_and_risk_are_checked_and_left_out_with_a_note(natech, old, new, message):
    text = """
nodes: {X: {probability: 0.1}}
outcomes: [{name: fire, when: X, at: [0, 0], effect: {lethality: [[0, 1], [9, 0]]}}]
risk: {frequency: 0.01, population: {places: [{at: [1, 1], people: 3}]}}
"""
    assert "checked and left out" in warnings(natech.run(text))
    assert message in natech.error("check", natech.write(text.replace(old, new)))


@pytest.mark.parametrize(
    ("nodes", "members", "message"),
    [
        ({"X": {"states": "0..1e7", "value": 0}}, 1, "pass the limit"),
        ({f"X{i}": {"probability": 0} for i in range(1001)}, 1000, "limit of 1000000 nodes"),
    ],
)
def test_an_expansion_past_a_limit_is_refused(natech, nodes, members, message):
    model = {"groups": {"g": {"members": [f"M{i}" for i in range(members)], "nodes": nodes}}}
    assert message in natech.error("check", natech.write(model))
