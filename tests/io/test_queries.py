"""Evidence and interventions over slices, times and groups, against the arithmetic of small chains."""

import math

import pytest
from support import results

# Worn stays worn, and wears with 0.1 in a step; Gauge reads it.
CHAIN = """
nodes:
  Batch: {static: true, probability: 0.5}
  Worn:
    parents: [Worn(t-1)]
    initial: {probability: 0}
    table: [{given: [yes], p: 1}, {p: 0.1}]
  Gauge: {parents: [Worn], table: [{given: [yes], p: 0.9}, {p: 0.2}]}
"""
SLICED = "slices: 7" + CHAIN
TIMED = "time: {unit: min, step: 10, horizon: 60}" + CHAIN
FARM = """
slices: 4
groups:
  tank:
    members: [A, B, C]
    nodes:
      Fire: {probability: 0.25}
      Burnt: {initial: no, when: Burnt(t-1) or Fire(t-1)}
"""


def infer(natech, text, *options):
    return natech.json("infer", natech.write(text), *options)


def yes(result, node):
    return result["marginals"][node]["yes"]


@pytest.mark.parametrize(
    ("written", "slices"),
    [
        ("2..4", [2, 3, 4]),
        (" 2 .. 4 ", [2, 3, 4]),
        ("5..", [5, 6]),
        ("..1", [0, 1]),
        ("30 min", [3]),
        ("0.5 h", [3]),
        ("1800s", [3]),
        ("40 min..1 h", [4, 5, 6]),
        ("20..40 minutes", [2, 3, 4]),
        ("50 min..", [5, 6]),
    ],
)
def test_a_range_or_a_time_is_its_slices(natech, written, slices):
    singly = [word for k in slices for word in ("-e", f"Gauge({k})=[0.3,0.6]")]
    expected = results(infer(natech, TIMED, *singly))
    assert results(infer(natech, TIMED, "-e", f"Gauge({written})=[0.3,0.6]")) == expected
    assert results(infer(natech, TIMED + f"evidence: {{'Gauge({written})': [0.3, 0.6]}}")) == expected
    natech("convert", natech.write(TIMED), "flat.yaml", "--slices", 7)
    flat = natech.json("infer", "flat.yaml", "-e", f"Gauge({written})=[0.3,0.6]", "--target", "Worn(1 h)")
    assert flat["marginals"].keys() == {"Worn(6)"}
    assert yes(flat, "Worn(6)") == pytest.approx(yes(expected, "Worn")[6], abs=1e-12)


def test_forcing_some_slices_leaves_the_past_alone(natech):
    worn = yes(infer(natech, SLICED, "--do", "Worn(3..4)=no"), "Worn")
    assert worn == pytest.approx([0, 0.1, 0.19, 0, 0, 0.1, 0.19])


def test_a_distribution_can_be_forced(natech):
    expected = pytest.approx([0, 0.1, 0.6, 0.64, 0.676, 0.7084, 0.73756])
    assert yes(infer(natech, SLICED, "--do", "Worn(2)=[0.4,0.6]"), "Worn") == expected
    text = SLICED + "configurations: {used: {do: {Worn(2): [0.4, 0.6]}}}"
    assert yes(infer(natech, text, "--configuration", "used"), "Worn") == expected


@pytest.mark.parametrize("option", ["--do", "-e"])
@pytest.mark.parametrize("order", [1, -1])
def test_the_narrower_range_and_the_member_win_in_any_order(natech, option, order):
    entries = ["tank.Fire=no", "tank.Fire(1..2)=yes", "tank.Fire(2)=no", "B.Fire(1..)=no", "C.Fire(3)=yes"]
    result = infer(natech, FARM, *[word for entry in entries[::order] for word in (option, entry)])
    assert [yes(result, f"{tank}.Fire") for tank in "ABC"] == [[0, 1, 0, 0], [0, 0, 0, 0], [0, 1, 0, 1]]


@pytest.mark.parametrize(("option", "key"), [("--do", "do"), ("-e", "evidence")])
def test_an_option_overrides_the_file_slice_by_slice(natech, option, key):
    text = FARM + f"configurations: {{lit: {{{key}: {{A.Fire(0..2): yes}}}}}}"
    result = infer(natech, text, "--configuration", "lit", option, "tank.Fire(2..)=no")
    assert yes(result, "A.Fire") == [1, 1, 0, 0]
    assert yes(result, "B.Fire") == pytest.approx([0.25, 0.25, 0, 0])


def test_likelihoods_for_one_slice_multiply(natech):
    result = infer(natech, FARM, "-e", "A.Fire=[1,0.5]", "-e", "A.Fire(1)=[1,0.5]")
    assert yes(result, "A.Fire") == pytest.approx([1 / 7, 1 / 13, 1 / 7, 1 / 7])


def test_a_static_node_is_observed_once(natech):
    result = infer(natech, SLICED, "-e", "Batch(2..5)=[0.2,0.6]")
    assert result["log_evidence"] == pytest.approx(math.log(0.4))


def test_a_groups_node_is_a_target_for_each_member(natech):
    result = infer(natech, FARM, "--target", "tank.Burnt", "--target", "A.Burnt")
    assert list(result["marginals"]) == ["A.Burnt", "B.Burnt", "C.Burnt"]


def test_a_nodes_own_name_wins(natech):
    text = SLICED + "  Worn(2..3): {probability: 0.5}\n"
    result = infer(natech, text, "--do", "Worn(2..3)=yes")
    assert yes(result, "Worn(2..3)") == [1] * 7
    assert yes(result, "Worn")[2] == pytest.approx(0.19)


def test_references_take_a_time(natech):
    assert infer(natech, TIMED, "--sensitivity", "Worn(20 min)=yes")["sensitivity"][
        "probability"
    ] == pytest.approx(0.19)
    cases = natech.write("Gauge(1),Worn(2)\nyes,yes\nno,no\n", "cases.csv")
    for command in ("predict", "validate"):
        by_time, by_slice = (
            results(natech.json(command, "model.yaml", cases, "--target", f"Worn({when})"))
            for when in ("20 min", "2")
        )
        assert by_time == by_slice


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TIMED, ["-e", "Worn(25 min)=yes"], "use 20 min (slice 2) or 30 min (slice 3)"),
        (TIMED, ["-e", "Worn(30)=yes"], "a time needs its unit"),
        (TIMED, ["-e", "Worn(2 h)=yes"], "the last is at 60 min"),
        (TIMED, ["-e", "Worn(1e300 h)=yes"], "after the last slice"),
        (TIMED, ["-e", "Worn(3 m)=yes"], "use s, min, h, d, week, month or year"),
        (TIMED, ["-e", "Worn(10 min..4)=yes"], "give its end a unit"),
        (SLICED, ["-e", "Worn(30 min)=yes"], "have no times"),
        (SLICED, ["-e", "Worn(4..2)=yes"], "ends before it starts"),
        (SLICED, ["-e", "Worn(1.5)=yes"], "write a whole number"),
        (SLICED, ["-e", "Worn(t-1)=yes"], "Worn(3..5)"),
        (SLICED, ["-e", "Worm(1..2)=yes"], "did you mean 'Worn'"),
        (SLICED, ["--do", "Worn(3..7)=yes"], "numbered 0 to 6"),
        (SLICED, ["--do", "Batch(3..)=yes"], "is static"),
        (SLICED, ["--do", "Worn=[0.5,0.6]"], "1.1"),
        (SLICED, ["--do", "Worn(1)=yes", "--do", "Worn(1..1)=no"], "forced twice"),
        (SLICED, ["--do", "Worn(1..3)=yes", "--do", "Worn(3..4)=no"], "disagree about slice 3"),
        (SLICED, ["-e", "Gauge(1..3)=yes", "-e", "Gauge(2..)=no"], "disagree about slice 2"),
        (SLICED, ["--target", "Worn(3)"], "write Worn alone"),
        (SLICED, ["--sensitivity", "Worn(1..2)=yes"], "takes one slice"),
        (FARM, ["--sensitivity", "tank.Fire=yes"], "A.Fire, B.Fire or C.Fire"),
        (FARM, ["--do", "Fire=yes"], "tank.Fire is that of every member"),
    ],
)
def test_mistakes_name_their_remedy(natech, text, options, message):
    assert message in natech.error("infer", natech.write(text), *options)
