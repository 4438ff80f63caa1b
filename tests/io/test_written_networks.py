"""A converted network has the results of its source."""

import random

import pyagrum
import pytest
import yaml
from support import assert_contains

PUMPS = """
time: {unit: d, step: 7, horizon: 35}
constants: {wear: 0.01, repair_time: 10, life: 60}
formulas:
  capacity: (1 - Valve) * if(Main != failed, 1, 0.5)
nodes:
  Flood: {probability: 0.1}
  Main:
    states: [ok, worn, failed]
    rates:
      ok: {worn: wear * (1 + t / life), failed: 0.03 * Flood}
      worn: {failed: 0.02}
      failed: {ok: 1 / repair_time}
  Valve:
    initial: no
    table: [{when: Valve(t-1), p: 1}, {p: -expm1(((t - dt) / life)^2 - (t / life)^2)}]
  Gauge:
    states: [normal, low, dead]
    values: [0, 2, 5]
    table:
      - {when: Main == worn, p: {low: 0.7 - t / 100, dead: 0.01, normal: rest}}
      - {p: {low: 0.05, normal: rest}}
  Alarm: {noisy_or: {Flood: 0.2 + t / 100, Valve: 0.5}, leak: 0.01}
  Damage:
    states: [none, slight, severe]
    noisy_max: {Main: {worn: {slight: t / 100}, failed: [0.1, 0.5, 0.4]}, Flood: {yes: {severe: 0.3}}}
    leak: {slight: 0.01}
  Late: {when: t > 10 and Alarm}
  Count: {states: 2..4, value: "min(4, 2 + slice * Flood)"}
expected: {reading: Gauge + t, change: Count - Count(t-1)}
evidence: {Gauge(1..2): [0.2, 0.7, 0.1]}
configurations:
  today: {}
  overhaul: {do: {Flood: [0.5, 0.5], Flood(2..): no, Valve(3): no, Late(1..2): yes, Count(1): 4}}
  repaired: {do: {Main(2): ok}}
  faster: {set: {constants.repair_time: 3, constants.life: 90}, evidence: {Alarm(21 d..): yes}}
resilience: {loss: 1 - capacity, losses: {Damage: {severe: 0.5}}, total_value: 2, baseline: today}
"""
FARM = """
slices: 4
constants: {spread: 0.02}
groups:
  tank:
    defaults: {lit: 0.1, value: 5}
    members: {A: {lit: 0.4}, B: {value: 9}, C: {}}
    links: {heat: {A: {B: 20, C: 5}, B: {C: 20}}}
    nodes:
      Fire:
        initial: {probability: lit}
        table: [{p: 0.01 + spread * sum(heat * Fire(t-1) over heat)}]
      Smoke:
        initial: "no"
        table: [{p: 0.1 * slice + 0.5 * any(Fire(t-1) over heat)}]
configurations:
  bare: {}
  cooled: {set: {constants.spread: 0.01}, do: {tank.Fire(1..2): no, B.Fire(2..3): yes}}
  dearer: {set: {groups.tank.defaults.value: 7}}
expected: {smoke: sum(Smoke over tank)}
resilience: {step: 10, loss: sum(value * Fire over tank), total_value: sum(value over tank), baseline: bare}
"""
# The names of these nodes are also words of the language, and a state.
CAPTURING = """
time: {unit: h, step: 0.1, horizon: 0.3}
nodes:
  slice: {probability: 0.3}
  rest: {probability: 0.6}
  ok: {probability: 0.2}
  Pump's:
    states: [ok, very bad]
    rates: {ok: {very bad: 5 * t + slice}}
  Flow:
    table: [{given: {Pump's: ok}, p: t + 0.1 * rest}, {p: 0.5 * ok}]
  Harm:
    states: [none, some, much]
    noisy_max: {Flow: {yes: {some: t, much: 0.2}}}
"""


def figures(result):
    """All but the method, which may differ for an unrolled network."""
    if not isinstance(result, dict):
        return result
    left_out = ("provenance", "warnings", "name", "method")
    return {key: figures(value) for key, value in result.items() if key not in left_out}


def convert(natech, text, *options, to="out.yaml"):
    natech("convert", natech.write(text), to, *options)
    return natech.folder / to


@pytest.mark.parametrize("text", [PUMPS, FARM, CAPTURING], ids=["pumps", "farm", "capturing"])
def test_yaml_reads_back_with_the_same_results(natech, text):
    written = convert(natech, text)
    result = natech.json("run", written)
    assert_contains(result, figures(natech.run(text)), tolerance=1e-12)
    assert len(result.get("warnings", [])) == (text is CAPTURING)  # of the node named slice
    assert not {"groups", "constants", "formulas"} & yaml.safe_load(written.read_text()).keys()
    natech("convert", written, "again.yaml")
    assert_contains(natech.json("run", "again.yaml"), figures(result), tolerance=1e-12)


@pytest.mark.parametrize(("text", "name"), [(PUMPS, "overhaul"), (PUMPS, "faster"), (FARM, "cooled")])
def test_a_configuration_becomes_the_network(natech, text, name):
    written = convert(natech, text, "--configuration", name)
    expected = natech.json("infer", "model.yaml", "--configuration", name)
    assert_contains(natech.json("infer", written), figures(expected), tolerance=1e-12)
    curve = natech.run(text)["resilience"]["configurations"][name]
    assert_contains(natech.json("run", written)["resilience"]["configurations"][name], figures(curve))


def test_a_network_keeps_its_slices_when_every_lag_is_cut(natech):
    text = """
slices: 3
nodes: {A: {parents: [A(t-1)], initial: {probability: 0.5}, table: [{p: 0.2}]}}
configurations: {held: {do: {A: yes}}}
"""
    written = convert(natech, text, "--configuration", "held")
    assert natech.json("infer", written)["marginals"]["A"]["yes"] == [1, 1, 1]


def curves(result):
    kept = ("performance", "resilience", "expected")
    resilience = result["resilience"]
    return resilience["time"], {
        name: figures({key: own[key] for key in kept if key in own})
        for name, own in resilience["configurations"].items()
    }


@pytest.mark.parametrize(("text", "slices"), [(PUMPS, 6), (FARM, 4)], ids=["pumps", "farm"])
def test_unrolling_keeps_every_curve(natech, text, slices):
    written = convert(natech, text, "--slices", slices)
    source, unrolled = natech.run(text), natech.json("run", written)
    assert_contains(list(curves(unrolled)), list(curves(source)))
    assert_contains(unrolled["expected"], source["expected"])
    for node, states in source["marginals"].items():
        for state, series in states.items():
            flat = [unrolled["marginals"][f"{node}({k})"][state] for k in range(slices)]
            assert flat == pytest.approx(series, abs=1e-12)
    natech("convert", written, "again.yaml")
    assert_contains(natech.json("run", "again.yaml"), figures(unrolled), tolerance=1e-12)


@pytest.mark.parametrize("seed", range(8))
def test_random_interventions_keep_their_slices(natech, seed):
    generator = random.Random(seed)
    model = yaml.safe_load(FARM)
    forced = {}
    for node in ("tank.Fire", "B.Fire"):
        first, last = sorted(generator.choices(range(4), k=2))
        forced[f"{node}({first}..{generator.choice([last, ''])})"] = generator.choice(
            ["no", "yes", [0.3, 0.7]]
        )
    model["configurations"]["cooled"] = {"do": forced}
    expected = list(curves(natech.run(model)))
    for options in ([], ["--slices", 4]):
        assert_contains(list(curves(natech.json("run", convert(natech, model, *options)))), expected)


@pytest.mark.parametrize("extension", ["bifxml", "bif", "net"])
def test_pyagrum_agrees_on_an_unrolled_configuration(natech, extension):
    text = PUMPS.replace("evidence: {Gauge(1..2): [0.2, 0.7, 0.1]}", "")
    written = convert(natech, text, "--slices", 6, "--configuration", "overhaul", to=f"out.{extension}")
    peer = pyagrum.loadBN(str(written))
    engine = pyagrum.LazyPropagation(peer)
    own = natech.json("infer", "model.yaml", "--configuration", "overhaul")
    for node, states in own["marginals"].items():
        for k in range(6):
            name = f"{node}({k})" if extension == "bifxml" else f"{node}_{k}"
            expected = [series[k] for series in states.values()]
            assert engine.posterior(name).tolist() == pytest.approx(expected, abs=1e-5)


def test_xdsl_keeps_the_first_slice_of_a_member_without_links(natech):
    text = FARM.replace("0.1 * slice", "0.1")
    done = natech("convert", natech.write(text), "out.xdsl")
    assert "'expected'" in done.stderr
    expected = natech.json("infer", "model.yaml")["marginals"]
    assert_contains(natech.json("infer", "out.xdsl")["marginals"], expected, tolerance=1e-12)


def wide_sum(members):
    return f"""
groups: {{cause: {{members: {[f"C{i}" for i in range(members)]}, nodes: {{On: {{probability: 0.01}}}}}}}}
nodes: {{Many: {{when: sum(On over cause) >= 2}}}}
"""


def test_a_sum_of_sixty_stays_a_formula(natech):
    written = convert(natech, wide_sum(60))
    assert written.stat().st_size < 5000
    options = ("--method", "sample", "--samples", 2000, "--target", "Many")
    assert figures(natech.json("infer", written, *options)) == figures(
        natech.json("infer", "model.yaml", *options)
    )


@pytest.mark.parametrize(
    ("text", "arguments", "words"),
    [
        (wide_sum(60), ["out.bif"], ["node 'Many'", "60 parents", "write .yaml"]),
        (PUMPS, ["out.xdsl"], ["node 'Main' changes with time", "--slices"]),
        (FARM, ["out.xdsl", "--configuration", "cooled"], ["'A.Fire' is forced in some slices", "--slices"]),
        (PUMPS, ["out.yaml", "--configuration", "repaired"], ["node 'Main'", "--slices"]),
        ("time: {unit: h, step: 1, horizon: 2}\nnodes: {A: {probability: t / 2}}", ["out.net"], ["--slices"]),
    ],
    ids=["wide", "timed", "forced", "rates", "no lag"],
)
def test_what_does_not_fit_is_refused_by_name(natech, text, arguments, words):
    message = natech.error("convert", natech.write(text), *arguments)
    assert [word for word in words if word not in message] == []
    assert not (natech.folder / arguments[0]).exists()


def test_what_is_left_out_is_said(natech):
    text = PUMPS.replace("wear: 0.01", "wear: {distribution: {uniform: [0.01, 0.02]}}")
    message = natech("convert", natech.write(text), "out.bif", "--slices", 6).stderr
    assert [
        word for word in ("'expected'", "'values'", "'time'", "at their means") if word not in message
    ] == []
    assert "->" in convert(natech, wide_sum(60), to="out.dot").read_text()
