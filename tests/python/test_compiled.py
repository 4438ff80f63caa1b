"""A compiled model answers as single calls do, whatever it was asked before."""

import copy
import json
import os
import pickle
import random
import signal
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import EXAMPLES, FARM, assert_contains, grid_network

import natech as nt

pytestmark = pytest.mark.filterwarnings("ignore::natech.ModelWarning")

CURTAIN = EXAMPLES / "water-curtain.yaml"
SENSOR = {
    "nodes": {
        "Flood": {"probability": 0.01},
        "Alarm": {"parents": ["Flood"], "table": [{"given": ["yes"], "p": 0.8}, {"p": 0.2}]},
    },
    "configurations": {
        "wet": {"set": {"nodes.Flood.probability": 0.5}},
        "seen": {"evidence": {"Alarm": "yes"}},
    },
}
TANK = {
    "constants": {"strength": 0.7},
    "nodes": {
        "Old": {"probability": 0.3},
        "Load": {"distribution": {"uniform": [0, 1]}, "bins": [0.01, 0.5]},
        "Fails": {"parents": ["Load", "Old"], "when": "Load + 0.1 * Old > strength"},
        "Level": {"states": ["low", "half", "full"], "parents": ["Fails"], "table": [{"p": [0.2, 0.3, 0.5]}]},
    },
    "learn": {"samples": 300, "seed": 5},
    "validate": {"samples": 200},
}

# For each model, the values that an option may take. Some are bad, or impossible together.
CASES = {
    "gates": (
        CURTAIN,
        {
            "evidence": [
                {"CurtainFails": "yes"},
                {"NoWater": "no", "WaterTank": "yes"},
                {"Grid": [0.1, 0.9]},
                {"Gird": "no"},
            ],
            "do": [{"Grid": "yes"}, {"NoStart": "no"}],
            "target": ["CurtainFails", ["NoWater", "Grid"]],
            "set": [
                {"nodes.Grid.probability": 0.2},
                {"nodes.NoStart.gate": "or"},
                {"nodes.Grid.probability": 2},
                {"nodes.Spare": {"probability": 0.5}},
            ],
            "mpe": [True],
            "importance": [True],
        },
    ),
    "dynamic": (
        EXAMPLES / "pump-wear.yaml",
        {
            "evidence": [{"Vibration(2)": "no"}, {"NoWater(6)": "yes"}, {"PowerCut": "no"}],
            "do": [{"Batch": "poor"}],
            "target": ["LongOutage"],
            "slices": [6, 7],
            "filter": [True],
            "set": [{"nodes.PowerCut.probability": 0.3}],
        },
    ),
    "configurations": (
        SENSOR,
        {
            "evidence": [{"Alarm": "no"}, {"Flood": True}],
            "do": [{"Alarm": "no"}],
            "configuration": ["wet", "seen", "dry"],
            "method": ["sample"],
            "seed": [2, 3],
            "set": [{"nodes.Alarm.table[0].p": 0.6}],
        },
    ),
    "physics": (
        TANK,
        {
            "evidence": [{"Load": 0.001}, {"Fails": "yes"}],
            "do": [{"Old": "yes"}, {"Old": "no"}],
            "samples": [400],
            "seed": [1],
            "set": [
                {"constants.strength": 0.6},
                {"nodes.Old.probability": 0.9},
                {"nodes.Level.table[0].p": [1, 0, 0]},
            ],
        },
    ),
    "priced": (
        EXAMPLES / "domino-by-hand.yaml",
        {"slices": [3, 4], "set": [{"resilience.total_value": 1e9}]},
    ),
    "plant": (
        FARM,
        {
            "evidence": [{"T2(30)": "burning"}],
            "set": [
                {"resilience.ignition": 0.3},
                {"units.T1.damage": 0.1},
                {"units.T9.damage": 0.1},
                {"units.T3.damage": {"distribution": {"discrete": {0.1: 0.5, 0.3: 0.5}}}},
            ],
        },
    ),
}


def outcome(call, *arguments, **options):
    try:
        return json.loads(call(*arguments, **options).json)
    except nt.InputError as error:
        return {"error": str(error)}


def assert_same(actual, expected):
    assert_contains(actual, expected, rel=1e-11, tolerance=1e-14)
    assert_contains(expected, actual, rel=1e-11, tolerance=1e-14)


@pytest.mark.parametrize("name", CASES)
def test_any_sequence_of_calls_gives_what_single_calls_give(name):
    source, choices = CASES[name]
    model, rng, answered = nt.compile(source), random.Random(name), 0
    for _ in range(12 if name in ("plant", "priced") else 60):
        options = {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.4}
        command = (
            "infer"
            if "configuration" in options or rng.random() < (0.1 if name == "plant" else 0.6)
            else "run"
        )
        expected = outcome(getattr(nt, command), source, **options)
        assert_same(outcome(getattr(model, command), **options), expected)
        answered += "error" not in expected
    assert answered >= 5


def test_queries_follow_bayes_and_results_outlive_later_calls():
    model = nt.compile(nt.load(SENSOR).set({"nodes.Flood.probability": 0.1}))
    alarmed = model.infer(evidence={"Alarm": "yes"})
    changed = model.infer(evidence={"Alarm": "yes"}, set={"nodes.Alarm.table[1].p": 0.8})
    assert model.infer()["marginals"]["Flood"]["yes"] == pytest.approx(0.1)
    del model
    assert alarmed["marginals"]["Flood"]["yes"] == pytest.approx(0.08 / (0.08 + 0.18))
    assert changed["marginals"]["Flood"]["yes"] == pytest.approx(0.1)
    assert "Alarm=yes" in alarmed.html


def test_files_are_read_once(natech, monkeypatch):
    natech.write("name,damage\nA,0.5\n", "units.csv")
    natech.write("name,damage\nB,0.25\n", "others.csv")
    natech.write({"units": "units.csv"})
    monkeypatch.chdir(natech.folder)
    model, expected = nt.compile("model.yaml"), nt.run("model.yaml", set={"name": "changed"})
    for name in ("model.yaml", "units.csv"):
        (natech.folder / name).unlink()
    monkeypatch.chdir("/")
    assert model.run(set={"name": "changed"}) == expected
    assert model.run(set={"units": "others.csv"})["damage"]["units"]["B"]["probability"] == 0.25


def test_bad_input_is_refused_when_it_is_compiled_or_asked():
    with pytest.raises(nt.InputError, match="cannot read absent.yaml"):
        nt.compile("absent.yaml")
    with pytest.raises(nt.InputError, match="above 1"):
        nt.compile({"units": {"A": {"damage": 7}}})
    model = nt.compile(SENSOR)
    with pytest.raises(TypeError, match="unknown option 'evidense'"):
        model.infer(evidense={})
    with pytest.raises(nt.InputError, match="--samples 0: expected"):
        model.infer(samples=0)


def test_warnings_point_at_the_caller_and_stay_with_their_call():
    model = nt.compile(EXAMPLES / "pump-wear.yaml")
    with pytest.warns(nt.ModelWarning, match="every slice") as caught:
        assert len(model.infer(evidence={"PowerCut": "no"})["warnings"]) == 1
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert "warnings" not in model.infer()


def test_threads_share_a_model():
    model = nt.compile(SENSOR)

    def flood(prior):
        result = model.infer(evidence={"Alarm": "yes"}, set={"nodes.Flood.probability": prior})
        return result["marginals"]["Flood"]["yes"]

    priors = [step % 7 / 10 for step in range(200)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(flood, priors)) == pytest.approx([0.8 * p / (0.2 + 0.6 * p) for p in priors])


def test_ctrl_c_stops_a_query_and_the_model_lives_on():
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("signals reach the main thread only")
    model = nt.compile(grid_network(4))
    sender = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        sender.start()
        model.infer(method="sample", samples=1e12)
    sender.join()
    assert model.infer()["marginals"]["N0_0"]["yes"] == pytest.approx(0.5)


@pytest.mark.parametrize("source", [SENSOR, TANK, EXAMPLES / "pump-wear.yaml", FARM])
def test_a_results_values_are_those_of_its_text_and_survive_pickling(source):
    result = nt.run(source)
    as_text = json.dumps(dict(result), default=lambda array: array.tolist())
    assert json.loads(as_text) == json.loads(result.json)
    assert list(result) == list(json.loads(result.json))
    for clone in (pickle.loads(pickle.dumps(nt.run(source))), copy.deepcopy(result)):
        assert clone == result
        assert (clone.json, clone.html, repr(clone)) == (result.json, result.html, repr(result))
        assert json.dumps(dict(clone), default=lambda array: array.tolist()) == as_text
    assert result != nt.run(source, seed=9)


def test_no_text_is_made_until_it_is_asked_for(monkeypatch):
    for form in ("json", "summary", "page"):
        monkeypatch.setattr(nt._core.Answer, form, lambda _, form=form: pytest.fail(f"{form} was made"))
    result = nt.run(FARM)
    assert result == nt.compile(FARM).run()
    assert len(result.table()) == 44
    assert len(nt.sweep(FARM, {"resilience.ignition": [0.1, 1]}).table) == 2


def test_plain_names_are_read_as_any_other_spelling_of_them():
    """Spaces, booleans and letters beyond ASCII each leave one of the short ways through the readers."""
    model = nt.compile({"nodes": {**SENSOR["nodes"], "Überlauf": {"noisy_or": {"Alarm": 0.5}}}})
    plain = model.infer(evidence={"Alarm": "yes"}, target="Flood")
    assert plain["marginals"] == {"Flood": pytest.approx({"no": 0.198 / 0.206, "yes": 0.008 / 0.206})}
    for evidence in ({" Alarm": "yes "}, {"Alarm": True}, ["Alarm=yes"], {"Überlauf": "yes"}):
        other = model.infer(evidence=evidence, target=["Flood", "Flood"])
        assert other["marginals"] == {"Flood": pytest.approx(plain["marginals"]["Flood"])}
    for evidence in (["Alarm=yes", "Alarm=no"], ["Alarm = yes", "Alarm=no"]):
        with pytest.raises(nt.InputError, match="Alarm=yes and Alarm=no cannot hold together"):
            model.infer(evidence=evidence)
