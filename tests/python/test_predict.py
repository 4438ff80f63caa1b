"""Predictions for tables of cases, from Python and from the command."""

import io
import random

import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES, FARM

import natech as nt

PUMPS = EXAMPLES / "pump-wear.yaml"
TANK = {
    "nodes": {
        "Flood": {"probability": 0.1},
        "Fill": {"bins": [0.3, 0.7], "probabilities": [0.2, 0.3, 0.5]},
        "Leak": {
            "parents": ["Flood", "Fill"],
            "table": [{"given": ["yes", "<0.3"], "p": 0.9}, {"given": {"Flood": "yes"}, "p": 0.2}, {"p": 0}],
        },
        "Alarm": {
            "states": ["FALSE", "TRUE"],
            "parents": ["Leak"],
            "table": [{"given": ["yes"], "p": [0.1, 0.9]}, {"p": [0.95, 0.05]}],
        },
        "Crew": {
            "states": [1, 2, 3],
            "parents": ["Flood"],
            "table": [{"given": ["yes"], "p": [0.6, 0.3, 0.1]}, {"p": [0.1, 0.2, 0.7]}],
        },
    }
}


def by_inference(source, frame, target, slice=None, **options):
    """What single queries give, row by row."""
    shared, rows = options.pop("evidence", {}), []
    for case in frame.to_dict("records"):
        own = {name: state for name, state in case.items() if pd.notna(state) and name != target}
        try:
            marginal = nt.infer(source, evidence=shared | own, **options)["marginals"][target.split("(")[0]]
            rows.append({state: p if slice is None else p[slice] for state, p in marginal.items()})
        except nt.InputError as error:
            assert "impossible evidence" in str(error)
            rows.append({})
    return pd.DataFrame(rows, index=frame.index)


def random_cases(states, rows=40):
    rng = random.Random(1)
    cells = {name: [rng.choice([*own, None]) for _ in range(rows)] for name, own in states.items()}
    return pd.DataFrame(cells, index=[f"case {row}" for row in range(rows)])


@pytest.mark.filterwarnings("ignore::natech.ModelWarning")
@pytest.mark.parametrize(
    "options",
    [{}, {"do": {"Leak": "yes"}}, {"evidence": {"Alarm": "TRUE"}}, {"set": {"nodes.Flood.probability": 0.6}}],
)
@pytest.mark.parametrize("target", ["Flood", "Fill"])
def test_each_row_gets_what_a_query_gives(target, options):
    states = {
        "Flood": ["no", "yes"],
        "Fill": [0.1, 0.3, 0.9],
        "Leak": ["no", "yes"],
        "Alarm": ["FALSE", "TRUE"],
    }
    frame = random_cases(states)
    predicted = nt.compile(TANK).predict(frame, target, **options)
    pd.testing.assert_frame_equal(predicted, by_inference(TANK, frame, target, **options), atol=1e-13, rtol=0)


@pytest.mark.filterwarnings("ignore::natech.ModelWarning")
@pytest.mark.parametrize(
    ("target", "slice", "filter"),
    [("PumpA(4)", 4, False), ("PumpA(4)", 4, True), ("NoWater", 7, False), ("Batch", 7, False)],
)
def test_a_dynamic_network_takes_columns_by_slice(target, slice, filter):
    frame = random_cases(
        {
            "Vibration(2)": ["no", "yes"],
            "Vibration(6)": ["no", "yes"],
            "PumpB(0)": ["sound"] * 5 + ["worn"],
            "Batch": ["poor"],
        },
        12,
    )
    expected = by_inference(PUMPS, frame, target, slice, filter=filter)
    pd.testing.assert_frame_equal(
        nt.compile(PUMPS).predict(frame, target, filter=filter), expected, atol=1e-13, rtol=0
    )


@pytest.mark.parametrize(
    ("node", "cells", "states"),
    [
        ("Leak", [True, False], ["yes", "no"]),
        ("Leak", pd.array([True, None], dtype="boolean"), ["yes", None]),
        ("Leak", [np.True_, np.nan, " No ", "", "NA"], ["yes", None, "no", None, None]),
        ("Leak", pd.Categorical(["no", None, "yes"], ["unused", "yes", "no"]), ["no", None, "yes"]),
        ("Leak", pd.array(["yes", None], dtype="string"), ["yes", None]),
        ("Leak", [np.nan, np.nan], [None, None]),
        ("Alarm", [True, False], ["TRUE", "FALSE"]),
        ("Crew", [1, 3], ["1", "3"]),
        ("Crew", [2.0, np.nan], ["2", None]),
        ("Crew", pd.array([2, None], dtype="Int64"), ["2", None]),
        ("Fill", [0.29, 0.3, 5], ["<0.3", "0.3..0.7", ">=0.7"]),
        ("Fill", np.array([0.7, np.nan], dtype="float32"), [">=0.7", None]),
        ("Fill", ["<0.3", 0.5, "0.8"], ["<0.3", "0.3..0.7", ">=0.7"]),
        ("Fill", [str(step / 1000) for step in range(600)], ["<0.3"] * 300 + ["0.3..0.7"] * 300),
    ],
)
def test_cells_of_any_type_mean_what_they_would_in_csv(node, cells, states):
    model, shared = nt.compile(TANK), {"Alarm": "TRUE"}
    predicted = model.predict(pd.DataFrame({node.lower(): cells}), "Flood", evidence=shared)
    expected = [model.infer(evidence=shared | ({node: state} if state else {})) for state in states]
    assert predicted["yes"].tolist() == pytest.approx([own["marginals"]["Flood"]["yes"] for own in expected])


def test_an_impossible_row_is_nan_and_an_unknown_column_is_noted():
    frame = pd.DataFrame({"Flood": ["no", "yes"], "Leak": "yes", "remarks": [["a list"], None]}, index=[7, 7])
    with pytest.warns(nt.ModelWarning) as caught:
        predicted = nt.compile(TANK).predict(frame, "Fill")
    assert "left out: 'remarks'" in str(caught[0].message)
    assert "rules out what is observed in 1 case (row 0)" in str(caught[1].message)
    assert caught[0].filename == __file__
    assert predicted.iloc[0].isna().all() and predicted.index.tolist() == [7, 7]
    assert predicted.iloc[1].tolist() == pytest.approx(np.array([0.18, 0.06, 0.1]) / 0.34)
    assert nt.compile(TANK).predict(frame.iloc[:0, :2], "Fill").shape == (0, 3)


@pytest.mark.parametrize(
    ("source", "cells", "target", "message"),
    [
        (
            TANK,
            {"Leak": ["no", "maybe"]},
            "Flood",
            "row 1 of column 'Leak': 'maybe' is not a state of 'Leak'",
        ),
        (TANK, {"Leak": [1.0]}, "Flood", "'1' is not a state"),
        (TANK, {"Fill": [np.inf]}, "Flood", "'inf' is not a state"),
        (TANK, {"Leek": ["no"]}, "Flood", "did you mean 'Leak'"),
        (TANK, {"Leak": ["no"], "leak": ["no"]}, "Flood", "repeats column 1"),
        (TANK, {"Leak(2)": ["no"]}, "Flood", "takes no slice"),
        (TANK, {"remarks": ["no"]}, "Flood", "no column names a node"),
        (TANK, {"Leak": ["no"]}, "Flod", "did you mean 'Flood'"),
        (PUMPS, {"PumpA": ["worn"]}, "Batch", "needs a slice"),
        (PUMPS, {"PumpA(8)": ["worn"]}, "Batch", "numbered 0 to 7"),
        (PUMPS, {"PumpA(1)": ["worn"]}, "PumpA(8)", "slice 8 does not exist"),
        (PUMPS, {"sequence": [1], "slice": [0], "PumpA": ["worn"]}, "Batch", "a whole sequence"),
        (FARM, {"T1": ["no"]}, "T2", "this is a plant"),
    ],
)
def test_bad_cases_are_refused(source, cells, target, message):
    with pytest.raises(nt.InputError, match=message):
        nt.compile(source).predict(pd.DataFrame(cells), target)


def test_the_command_names_each_cases_line(natech):
    cases = natech.write("Flood,Leak,Crew\nyes,yes,\n\n,,1\nno,yes,2\n", "cases.csv")
    words = "predict", natech.write(TANK), cases, "--target", "Fill"
    done = natech(*words)
    assert "1 case (line 5)" in done.stderr
    table = pd.read_csv(io.StringIO(done.stdout), index_col="line")
    assert table.columns.tolist() == ["Fill=<0.3", "Fill=0.3..0.7", "Fill=>=0.7"]
    assert table["Fill=<0.3"].to_dict() == pytest.approx({2: 0.18 / 0.34, 4: 0.2, 5: np.nan}, nan_ok=True)
    document = natech.json(*words)
    assert (document["target"], document["method"], document["lines"]) == ("Fill", "exact", [2, 4, 5])
    assert document["probabilities"]["<0.3"] == [pytest.approx(0.18 / 0.34), pytest.approx(0.2), None]
    assert "--target is required" in natech.error(*words[:3])
    assert "--target" in natech.error(*words, "--target", "Flood")
    natech.write("Leak\nno\nmaybe\n", "cases.csv")
    assert "cases.csv:3:1: 'maybe' is not a state" in natech.error(*words)


def test_the_command_takes_a_row_for_each_slice_too(natech):
    long = natech.write("sequence,slice,Vibration\na,1,no\na,0,yes\nb,5,yes\n", "long.csv")
    wide = natech.write("Vibration(0),Vibration(1),Vibration(5)\nyes,no,\n,,yes\n", "wide.csv")
    first, second = (natech.json("predict", PUMPS, cases, "--target", "PumpA") for cases in (long, wide))
    assert (first["target"], first["lines"]) == ("PumpA(7)", [2, 4])
    assert first["probabilities"]["worn"] == pytest.approx(second["probabilities"]["worn"], abs=1e-14)


def test_rows_from_few_cases_are_noted(natech):
    network = {
        "nodes": {
            "A": {"probability": 0.5},
            "B": {"parents": ["A"], "table": [{"p": 0.5}], "few_cases": [["yes"]]},
        }
    }
    with pytest.warns(nt.ModelWarning, match="some rows in the table of 'B'"):
        nt.compile(network).predict(pd.DataFrame({"A": [True]}), "B")
