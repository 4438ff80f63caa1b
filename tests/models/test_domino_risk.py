import collections
import functools
import itertools
import json
import math

import numpy as np
import pytest
import yaml
from support import EXAMPLES

PLANT = """
hazard: {type: flood, frequency: 0.01}
defaults: {type: atmospheric, volume: 5000, value: 1, event_tree: t}
units:
  A: {at: [0, 0], damage: 0.5}
  B: {at: [40, 0], damage: 0.4}
  C: {at: [80, 0]}
radiation: {A: {B: 26, C: 8}, B: {A: 20, C: 24}, C: {B: 22}}
barriers:
  spray: {kind: active, pfd: 0.3, effectiveness: 0.8, degradation: {flood: 0}, reduces_radiation: 0.35}
  coat: {kind: passive, effectiveness: 0.6, degradation: {flood: 0}, delays_failure: 25}
configurations:
  c: {barriers: {spray: all, coat: [B, C]}}
event_trees:
  t:
    nodes: {Lit: {states: [now, late, never], probabilities: [0.4, 0.3, 0.3]}}
    outcomes:
      - {name: smoke, given: {Lit: now, spray: works}, effect: {lethality: [[0, 0.3], [60, 0]]}}
      - {name: small, given: {Lit: now, spray: ineffective}, effect: {lethality: [[0, 0.6], [70, 0]]}, burns: true}
      - {name: fire, given: {Lit: now}, effect: {lethality: [[0, 1], [90, 0]]}, burns: true}
      - {name: flash, given: {Lit: late, spray: [unavailable, ineffective]}, effect: {lethality: [[0, 0.9], [120, 0]]}}
      - {name: late fire, given: {Lit: late}, effect: {lethality: [[0, 0.5], [50, 0]]}, burns: true}
    escalated: {lethality: [[0, 1], [100, 0]]}
resilience: {horizon: 40, step: 10, ignition_delay: 10, ignition: 0.123}
risk:
  domino: true
  points: {p: [55, 25]}
  aversion: 1.5
  population:
    places: [{at: [20, 20], people: 31.7}, {at: [100, -15], people: 120.3}]
    periods: [{share: 0.3, presence: 1}, {share: 0.7, presence: 0.43}]
"""


def make_plant(*shared):
    plant = yaml.safe_load(PLANT)
    for name in shared:
        plant["barriers"][name]["shared"] = True
    return plant


def barrier_draws(plant):
    """Yields the probability of each joint draw, and the state of each fitted barrier by name and unit."""
    draws = []
    for name, units in plant["configurations"]["c"]["barriers"].items():
        barrier, fitted = plant["barriers"][name], list(plant["units"]) if units == "all" else units
        pfd, eta = barrier.get("pfd", 0), barrier["effectiveness"]
        states = {"unavailable": pfd, "ineffective": (1 - pfd) * (1 - eta), "works": (1 - pfd) * eta}
        for group in [fitted] if barrier.get("shared") else [[unit] for unit in fitted]:
            draws.append([(p, {(name, u): state for u in group}) for state, p in states.items() if p > 0])
    for chosen in itertools.product(*draws):
        yield math.prod(p for p, _ in chosen), {k: v for _, own in chosen for k, v in own.items()}


def spread(plant, primary, working):
    """The distribution of the final set of fires, by following every branch of every step."""
    study, states = plant["resilience"], {(primary, ()): 1.0}
    for _ in range((study["horizon"] - study["ignition_delay"]) // study["step"]):
        following = collections.defaultdict(float)
        for (burning, exposures), probability in states.items():
            chances = {}
            for unit in sorted(plant["units"].keys() - burning):
                heat = sum(plant["radiation"][fire].get(unit, 0) for fire in burning)
                heat *= 0.65 if ("spray", unit) in working else 1
                if heat >= 15:
                    ttf = 0.0167 * math.exp(9.877 - 2.667e-5 * 5000 - 1.13 * math.log(heat))
                    ttf += 25 * (("coat", unit) in working and 10 * (exposures.count(unit) + 1) < 25)
                    chances[unit] = 0.5 * math.erfc(-(4.261 - 1.85 * math.log(ttf)) / math.sqrt(2))
            for lit in itertools.product([False, True], repeat=len(chances)):
                key = burning | set(itertools.compress(chances, lit)), (*exposures, *chances)
                following[key] += probability * math.prod(
                    p if on else 1 - p for p, on in zip(chances.values(), lit, strict=True)
                )
        states = following
    return [(burning, probability) for (burning, _), probability in states.items()]


def accidents(plant, events=None):
    """The annual rate of each set of (unit, outcome). `events` lists rates with each unit's damage."""
    tree, units = plant["event_trees"]["t"], plant["units"]
    lit = dict(zip(*tree["nodes"]["Lit"].values(), strict=True))
    events = events or [(0.01, [unit.get("damage", 0) for unit in units.values()])]
    event_rates, damage = (np.array(column) for column in zip(*events, strict=True))
    follow = functools.cache(functools.partial(spread, plant))

    @functools.cache
    def rate_of(damaged):
        return float(event_rates @ np.where(damaged, damage, 1 - damage).prod(axis=1))

    def outcome(values):
        for one in tree["outcomes"]:
            if all(values[k] in (v if isinstance(v, list) else [v]) for k, v in one["given"].items()):
                return one
        return None

    rates = collections.defaultdict(float)
    for chance, states in barrier_draws(plant):
        working = frozenset(key for key, state in states.items() if state == "works")
        for ways in itertools.product([None, *lit], repeat=len(units)):
            rate = rate_of(tuple(map(bool, ways))) * chance * math.prod(lit.get(way, 1) for way in ways)
            own = {
                u: outcome({"Lit": w, "spray": states["spray", u]}) for u, w in zip(units, ways, strict=True)
            }
            direct = [(unit, one["name"]) for unit, one in own.items() if one]
            primary = frozenset(unit for unit, one in own.items() if one and one.get("burns"))
            for burning, probability in follow(primary, working) if rate > 0 else []:
                rates[(*direct, *((unit, "escalated") for unit in sorted(burning - primary)))] += (
                    rate * probability
                )
    return rates


def lethality(plant, accident, spots):
    tree = plant["event_trees"]["t"]
    effects = {one["name"]: one["effect"] for one in tree["outcomes"]} | {"escalated": tree["escalated"]}
    total = np.zeros(len(spots))
    for unit, name in accident:
        distances = np.hypot(*(np.array(spots) - plant["units"][unit]["at"]).T)
        total += np.interp(distances, *np.array(effects[name]["lethality"]).T, right=0)
    return np.minimum(1, total)


def deaths(plant, accident):
    places = plant["risk"]["population"]["places"]
    return lethality(plant, accident, [p["at"] for p in places]) @ [p["people"] for p in places]


def expected_figures(plant, rates):
    """By their path in the JSON."""
    periods = plant["risk"]["population"]["periods"]
    f = np.outer(list(rates.values()), [period["share"] for period in periods])
    n = np.outer([deaths(plant, a) for a in rates], [period["presence"] for period in periods])
    point = [plant["risk"]["points"]["p"]]
    return {
        ("pll",): (f * n).sum(),
        ("ev",): (f * n**1.5).sum(),
        ("individual", "p"): sum(rate * lethality(plant, a, point)[0] for a, rate in rates.items()),
        **{("fn", count - 1, 1): f[n >= count].sum() for count in (1, 10, 30, 60, 100)},
        **{
            ("outcomes", unit, "escalated"): sum(r for a, r in rates.items() if (unit, "escalated") in a)
            for unit in plant["units"]
        },
    }


def at(document, path):
    return functools.reduce(lambda inner, key: inner[key], path, document)


def assert_within_errors(found, expected):
    assert found["method"] == "sampled"
    for path, value in expected.items():
        error = at(found["standard_error"], path)
        assert at(found, path) == pytest.approx(value, rel=1e-7, abs=4 * error), path
        assert error <= 0.03 * value, path


def risk(natech, plant, *arguments):
    return natech.run(plant, *arguments)["risk"]["configurations"]["c"]


@pytest.mark.parametrize("shared", [(), ("spray",), ("coat",), ("spray", "coat")], ids="+".join)
def test_equals_brute_force(natech, shared):
    plant = make_plant(*shared)
    rates = accidents(plant)
    found = risk(natech, plant, "--samples", 400_000)
    assert_within_errors(found, expected_figures(plant, rates))
    parts = collections.defaultdict(float)
    for accident, rate in rates.items():
        alone = [deaths(plant, [one]) for one in accident]
        for one, own in zip(accident, alone, strict=True):
            parts[one] += rate * deaths(plant, accident) * own / sum(alone) if own else 0
    for path, part in parts.items():
        assert at(found["shares"]["pll"], path) == pytest.approx(part / sum(parts.values()), abs=0.003)


def test_standard_errors_match_the_scatter_over_seeds(natech):
    plant = make_plant()
    expected = expected_figures(plant, accidents(plant))
    runs = [risk(natech, plant, "--samples", 3000, "--seed", seed) for seed in range(60)]
    for path in [("pll",), ("individual", "p"), ("fn", 29, 1), ("outcomes", "C", "escalated")]:
        scores = [(at(run, path) - expected[path]) / at(run["standard_error"], path) for run in runs]
        assert abs(np.mean(scores)) < 0.45
        assert 0.7 < np.std(scores) < 1.3


def test_rare_fires_keep_their_precision(natech):
    plant = make_plant()
    plant["units"]["A"]["damage"], plant["units"]["B"]["damage"] = 1e-13, 3e-14
    expected = expected_figures(plant, accidents(plant))
    for path, value in expected.items():
        assert value < 1e-11, path
    assert_within_errors(risk(natech, plant, "--samples", 400_000), expected)


def test_a_hazard_curve_is_integrated_over_all_events(natech):
    plant = make_plant("spray")
    plant["hazard"] = {"type": "flood", "of": "depth", "curve": [[0.5, 1e-2], [4, 1e-2 / 64]]}
    plant["resilience"]["return_period"] = 200
    for name, scale in (("A", 2), ("B", 3)):
        plant["units"][name].pop("damage")
        plant["units"][name]["fragility"] = {"of": "depth", "weibull": {"scale": scale, "shape": 2}}
    edges = np.geomspace(0.5, 4, 20_001)
    rates = -np.diff(1e-2 * (0.5 / edges) ** 2, append=0)
    depths = [*np.sqrt(edges[1:] * edges[:-1]), 4]
    events = [
        (rate, [1 - math.exp(-((depth / 2) ** 2)), 1 - math.exp(-((depth / 3) ** 2)), 0])
        for rate, depth in zip(rates, depths, strict=True)
    ]
    assert_within_errors(risk(natech, plant), expected_figures(plant, accidents(plant, events)))


def test_the_continuous_model_gives_the_probit_once_under_one_fire(natech):
    plant = make_plant()
    plant["radiation"] = {"A": {"C": 20}}
    plant["configurations"]["c"] = {}
    plant["resilience"]["model"] = "continuous"
    ttf = 0.0167 * math.exp(9.877 - 2.667e-5 * 5000 - 1.13 * math.log(20))
    rate = 0.01 * 0.5 * 0.4 * 0.5 * math.erfc(-(4.261 - 1.85 * math.log(ttf)) / math.sqrt(2))
    assert_within_errors(risk(natech, plant), {("outcomes", "C", "escalated"): rate})


def test_the_map_and_the_report(natech, open_report):
    plant = make_plant()
    plant["risk"]["grid"] = {"x": [-110, 220], "y": [-110, 130], "cell": 30}
    found = risk(natech, plant, "--out", "out", "--samples", 400_000)
    maps = json.loads((natech.folder / "out" / "result.json").read_text())["maps"]
    assert maps["method"] == "sampled" and maps["samples"] == 400_000
    assert 0 < maps["relative_standard_error"] < 0.05
    cells = [(x, y) for y in range(115, -110, -30) for x in range(-95, 220, 30)]
    expected = sum(rate * lethality(plant, accident, cells) for accident, rate in accidents(plant).items())
    raster = np.loadtxt(natech.folder / "out" / "risk-map-1.asc", skiprows=6).ravel()
    # A sample adds between 0 and 1 to a cell, so its variance is at most its mean.
    bound = np.sqrt(expected * found["domino"]["primary_rate"] / 400_000)
    assert np.all(np.abs(raster - expected) <= 4 * bound)
    assert "fires that spread from them within 40 min" in open_report(natech.folder / "out").inner_text(
        "body"
    )


def test_an_escalated_plume_turns_with_the_wind(natech):
    """With nothing else in reach, it equals the same cloud as a direct outcome of the same rate."""
    plant = make_plant()
    cloud = {"toxic": {"substance": "gas", "rate": 10, "mass": "100 t"}}
    plant["substances"] = {"gas": {"molar_mass": 28, "toxic": {"a": -7.4, "b": 1, "n": 1, "unit": "mg/m3"}}}
    plant["radiation"] = {"A": {"C": 40}}
    plant["event_trees"]["t"]["escalated"] = cloud
    plant["risk"] = {
        "domino": True,
        "weather": {"F": {"share": 0.3, "stability": "F", "wind_speed": 3}},
        "wind_rose": [0.7, 0.1, 0.1, 0.1],
        "points": {"p": [80, -200]},
        "population": {"places": [{"at": [80, -200], "people": 10}]},
    }
    plant["risk"]["weather"]["D"] = {"share": 0.7, "stability": "D", "wind_speed": 4}
    found = risk(natech, plant, "--samples", 400_000)
    plant["risk"]["domino"] = False
    plant["event_trees"]["gas"] = {"outcomes": [{"name": "cloud", "effect": cloud}]}
    plant["units"]["C"] |= {"event_tree": "gas", "damage": found["outcomes"]["C"]["escalated"] / 0.01}
    direct = risk(natech, plant)
    assert direct["pll"] > 0
    assert_within_errors(found, {path: at(direct, path) for path in [("pll",), ("individual", "p")]})


@pytest.mark.parametrize("seed", range(8))
def test_few_samples_keep_the_curve_falling_and_above_that_without_spread(natech, seed):
    plant = make_plant()
    without = risk(natech, plant, "--set", "risk.domino=false")["fn"]
    found = [f for _, f in risk(natech, plant, "--samples", 20, "--seed", seed)["fn"]]
    assert found == sorted(found, reverse=True)
    assert all(found[i] >= f for i, (_, f) in enumerate(without))


def test_resilience_and_direct_outcomes_stay_as_they_are(natech):
    with_spread, without = natech.run(PLANT), natech.run(PLANT, "--set", "risk.domino=false")
    assert with_spread["resilience"] == without["resilience"]
    found, direct = (result["risk"]["configurations"]["c"] for result in (with_spread, without))
    assert direct["method"] == "exact"
    assert found["domino"]["pll_without"] == direct["pll"] < found["pll"]
    for unit, outcomes in found["outcomes"].items():
        del outcomes["escalated"]
        assert outcomes == direct["outcomes"][unit]


def test_nothing_spreads_from_fires_past_the_horizon(natech):
    path = natech.write(PLANT.replace("ignition_delay: 10", "ignition_delay: 50"))
    assert "none spreads" in natech("check", path).stderr
    found = natech.json("run", path)["risk"]["configurations"]["c"]
    assert found["pll"] == found["domino"]["pll_without"]


def test_any_number_of_threads_gives_the_same_bytes(natech):
    outputs = []
    for threads in (1, 2):
        done = natech("run", EXAMPLES / "domino-risk.yaml", "--json", "--out", "out", "--threads", threads)
        outputs.append((done.stdout, (natech.folder / "out" / "risk-map-2.asc").read_text()))
    assert outputs[0] == outputs[1]


def test_the_catalogues_trees_spread_fire(natech):
    plant = yaml.safe_load((EXAMPLES / "earthquake-risk.yaml").read_text())
    plant["units"] = {name: plant["units"][name] | {"value": 1} for name in ("T1", "T2", "P1", "P3")}
    plant["configurations"] = {"c": {}}
    plant["radiation"] = {"T1": {"T2": 60, "P1": 200, "P3": 200}}
    plant["resilience"] = {"horizon": 60, "step": 10}
    plant["risk"]["domino"] = True
    plant["risk"]["grid"]["cell"] = 60  # a run also maps each cell
    found = risk(natech, plant)
    assert found["domino"]["primary_rate"] == pytest.approx(found["outcomes"]["T1"]["unconfined pool fire"])
    assert [found["outcomes"][unit]["escalated"] > 0 for unit in plant["units"]] == [False, True, True, True]
    assert found["pll"] > found["domino"]["pll_without"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\nresilience:", "\n#", "add a 'resilience' section"),
        ("\nradiation:", "\n#", "add 'radiation'"),
        (", burns: true", "", "'burns: true'"),
        ("    escalated:", "#", "fire can spread to unit 'C', and its tree 't'"),
        ("name: smoke", "name: escalated", "rename this outcome"),
        ("burns: true", "burns: often", "true"),
        ("escalated: {lethality", "escalated: {lethalty", "did you mean 'lethality'"),
    ],
)
def test_bad_input(natech, old, new, message):
    assert message in natech.error("check", natech.write(PLANT.replace(old, new)))


def test_a_barrier_under_two_names_is_refused(natech):
    plant = make_plant()
    plant["event_trees"]["t"]["barriers"] = {"foam": "spray"}
    plant["event_trees"]["t"]["outcomes"][0]["given"] = {"Lit": "now", "foam": "works"}
    assert "draws the barrier 'spray' twice" in natech.error("check", natech.write(plant))


def test_an_unused_escalated_effect_still_has_its_keys_checked(natech):
    plant = make_plant()
    plant["risk"]["domino"] = False
    plant["event_trees"]["t"]["escalated"] = {"pool_fire": {"arae": 100}}
    assert "did you mean 'area'" in natech.error("check", natech.write(plant))


def test_exact_is_refused(natech):
    assert "can only be sampled" in natech.error("run", natech.write(PLANT), "--method", "exact")


def test_a_heated_unit_without_a_tree_passes_the_fire_on(natech):
    plant = make_plant()
    plant["radiation"] = {"A": {"B": 40}, "B": {"C": 40}}
    del plant["defaults"]["event_tree"], plant["units"]["B"]["damage"]
    plant["units"]["A"]["event_tree"] = plant["units"]["C"]["event_tree"] = "t"
    assert "only passes the fire on" in natech("check", natech.write(plant)).stderr
    assert risk(natech, plant)["outcomes"]["C"]["escalated"] > 0
