"""A plant's `set` reaches a constant wherever the network reads it."""

import pytest

X = "x: {distribution: {uniform: [0, 1]}, bins: [0.5]}"


def plant(natech, network, shared="[]", hazard="depth: 1", value="k"):
    natech.write(network, "net.yaml")
    return f"""
    hazard: {{type: flood, {hazard}}}
    defaults:
      value: 1
      fragility: {{network: net.yaml, target: F, set: {{c: {value}}}, shared: {shared}}}
    units: {{A: {{properties: {{k: 2}}}}, B: {{properties: {{k: 3}}}}}}
    resilience: {{horizon: 10, step: 10}}
    """


def test_a_network_without_physics_is_solved_exactly(natech):
    network = """
    constants: {c: 1, p: c / 10}
    nodes: {Load: {states: [low, high], values: [1, c], probabilities: [0.5, 0.5]}, F: {probability: p * Load}}
    """
    units = natech.run(plant(natech, network))["damage"]["units"]
    assert [units[name]["probability"] for name in "AB"] == pytest.approx([0.2 * 1.5, 0.3 * 2], rel=1e-12)
    assert units["A"]["method"] == "exact"


@pytest.mark.parametrize(
    ("nodes", "expected"),
    [
        (X + ", F: {parents: [x], when: x < sum(0.1 over n in 1..c)}", [0.2, 0.3]),
        (X + ", G: {probability: c / 4}, F: {parents: [x, G], when: G and x < c / 5}", [0.2, 0.45]),
        ("x: {distribution: {uniform: [0, c]}, bins: [0.5]}, F: {parents: [x], when: x < 1}", [1 / 2, 1 / 3]),
        (X + ", G: {parents: [x], when: x < 0.5}, F: {when: G and c > 2}", [0, 0.5]),
    ],
    ids=["range", "table", "distribution", "exact when"],
)
def test_beside_limit_states(natech, nodes, expected):
    model = plant(natech, f"{{constants: {{c: 1}}, nodes: {{{nodes}}}}}")
    units = natech.run(model, "--samples", 40_000)["damage"]["units"]
    assert [units[name]["probability"] for name in "AB"] == pytest.approx(expected, abs=0.01)


def test_the_weight_of_a_link(natech):
    network = f"""
    constants: {{c: 1}}
    groups:
      part:
        members: [a, b]
        links: {{joint: {{a: {{b: c - 2}}}}}}
        nodes: {{Weak: {{parents: [x], when: x < 0.2 + sum(0.5 over joint)}}}}
    nodes: {{{X}, F: {{when: b.Weak}}}}
    """
    units = natech.run(plant(natech, network), "--samples", 40_000)["damage"]["units"]
    assert [units[name]["probability"] for name in "AB"] == pytest.approx([0.2, 0.7], abs=0.01)


def test_a_node_that_only_the_set_value_leaves_to_chance_is_sampled(natech):
    network = f"""
    constants: {{c: 0}}
    nodes: {{{X}, G: {{probability: c / 4}}, F: {{parents: [x, G], when: G and x > -1}}}}
    learn: {{samples: 40000}}
    """
    model = plant(natech, network).replace("set: {", "set: {x: 0.5, ")
    units = natech.run(model)["damage"]["units"]
    assert [units[name]["probability"] for name in "AB"] == pytest.approx([0.5, 0.75], abs=0.01)


def test_under_an_uncertain_intensity_and_a_shared_cause(natech):
    network = f"""
    constants: {{c: 0}}
    nodes: {{{X}, G: {{probability: c}}, F: {{parents: [x, G], when: G and x < 0.5}}}}
    """
    model = plant(natech, network, "[x]", "depth: {distribution: {uniform: [0, 0.2]}}", "k * depth")
    units = natech.run(model, "--samples", 40_000)["damage"]["units"]
    assert [units[name]["probability"] for name in "AB"] == pytest.approx([0.1, 0.15], abs=0.01)


@pytest.mark.parametrize(
    ("nodes", "shared", "message"),
    [
        ("G: {probability: c / 4}, F: {when: G}", "[G]", "'c' changes the probabilities of a shared node"),
        ("G: {probability: (c - 1) / 4}, F: {when: G}", "[G]", "'c' changes the probabilities of a shared"),
        ("F: {probability: c / 2}", "[]", "that is with c = 3, from this 'set'"),
        ("G: {states: 0..c, value: 0}, F: {when: G > 0}", "[]", "'G' would have other states"),
    ],
)
def test_what_cannot_be_set(natech, nodes, shared, message):
    model = plant(natech, f"{{constants: {{c: 1}}, nodes: {{{nodes}}}}}", shared)
    assert message in natech.error("run", natech.write(model))


def test_an_uncertain_constant_that_is_not_set_gets_a_warning(natech):
    network = "{constants: {c: 1, u: {distribution: {uniform: [0, 0.2]}}}, nodes: {F: {probability: c * u}}}"
    assert "'u' is taken at its mean" in natech("check", natech.write(plant(natech, network))).stderr
