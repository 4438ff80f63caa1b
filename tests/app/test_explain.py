"""`natech explain` shows what a file says of a node."""

import itertools
import math

import pytest
from support import EXAMPLES

MODEL = """
time: {unit: h, step: 2, horizon: 8}
constants: {life: 20, threshold: 15, repair: 4}
nodes:
  Valve:
    initial: no
    table: [{when: Valve(t-1), p: 1}, {p: t / life}]
  Pump:
    states: [ok, worn, failed]
    rates: {ok: {worn: 1 / life}, worn: {failed: 0.1}, failed: {ok: 1 / repair}}
  Alarm: {noisy_or: {A.Fire: 0.9, Valve: 0.2}, leak: 0.01}
groups:
  tank:
    members: [A, B, C]
    defaults: {lit: 0.1}
    links: {heat: {A: {B: 20}, C: {B: 10}}}
    formulas: {Q: sum(heat * Fire(t-1) over heat), dose: Q / 100}
    nodes:
      Fire:
        initial: {probability: lit}
        table: [{when: Fire(t-1), p: 1}, {when: Q >= threshold, p: dose}, {p: 0}]
configurations:
  renewed: {do: {Valve(2..3): no, Pump(1): [0.5, 0.5, 0]}}
  sturdy: {set: {constants.life: 40}}
"""


def explain(natech, node, *options, text=MODEL):
    return natech.json("explain", natech.write(text), node, *options)


def row(rule, **states):
    """The first row that matches."""
    return next(
        row["p"] for row in rule["table"] if all(states[name] in own for name, own in row["given"].items())
    )


def test_a_members_rule_has_its_parents_formulas_and_table(natech):
    first, later = explain(natech, "B.Fire")["rules"]
    assert (first["last_slice"], later["first_slice"], later["last_slice"]) == (0, 1, None)
    assert row(first) == {"no": 0.9, "yes": 0.1}
    assert later["parents"] == ["B.Fire(t-1)", "A.Fire(t-1)", "C.Fire(t-1)"]
    assert later["lines"][1] == {"when": "B.Q >= 15", "p": {"yes": "B.dose", "no": "rest"}}
    assert later["formulas"] == {"B.dose": "B.Q / 100", "B.Q": "20 * A.Fire(t-1) + 10 * C.Fire(t-1)"}
    assert later["constants"] == {"threshold": 15}
    assert first["constants"] == {"B.lit": 0.1}
    assert len(later["table"]) < 8
    for own, a, c in itertools.product([0, 1], repeat=3):
        states = {name: ["no", "yes"][on] for name, on in zip(later["parents"], (own, a, c), strict=True)}
        assert row(later, **states)["yes"] == pytest.approx(own or a * (20 + 10 * c) / 100)


def test_a_table_that_changes_with_time_is_shown_for_a_slice(natech):
    for node, slice_number in [("Valve", 1), ("Valve(3)", 3), ("Valve(360 min)", 3)]:
        rule = explain(natech, node)["rules"][-1]
        assert rule["table_slice"] == slice_number
        assert row(rule, **{"Valve(t-1)": "no"})["yes"] == pytest.approx(slice_number * 2 / 20)
    assert "this is slice 3 (6 h)" in natech("explain", "model.yaml", "Valve(3)").stdout
    assert [rule["parents"] for rule in explain(natech, "Valve(0)")["rules"]] == [[]]


@pytest.mark.parametrize("options", [("--set", "constants.life=40"), ("--configuration", "sturdy")])
def test_constants_follow_the_options(natech, options):
    rule = explain(natech, "Pump", *options)["rules"][-1]
    assert rule["lines"][0] == {"from": "ok", "to": {"worn": "1 / 40"}}
    assert row(rule, **{"Pump(t-1)": "failed"})["failed"] > math.exp(-2 / 4)
    assert row(rule, **{"Pump(t-1)": "ok"})["ok"] == pytest.approx(math.exp(-2 / 40), abs=1e-3)


def test_it_says_what_a_configuration_forces(natech):
    forced = {"configuration": "renewed", "first_slice": 2, "last_slice": 3, "p": {"no": 1, "yes": 0}}
    assert explain(natech, "Valve", "--configuration", "renewed")["forced"] == [forced]
    assert explain(natech, "Valve")["forced"] == [forced]
    assert explain(natech, "Valve", "--configuration", "sturdy")["forced"] == []
    assert explain(natech, "Valve(4)")["forced"] == []
    assert "forces P(ok) = 0.5, P(worn) = 0.5" in natech("explain", "model.yaml", "Pump").stdout


def test_the_text_labels_its_rows(natech, python_command):
    text = natech("explain", natech.write(MODEL), "Alarm").stdout
    lines = [line.split() for line in text.splitlines()]
    assert ["A.Fire", "Valve", "P(no)", "P(yes)"] in lines
    assert ["yes", "no", "0.099", "0.901"] in lines
    assert "the leak: P(yes) = 0.01" in text
    assert python_command("explain", "model.yaml", "Alarm").stdout == text


def test_a_table_that_is_too_large_leaves_the_formulas(natech):
    members = [f"C{i}" for i in range(60)]
    text = f"""
groups: {{cause: {{members: {members}, nodes: {{On: {{probability: 0.01}}}}}}}}
nodes: {{Many: {{when: sum(On over cause) >= 2}}}}
"""
    (rule,) = explain(natech, "Many", text=text)["rules"]
    assert rule["text"] == " + ".join(f"{member}.On" for member in members) + " >= 2"
    assert rule["table"] is None
    assert "1.153e18 rows" in rule["why_no_table"]


def test_a_limit_state_shows_its_condition_and_its_counted_table(natech):
    text = """
constants: {strength: 1.5}
nodes:
  Load: {distribution: {uniform: [0, 2]}, bins: [1]}
  Breaks: {parents: [Load], when: Load > strength}
"""
    (rule,) = explain(natech, "Breaks", "--samples", 20000, text=text)["rules"]
    assert (rule["text"], rule["samples"]) == ("Load > 1.5", 20000)
    assert row(rule, Load=">=1")["yes"] == pytest.approx(0.5, abs=0.02)
    assert explain(natech, "Load", text=text)["rules"][0]["text"] == "{uniform: [0, 2]}"


def test_an_imported_network_is_explained_too(natech):
    text = "nodes: {A: {probability: 0.3}, B: {probability: 0.2}, Both: {parents: [A, B], gate: and}}"
    assert explain(natech, "Both", text=text)["rules"][0]["text"] == "and"
    natech("convert", "model.yaml", "model.bif")
    (rule,) = natech.json("explain", "model.bif", "Both")["rules"]
    assert [row(rule, A=a, B=b)["yes"] for a in ("no", "yes") for b in ("no", "yes")] == [0, 0, 0, 1]


@pytest.mark.parametrize(
    ("node", "message"),
    [
        ("tank.Fire", "such as A.Fire, B.Fire or C.Fire"),
        ("Fire", "as in A.Fire"),
        ("B.Q", "is a formula"),
        ("Valv", "did you mean 'Valve'"),
        ("Valve(3 h)", "2 h (slice 1) or 4 h (slice 2)"),
        ("Valve(1..2)", "takes one slice"),
    ],
)
def test_mistakes_name_their_remedy(natech, node, message):
    assert message in natech.error("explain", natech.write(MODEL), node)


def test_a_plant_is_refused(natech):
    assert "natech convert" in natech.error("explain", EXAMPLES / "flooded-tank-farm.yaml", "T1")
