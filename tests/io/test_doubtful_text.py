"""Text, names and units that could be taken for something else."""

import gzip
import json

import pyagrum as gum
import pytest
import yaml

NODES = "nodes:\n  A: {probability: 0.1}\n  B: {parents: [A], gate: or}\n"


@pytest.mark.parametrize("opening", ['"pump', "'pump''s", '&a "pump \\"'])
def test_an_open_quote(natech, opening):
    text = f"{NODES}description: {opening} study\n"
    message = natech.error("infer", natech.write(text + "evidence: {B: yes}\n"))
    assert "model.yaml:4:14:" in message and "never closed" in message
    assert "ends inside a quote" in natech.error("infer", natech.write(text.strip()))
    (warning,) = natech.run(text + "\n# the end\n")["warnings"]
    assert "model.yaml:4:14:" in warning and "never closed" in warning


def test_a_quote_that_a_later_line_closes(natech):
    (warning,) = natech.run(NODES + 'description: "pump\nevidence: {B: yes}\nname: pipe 12"\n')["warnings"]
    assert "runs on over line 5" in warning
    meant = 'description: "één\n  note: two"\nname: |\n  "open\nevidence: {B: \'yes\'}\n'
    result = natech.run(NODES + meant.replace("name: |", "name: |-"))
    assert result["marginals"]["A"]["yes"] == 1 and "warnings" not in result


@pytest.mark.parametrize(("name", "remedy"), [("X(3)", "convert --slices"), ("X(t-2)", "an 'initial'")])
def test_a_node_named_like_a_slice(natech, name, remedy):
    chain = "nodes:\n  X: {parents: [X(t-1)], initial: {probability: 0}, table: [{p: 0.1}]}\n"
    (warning,) = natech.run(f"{chain}  {name}: {{probability: 0.9}}", "--slices", 5)["warnings"]
    assert "model.yaml:3:" in warning and remedy in warning
    assert "warnings" not in natech.run(chain + "  Y(3): {probability: 0.9}", "--slices", 5)


@pytest.mark.parametrize("extension", ["xdsl", "uai", "bifxml", "bif", "net"])
def test_files_from_pyagrum_are_right_or_warned_of(natech, extension):
    network = gum.fastBN("A{no|yes}->C{no|yes}<-B{no|yes}")
    network.cpt("A").fillWith([0.9, 0.1])
    network.cpt("B").fillWith([0.2, 0.8])
    network.cpt("C").fillWith([0.99, 0.01, 0.1, 0.9, 0.99, 0.01, 0.99, 0.01])
    gum.saveBN(network, str(natech.folder / f"n.{extension}"))
    result = natech.json("infer", f"n.{extension}")
    if extension in ("xdsl", "uai"):
        assert "aGrUM" in result["warnings"][0] and ".bifxml" in result["warnings"][0]
    else:
        assert result["marginals"]["C"]["yes"] == pytest.approx(0.0278) and "warnings" not in result
    gum.saveBN(gum.fastBN("A->B->C"), str(natech.folder / f"chain.{extension}"))
    assert "aGrUM" not in natech("infer", f"chain.{extension}").stderr


def test_written_yaml_means_the_same_to_pyyaml(natech):
    states = ["on", "Off", "yes", "01", "1_000", "0x1F", "1.5", "2020-01-02", "true", "plain"]
    row = [0.5, 0.499999999, 1e-9] + [0] * 7
    natech("convert", natech.write({"nodes": {"no": {"states": states, "probabilities": row}}}), "out.yaml")
    written = yaml.safe_load((natech.folder / "out.yaml").read_text())
    assert written["nodes"] == {"no": {"states": states, "probabilities": row}}


@pytest.mark.parametrize("space", ["\\_", "\\xa0", "\\u202f", "\u00a0"])
def test_an_escaped_space_is_a_space(natech, space):
    path = natech.write(f'nodes:\n  "Tank{space}à": {{probability: 0.1}}')
    assert list(natech.json("infer", path)["marginals"]) == ["Tank à"]


@pytest.mark.parametrize("control", ["\\x9b", "\\N"])
def test_high_control_characters_are_masked(natech, control):
    model = f'nodes:\n  "A{control}2J°": {{probability: 0.1}}\n'
    assert "A?2J°" in natech("infer", natech.write(model)).stdout
    assert "A?2J°" in natech.error("infer", natech.write(model + "evidence: {B: yes}"))


def test_json_keeps_high_control_characters_as_escapes(natech):
    text = natech("infer", natech.write('nodes:\n  "A\\x9b2J°": {probability: 0.1}\n'), "--json").stdout
    assert "\x9b" not in text
    assert list(json.loads(text)["marginals"]) == ["A\x9b2J°"]


def test_text_after_a_gzip_stream(natech):
    packed, evidence = gzip.compress(NODES.encode()), b"evidence: {B: yes}\n"
    (warning,) = natech.json("infer", natech.write(packed + evidence, "n.yaml.gz"))["warnings"]
    assert f"the last {len(evidence)} bytes" in warning
    joined = natech.json("infer", natech.write(packed + gzip.compress(evidence) + bytes(9), "n.yaml.gz"))
    assert joined["marginals"]["A"]["yes"] == 1 and "warnings" not in joined


def fireball_risk(natech, pressure="10 bar", column="m3", volume=100):
    natech.write(f"name,x,y,volume ({column})\nA,0,0,{volume}\n", "units.csv")
    plant = f"""
        hazard: {{type: flood, frequency: 0.01}}
        defaults: {{damage: 0.3, event_tree: e, substance: propane, type: pressurised}}
        units: units.csv
        event_trees: {{e: {{outcomes: [{{name: f, effect: {{fireball: {{pressure: {pressure}}}}}}}]}}}}
        risk: {{points: {{gate: [250, 0]}}}}
    """
    return natech.run(plant)["risk"]["configurations"]["none"]["individual"]["gate"]


def test_gauge_pressures_and_multiples(natech):
    expected = pytest.approx(fireball_risk(natech, "1001325 Pa"), rel=1e-6)
    assert fireball_risk(natech, "9 bar") != expected
    for pressure in ["9 barg", "9 bar(g)", "10.01325 bar (a)", "900 kPag", "130.53396 psig", "10.01325 bara"]:
        assert fireball_risk(natech, pressure) == expected
    for column, volume in [("kL", 100), ("kbbl", 0.62898108), ("MMbbl", 6.2898108e-4)]:
        assert fireball_risk(natech, "9 barg", column, volume) == expected


@pytest.mark.parametrize(
    ("unit", "hint"),
    [("Mbbl", "kbbl for thousands"), ("ML", "convert the number"), ("cm3", "convert the number")],
)
def test_a_hint_never_swaps_one_size_for_another(natech, unit, hint):
    natech.write(f"name,volume ({unit})\nA,100\n", "units.csv")
    message = natech.error("check", natech.write("hazard: {type: flood}\nunits: units.csv"))
    assert hint in message and "did you mean" not in message


def test_a_spread_has_no_zero_point(natech):
    risk = """
        hazard: {type: flood, frequency: 0.01}
        units: {A: {at: [0, 0], damage: 0.3, event_tree: e}}
        event_trees: {e: {outcomes: [{name: f, effect: {lethality: [[0, 1], [50, 0]]}}]}}
        risk:
          weather:
            day: {stability: D, wind_speed: 5, temperature: {distribution: {normal: {mean: 15 °C, sd: 5 °C}}}}
    """
    natech("check", natech.write(risk))  # a spread of 278 K would pass the range of temperatures


def test_a_file_pasted_with_its_markdown_fence(natech):
    message = natech.error("check", natech.write(f"```yaml\n{NODES}```\n"))
    assert ":1:1: this is the fence of a Markdown code block" in message
