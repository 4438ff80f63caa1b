import csv
import json
import math
import re
import signal
import subprocess
import warnings

import pandas as pd
import pytest
from scipy import stats
from support import FARM, PYTHON_COMMAND, grid_farm, kept_cases, wait_for

import natech as nt

# P(Either) = 1 - (1 - A)(1 - B), and C plays no part.
GATE = {
    "nodes": {
        **{name: {"probability": 0.5} for name in "ABC"},
        "Either": {"parents": ["A", "B"], "gate": "or"},
    }
}
A, B, C = (f"nodes.{name}.probability" for name in "ABC")
EITHER = "marginals.Either.yes"


def test_a_grid_gives_the_closed_form_and_its_variance_shares():
    swept = nt.sweep(GATE, {A: [0, 0.5], B: [0.25, 0.5], C: [0.1, 0.2, 0.3]}, output=EITHER)
    table = swept.table
    assert list(table.columns) == ["case", A, B, C, EITHER, "method"]
    assert len(table.drop_duplicates([A, B, C])) == 12
    assert table[EITHER].tolist() == pytest.approx((1 - (1 - table[A]) * (1 - table[B])).tolist())
    # 1 - P takes 6, 4, 3 and 2 eighths: sums of squares of 25/4 for A and 9/4 for B, of 35/4.
    assert swept.ranking["input"].tolist() == [A, B, C]
    assert swept.ranking["variance_share"].tolist() == pytest.approx([25 / 35, 9 / 35, 0], abs=1e-12)
    assert len(swept.plot().patches) == 3


def test_a_hypercube_fills_each_stratum_and_finds_sobols_indices():
    vary = {A: (0, 1), B: stats.uniform(0, 0.5), C: [0.1, 0.9]}
    swept = nt.sweep(GATE, vary, cases=1000, output=EITHER, seed=4)
    table = swept.table
    for path, width in ((A, 1), (B, 0.5)):
        assert sorted((table[path] / width * 1000).astype(int)) == list(range(1000))
    assert (table[C] == 0.1).sum() == 500
    # Of a product UV, the parts are Var U (E V)², Var V (E U)² and Var U Var V.
    parts = [0.75**2 / 12, 0.5**2 / 48, 1 / 12 / 48]
    expected = [parts[0] / sum(parts), parts[1] / sum(parts), 0]
    assert swept.ranking["variance_share"].tolist() == pytest.approx(expected, abs=0.06)
    assert swept.ranking["rank_correlation"][0] == pytest.approx(stats.spearmanr(table[A], table[EITHER])[0])
    few = [
        nt.sweep(GATE, vary, cases=5, seed=seed, threads=threads).table
        for seed, threads in ((1, 1), (1, 2), (2, 2))
    ]
    assert few[0].equals(few[1]) and not few[0].equals(few[2])


def test_each_row_is_a_run_and_says_if_it_is_sampled():
    swept = nt.sweep(
        FARM, {"resilience.model": ["stepwise", "continuous"], "resilience.step": ["300 s"]}, samples=2000
    )
    assert swept.table["method"].tolist() == ["exact", "sampled"]
    run = nt.run(FARM, set={"resilience.model": "continuous", "resilience.step": 5}, samples=2000)
    for key in ("area", "area_standard_error"):
        assert (
            swept.table[f"resilience.configurations.both.{key}"][1]
            == run["resilience"]["configurations"]["both"][key]
        )
    assert not swept.ranking["output"].str.endswith("standard_error").any()


def test_outputs_take_indices_and_quotes_and_never_replace_an_input():
    plant = {
        "barriers": {"a.b": {"kind": "active", "degradation": {"flood": 0.5}}},
        "units": {"T": {"damage": 0.2}},
        "hazard": {"type": "flood"},
    }
    with warnings.catch_warnings(action="ignore"):
        swept = nt.sweep(
            plant,
            {'barriers."a.b".pfd': [0, 0.5]},
            output=["barriers.'a.b'.pfd", "damage.count.probability[-1]"],
        )
    assert swept.table.iloc[1].tolist() == [2, 0.5, 0.75, pytest.approx(0.2), "exact"]
    assert math.isnan(swept.ranking["variance_share"][1])


@pytest.mark.parametrize(
    ("vary", "options", "message"),
    [
        ({}, {}, "something to vary"),
        ({A: (0, 1)}, {}, "a grid needs a list"),
        ({A: (1, 0)}, {"cases": 5}, "a low and a higher"),
        ({A: 0.5}, {}, "expected a list"),
        ({A: [0, 1, 0]}, {}, "listed twice"),
        ({A: [0.5, 7]}, {}, f"in the case --set={A}=7"),
        ({"nodes.D.probability": [0.5]}, {}, "there is no 'D'"),
        ({A: [0.5]}, {"output": "marginals.Eiter"}, "no number at marginals.Eiter"),
        ({A: [0.5]}, {"output": "marginals..A"}, "write an output like"),
        ({A: range(400), B: range(400)}, {}, "from 1 to 100000 cases"),
    ],
)
def test_bad_sweeps_are_refused(vary, options, message):
    with pytest.raises(nt.InputError, match=message):
        nt.sweep(GATE, vary, **options)


def test_kept_cases_serve_only_while_all_their_files_are_the_same(natech):
    plant = natech.write({"units": "units.csv", "hazard": {"type": "flood"}})

    def rates(frequencies):
        swept = nt.sweep(
            plant, {"hazard.frequency": frequencies}, output="damage.units.A.rate", out=natech.folder / "out"
        )
        return swept.table["damage.units.A.rate"].tolist(), kept_cases(natech.folder / "out")

    natech.write("name,damage\nA,0.5\n", "units.csv")
    assert rates([1, 2]) == ([0.5, 1], 2)
    assert rates([2, 4]) == ([1, 2], 3)
    natech.write("name,damage\nA,0.25\n", "units.csv")
    assert rates([1, 2]) == ([0.25, 0.5], 5)


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_an_interrupted_sweep_resumes(natech, python_command, stop, status):
    farm = natech.write(grid_farm(4, 4))
    words = [
        "sweep",
        farm,
        "--vary",
        "resilience.ignition=0.1..1",
        "--cases",
        "16",
        "--method",
        "sample",
        "--threads",
        "1",
        "--set",
        "resilience.ranking_samples=0",
        "--samples",
        "5e4",
    ]
    folder = natech.folder / "model-sweep"
    with subprocess.Popen([*PYTHON_COMMAND, *words], cwd=natech.folder) as process:
        wait_for(lambda: kept_cases(folder) >= 2)
        process.send_signal(stop)
    assert process.returncode == status
    assert not (folder / "table.csv").exists()
    before = kept_cases(folder)
    python_command(*words)
    # A case that ran again would have been given a new row.
    assert before < 16 == kept_cases(folder, "MAX(rowid)")
    assert (folder / "sweep.json").read_text() == python_command(*words, "--json").stdout


def test_the_command_writes_csv_and_parquet_with_names_as_text(natech, python_command):
    words = [
        "sweep",
        FARM,
        "--vary",
        "name=['=1+1', b]",
        "--vary",
        "units.T1.at=[[0, 0], [1, 2]]",
        "--vary",
        "resilience.ignition=[0.1,1]",
    ]
    assert "resilience.ignition" in python_command(*words, "--out", "out").stdout
    python_command(*words, "--out", "out", "--format", "parquet")
    stored = pd.read_parquet(natech.folder / "out" / "table.parquet")
    assert (
        stored.to_dict("records") == json.loads((natech.folder / "out" / "sweep.json").read_text())["table"]
    )
    area = "resilience.configurations.both.area"
    assert pd.read_csv(natech.folder / "out" / "table.csv", converters={area: float})[area].equals(
        stored[area]
    )
    nt.sweep(FARM, {"name": ["=1+1"]}, out=natech.folder / "named")
    assert list(csv.reader((natech.folder / "named" / "table.csv").read_text().splitlines()))[1][1] == "'=1+1"


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("a", "expected a path"),
        ("a=1,2", "expected a list"),
        ("a=[0,5, 1,2]", "decimal commas"),
        ("a=[1,]", "expected a list"),
    ],
)
def test_the_command_refuses_unclear_values(natech, python_command, vary, message):
    assert message in python_command.error("sweep", FARM, "--vary", vary)
    assert list(natech.folder.iterdir()) == []


def test_no_table_overwrites_an_input(natech):
    natech.write("name,damage\nA,0.5\n", "table.csv")
    with pytest.raises(nt.InputError, match="this is an input"):
        nt.sweep(natech.write({"units": "table.csv"}), {"name": ["a"]}, out=natech.folder)


def test_the_plain_program_says_where_sweeps_are(natech):
    assert "Python package" in natech.error("sweep", FARM, "--vary", "a=[1]")
    assert "Python package" in natech.error("run", FARM, "--scheduler", "tcp://127.0.0.1:1")


def test_both_commands_offer_the_same_options_of_a_sweep(natech, python_command):
    def options(command):
        return set(
            re.findall(r"^  (?:-\w[^-\n]*)?(--[a-z-]+)", command("sweep", "--help").stdout, re.MULTILINE)
        )

    assert options(natech) == options(python_command) > {"--vary", "--evidence"}
    assert "pip install" in natech("sweep", "--help").stdout
    for command in (natech, python_command):
        assert "sweep" in command("--help").stdout
        assert "--vary" in command("completion", "bash").stdout
