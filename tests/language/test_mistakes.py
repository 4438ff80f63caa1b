"""Ordinary mistakes in the paper's farm. Each message must name the place and lead to the remedy."""

import re

import pytest
from support import EXAMPLES

FARM = (EXAMPLES / "zeng-as-network.yaml").read_text()
HEAT = "heat * Fire(t-1)"
LIT = "Fire(t-1) or Damaged"
LAST_ROW = "          - {p: 0}\n"
FORCED = "{tank.Coating: no}}"
LOSS = "sum(if(Fire, value + inventory, value * Damaged) over tank)"


def added(node):
    return "    nodes:\n", f"    nodes:\n      X: {node}\n"


# What was right, what was written in its place, and a part of the message.
ERRORS = [
    ("(1 - deluge_pfd)", "(1 - deluge_pdf)", "did you mean 'deluge_pfd'?"),
    ("0.5 * Deluge", "0.5 * deluge", "did you mean 'Deluge'?"),
    ("0.5 * Deluge", "0.5 Deluge", "put an operator such as * between them"),
    ("ln(Q)", "log(Q)", "write ln or log10"),
    ("ln(Q))", "ln(Q)", "close this one"),
    ("coating_lasts, 0)", "coating_lasts)", "write if(condition, a, b)"),
    ("(1 - 0.5 * Deluge)", "(1 - 0.5 * Deluge) * ttf", "T1.Q → T1.ttf → T1.Q"),
    ("dt < coating_lasts", "dt < 70 min", "give the quantity a name under 'constants'"),
    (HEAT, "heat * Fire", "let it come from the slice before"),
    (HEAT, "heat * Fire[t-1]", "use round brackets"),
    (HEAT, "heat * Fire(t+1)", "write Fire(t-1)"),
    (HEAT, "heat * Fire(t-dt)", "a lag counts slices"),
    (" over heat)", ")", "'sum' needs 'over'"),
    ("over heat)", "over heats)", "did you mean 'heat'?"),
    ("over heat)", "over tank)", "write sum(heat * ... over heat)"),
    (LIT, "Fire(t-1) = yes or Damaged", "equality is =="),
    (LIT, "Fire(t-1) == burning or Damaged", "use no or yes"),
    (LIT, "Fire(t-1) || Damaged", "write 'or'"),
    ("when: Q >= 15,", "when: 15 <= Q < 40,", "a < b and b < c"),
    ("when: Q >= 15,", "when: max(Q, 1) >= 15,", "put the whole formula in quotes"),
    ("        initial: no\n", "", "add 'initial"),
    ("initial: no", "initial: damage", "{probability: damage}"),
    (LAST_ROW, "", "end the table with a row without `when`"),
    ("p: probit(", "p: (", "T4.Fire(t-1) = yes"),
    ("ln(ttf + delay)", "ln(ttf - 70)", "guard it with if()"),
    (
        "min(coat_steps, Exposure(t-1) + (Q >= 15))",
        "Exposure(t-1) + (Q >= 15)",
        "the value is 8, which no state has",
    ),
    ("ceil(coating_lasts / dt)", "coating_lasts / 8", "use ceil or floor"),
    ("probability: damage}", "probability: damage * t / 100}", "remove 'static'"),
    ("T3: {T2: 20}", "T3: {T6: 20}", "unknown member 'T6'"),
    ("damage: 0.509", "damge: 0.509", "did you mean 'damage'?"),
    ("damage: 0.948", "damage: 0,948", "decimal comma"),
    ("damage: 0.948", "damage: 94.8", "'T1.Damaged' this gives the probability 94.8"),
    ("damage: 0.948", "damage: {distribution: {uniform: [0.9, 1]}}", "put this under 'constants'"),
    ("T2: {inventory: 93.45e6}", "T2: {}", "member 'T2' has no 'inventory'"),
    ("unit: min, ", "", "time has no 'unit'"),
    ("horizon: 100", "horizon: 105", "write 100 or 110"),
    (LOSS, "value * Fire", "over tank)"),
    (LOSS, "sum(value * Fire(t-1) over tank)", "put that part in a node with an 'initial'"),
    (FORCED, "{Coating: no}}", "tank.Coating is that of every member"),
    (FORCED, "{tank.Coating(3..): no}}", "removing 'static'"),
    (FORCED, "{T2.Fire(30): no}}", "a time needs its unit"),
    (FORCED, "{T2.Fire(25 min): no}}", "use 20 min (slice 2) or 30 min (slice 3)"),
    (FORCED, "{deluge_pfd: 1}}", "constants.deluge_pfd"),
    ("both: {}", "both: {set: {deluge_pfd: 0.1}}", "constants.deluge_pfd"),
    ("both: {}", "both: {set: {constants.deluge_pdf: 0.1}}", "did you mean 'deluge_pfd'?"),
    (*added("{states: [ok, failed], rates: {ok: {faild: 0.1}}}"), "did you mean 'failed'?"),
    (*added("{states: [ok, failed], rates: {ok: {failed: 8 h}}}"), "write 0.125 /h"),
    (*added("{states: [ok, failed], rates: {ok: {ok: -0.1, failed: 0.1}}}"), "leave"),
    (*added("{probability: 0.1 /h}"), "rates"),
    (*added("{states: [a, b, c], probability: 0.1 * Fire}"), "give a list, or a map by state"),
    (*added("{states: [a, b, c], table: [{p: {a: 0.1 * Fire, b: 0.2}}]}"), "give one state the `rest`"),
]
WARNINGS = [
    (HEAT, "heat * Fire(t-10)", "a lag counts slices"),
    ("        table:\n", "        table:\n" + LAST_ROW, "the first match wins"),
    ("coating: 0.999", "coating: 0.999, t: 0.01", "not that of the time axis"),
]


@pytest.mark.parametrize(
    ("right", "wrong", "remedy", "status"),
    [(*case, 2) for case in ERRORS] + [(*case, 0) for case in WARNINGS],
    ids=[remedy for *_, remedy in ERRORS + WARNINGS],
)
def test_the_first_message_leads_to_the_remedy(natech, right, wrong, remedy, status):
    assert right in FARM
    natech.write(FARM.replace(right, wrong, 1))
    first = natech("check", "model.yaml", status=status).stderr.splitlines()[0]
    assert re.match(r"model\.yaml:\d+:\d+: ", first)
    assert remedy in first
