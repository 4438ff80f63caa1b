"""The JSON Schema of plants and networks, held against the reader in both directions."""

import copy
import json
import re
import subprocess
from dataclasses import dataclass

import pytest
from jsonschema import Draft7Validator
from ruamel.yaml import YAML
from support import EXAMPLES, PROGRAM, ROOT, STUDIES

SOURCES = ROOT / "io" / "src"
REFERENCE = ROOT / "docs" / "keys.md"
WHOLE_FILES = sorted([*EXAMPLES.glob("*.yaml"), *STUDIES.glob("*.yaml")])


# Between them, these files have every map with fixed keys and every choice.
LINKED = {
    "tree.yaml": "nodes: {Pump: {probability: 0.1}, Top: {parents: [Pump], gate: or}}",
    "curve.csv": "pga,rate\n0.1,0.01\n1,0.0001\n",
    "quakes.csv": "distance,magnitude,rate\n10,6,0.01\n",
}
CORPUS = [
    """
    format: 1
    hazard: {type: flood, depth: 2 m, frequency: {distribution: {uniform: [0.01, 0.02]}}}
    uncertainty: {samples: 20}
    defaults: {type: Pressurized, volume: 100, value: 1, diameter: 5, substance: propane}
    units:
      A: {at: [0, 0], fragility: {of: depth, damage_from: 2, states: {1: {weibull: {scale: 1, shape: 2}},
                                                                      2: {table: [[0, 0], [9, 50%]]}}}}
      B: {at: [50, 0], fragility: {network: tree.yaml, target: Top}, mechanical: {leak: {rate: 1e-3, size: 1}}}
      C:
        at: [100, 0]
        fragility:
          damage_from: damaged
          mechanisms:
            a: {of: depth, probit: {k1: 4, k2: 1}}
            b: {catalogue: unanchored-tank-earthquake, of: depth}
      D: {at: [150, 0], fragility: {catalogue: unanchored-tank-earthquake, of: depth}}
      E: {at: [200, 0], fill: 50%, fragility: {of: depth, by_fill: {0.5: {lognormal: {mu: 1, beta: 1}}}}}
    radiation: computed
    wind: {speed: 3, from: sw, temperature: 20 °C}
    flame: mudan
    barriers:
      a: {kind: ACTIVE, pfd: {fault_tree: tree.yaml, top: Top}, degradation: {flood: {failed: [Pump]}}}
      b: {catalogue: fire-wall, degradation: {flood: lost}, shared: Yes}
      c: water-deluge
    configurations: {none: , some: {barriers: {a: All, b: [A]}}}
    resilience: {horizon: 1 h, step: 10, model: continuous, response: none,
                 recovery: {crews: 1, repair: 3 d, rebuild: 1 year}}
    """,
    """
    hazard: {type: flood, frequency: 0.01}
    units: {A: {at: [0, 0], volume: 1, damage: 0.1, substance: gas, event_tree: own}, B: }
    substances: {gas: {catalogue: propane, toxic: {a: -5, b: 1, n: 1, unit: ppm}}, oil: diesel}
    event_trees:
      borrowed: {catalogue: toxic-gas}
      own:
        nodes: {N: {states: [1, 2, 3, 4, 5, 6], probabilities: {1: 1}}}
        outcomes:
          - {name: a, given: {N: 1}, effect: {pool_fire: {area: 10 * volume, flame: Mudan}}}
          - {name: b, given: {N: 2}, effect: {jet_fire: {rate: 1 kg/s}}}
          - {name: c, given: {N: 3}, effect: {fireball: {mass: 100}}}
          - {name: d, given: {N: 4}, effect: {flash_fire: {rate: 1}}}
          - {name: e, given: {N: [5]}, effect: {explosion: {cloud_mass: 10, harm: lung}}}
          - {name: f, effect: {toxic: {rate: 0.01}}}
    risk:
      grid: {x: [-50, 50], y: [-50, 50], cell: 50}
      population: {places: [{at: [9, 9], people: 4}], density: 5 per ha, periods: [{share: 1, presence: 1}]}
      criterion: {frequency: 1e-3, slope: 2}
      weather: {usual: {stability: d, wind_speed: 5, terrain: urban}}
    """,
    """
    hazard: {type: earthquake, of: pga, curve: {file: curve.csv}, integration: levels, dependence: shared}
    units: {A: {fragility: sphere-earthquake}}
    """,
    """
    hazard: {type: earthquake, of: pga, sources: {table: quakes.csv, ln: -M / R, scatter: 0.3}}
    units: {A: {fragility: sphere-earthquake}}
    """,
    """
    nodes:
      a: {distribution: {normal: {mean: 0, sd: 1}}, bins: {quantiles: 2}}
      b: {distribution: {lognormal: {median: 1, p5: 0.5, p95: 2}}}
      c: {distribution: {weibull: {scale: 1, shape: 2}}}
      d: {distribution: {gumbel: {location: 0, scale: 1}}}
      Fails: {parents: [a], when: a > b + c + d}
    learn: {samples: 1e3, prior: uniform}
    validate: {samples: 100}
    """,
    """
    slices: 2
    nodes:
      A: {parents: [A(t-1)], initial: {probability: 10%}, table: [{given: yes, p: 1}, {p: [0.5, 0.5]}]}
      B: {parents: [A], gate: {atleast: 1}}
      C: {parents: [A], gate: OR}
      D: {states: [false, true], noisy_or: {A: 0.5}}
      E: {parents: [A, E(t-1)], gate: and, initial: {gate: or}}
    evidence: {B(0): [0.2, 3]}
    configurations: {forced: {do: {D: true}, set: [nodes.C.gate=and]}}
    resilience: {step: 1 h, total_value: 1, losses: {A: {yes: 1}}}
    """,
    """
    time: {unit: h, step: 30 min, horizon: 2}
    constants: {rate: 0.1 /d, share: {distribution: {uniform: [0, 1]}}, most: 2}
    uncertainty: {samples: 20}
    nodes:
      Pump: {states: [ok, failed], rates: {ok: {failed: rate}}}
      Harm: {states: [none, some], values: [0, 5], noisy_max: {Pump: {failed: {some: share}}}, leak: [1, 0]}
    groups:
      tank:
        members: {A: {x: 0}, B: }
        defaults: {x: 50}
        links: {heat: {A: {B: 20}}, near: {B: [A]}}
        nodes:
          Age: {states: 0..most, initial: 0, value: "min(most, Age(t-1) + Fire)"}
          Fire:
            initial: [0.9, 0.1]
            table: [{when: any(Fire(t-1) over heat), p: share}, {p: {yes: 1%, no: rest}}]
        outcomes: [{name: fire, when: Fire, at: [x, 0], effect: {lethality: [[0, 1], [9, 0]]}}]
    expected: {fires: sum(Fire over tank)}
    configurations: {a: {do: {Pump(1..2): [0.4, 0.6]}}}
    resilience: {loss: Harm, total_value: 5 * most}
    risk: {frequency: 0.01}
    """,
]
BAD = [
    "units: {}",
    "units: [A]",
    "units: {A: {damage: 2}}",
    "units: {A: {damage: high}}",
    "units: {A: {damage: }}",
    "units: {A: {damge: 0.1}}",
    "units: {A: {volume: 0}}",
    "units: {A: {at: [1, 2, 3]}}",
    "units: {A: {type: spherical}}",
    "units: {A: {repair: 30}}",
    "units: {A: {repair: '3e1'}}",
    "units:",
    "{units: {A: {damage: 0.1, damage_rate: 0.01}}, hazard: {type: flood, frequency: 1}}",
    "{units: {A: {fragility: {of: pga, lognormal: {beta: 1}}}}, hazard: {type: quake, pga: 1}}",
    "{units: {A: {fragility: {of: pga}}}, hazard: {type: quake, pga: 1}}",
    "{units: {A: }, flame: mudan, emissive_power: 40}",
    "{units: {A: }, uncertainty: {samples: 20.5}}",
    "units: {A: {damage: {distribution: {beta: [1, 2]}}}}",
    "units: {A: {damage: {distribution: {uniform: [0, 1]}, mean: 1}}}",
    "{units: {A: }, hazard: {depth: 1}}",
    "{units: {A: }, format: 2}",
    "{units: {A: }, barriers: {b: {pfd: 0.1}}}",
    "{units: {A: }, barriers: {b: {kind: active, shared: maybe}}}",
    "{units: {A: {value: 1}}, resilience: {step: 10}}",
    "{units: {A: {event_tree: t}}, event_trees: {t: {outcomes: [{name: a, effect: {toxic: , fireball: }}]}}}",
    "nodes: {}",
    "nodes: {A: {probability: 2}}",
    "nodes: {A: {probability: 1, probabilities: [0, 1]}}",
    "nodes: {A: {distribution: {lognormal: {median: 1, beta: 1, p95: 2}}}}",
    "{nodes: {A: {probability: 1}}, configurations: {c: {set: [slices]}}}",
    "nodes: {A: {probabilities: [-0.5, 1.5]}}",
    "nodes: {A: {states: low, probability: 1}}",
    "nodes: {A: {table: [{given: []}]}}",
    "nodes: {A: {probability: 1}, B: {parents: [A], gate: nand}}",
    "{nodes: {A: {probability: 1}}, slices: 1.5}",
    "{nodes: {A: {probability: 1}}, hazard: {type: flood}}",
]


def load(text):
    """As an editor sees it: YAML 1.2, with keys as text."""
    return json.loads(json.dumps(YAML(typ="safe", pure=True).load(text), default=str))


@pytest.fixture(scope="module")
def schema():
    return json.loads(subprocess.run([PROGRAM, "schema"], capture_output=True, check=True).stdout)


def target(schema, part):
    return schema["definitions"][part["$ref"].removeprefix("#/definitions/")]


def parts(part):
    """The schema and all those written inside it."""
    yield part
    inner = [*part.get("definitions", {}).values(), *part.get("properties", {}).values()]
    for key in ("items", "additionalProperties", "anyOf", "allOf"):
        inner += part[key] if isinstance(part.get(key), list) else [part.get(key)]
    for one in inner:
        if isinstance(one, dict):
            yield from parts(one)


def is_closed(part):
    return part.get("additionalProperties") is False


def choices(part):
    return [word for branch in part.get("anyOf", []) for word in branch.get("enum", [])]


@dataclass
class Place:
    """A value in a valid file."""

    model: dict
    path: tuple
    value: object

    def replaced(self, value):
        holder = [copy.deepcopy(self.model)]
        *steps, last = (0, *self.path)
        inner = holder
        for step in steps:
            inner = inner[step]
        inner[last] = value
        return holder[0]


@pytest.fixture(scope="module")
def places(schema):
    """For the id of each part of the schema, the places in the corpus that it describes."""
    validator = Draft7Validator(schema)
    found = {}

    def walk(part, model, path, value):
        found.setdefault(id(part), []).append(Place(model, path, value))
        if "$ref" in part:
            return walk(target(schema, part), model, path, value)
        fitting = [one for one in part.get("anyOf", []) if validator.evolve(schema=one).is_valid(value)]
        for one in part.get("allOf", []) + fitting[:1]:
            walk(one, model, path, value)
        if isinstance(value, dict):
            for key, item in value.items():
                if inner := part.get("properties", {}).get(key, part.get("additionalProperties")):
                    walk(inner, model, (*path, key), item)
        if isinstance(value, list) and (items := part.get("items")):
            for index, item in enumerate(value):
                walk(items[index] if isinstance(items, list) else items, model, (*path, index), item)

    for model in map(load, CORPUS):
        walk(schema["definitions"]["network" if "nodes" in model else "plant"], model, (), model)
    return found


@pytest.fixture
def complaints(natech):
    """The reader's messages on a model that it refuses; empty if it accepts it."""
    for name, text in LINKED.items():
        natech.write(text, name)

    def check(model):
        path = natech.write(model if isinstance(model, str) else json.dumps(model, ensure_ascii=False))
        done = subprocess.run([PROGRAM, "check", path], capture_output=True, text=True, timeout=60)
        assert done.returncode in (0, 2), done.stderr
        return done.stderr if done.returncode else ""

    return check


def offered(message, opening):
    """The words of `use a, b or c` after `opening`."""
    found = re.search(re.escape(opening) + "; use (.*)", message)
    assert found, message
    return set(re.split(", | or (?!.* or )", found[1]))


def test_the_schema_is_draft_07_and_every_definition_is_used(schema):
    Draft7Validator.check_schema(schema)
    assert set(re.findall(r'"#/definitions/(\w+)"', json.dumps(schema))) == set(schema["definitions"])
    for part in parts(schema):
        # A comma in an unquoted description would start a key.
        assert part.keys() <= {*Draft7Validator.META_SCHEMA["properties"]}
        assert "$ref" not in part or part.keys() <= {"$ref", "description"}, "validators ignore the rest"


def test_every_key_has_a_description(schema):
    for part in parts(schema):
        assert is_closed(part) == ("properties" in part)
        for key, inner in part.get("properties", {}).items():
            assert inner.get("description") or target(schema, inner).get("description"), key


@pytest.mark.parametrize("path", WHOLE_FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_examples_and_studies_are_valid(schema, path):
    Draft7Validator(schema).validate(load(path))


@pytest.mark.parametrize("text", CORPUS, ids=range(len(CORPUS)))
def test_both_accept_the_corpus(schema, complaints, text):
    assert complaints(text) == ""
    Draft7Validator(schema).validate(load(text))


@pytest.mark.parametrize("text", BAD)
def test_both_reject_bad_files(schema, complaints, text):
    assert complaints(text)
    assert not Draft7Validator(schema).is_valid(load(text))


def test_each_map_has_the_readers_keys(schema, places, complaints):
    for part in filter(is_closed, parts(schema)):
        keys = set(part["properties"])
        maps = [place for place in places.get(id(part), []) if isinstance(place.value, dict)]
        assert maps, f"extend the corpus to a map with the keys {keys}"
        if part is schema["definitions"]["uncertain"]:  # with another key, it is no longer read as one
            assert keys == {"distribution"}
            continue
        message = complaints(maps[0].replaced(maps[0].value | {"zzzzzz": 1}))
        assert offered(message, "unknown key 'zzzzzz'") == keys, maps[0].path


def test_choices_are_the_readers(schema, places, complaints):
    validator = Draft7Validator(schema)
    for part in filter(choices, parts(schema)):
        words = choices(part)
        used = [place for place in places.get(id(part), []) if isinstance(place.value, str)]
        assert used, f"extend the corpus to one of {words}"
        place = used[0]
        refusal = complaints(place.replaced("zzzzzz"))
        assert refusal, place.path
        if len(words) == 1:
            assert complaints(place.replaced(words[0].upper())) == ""
            spellings = set(words)
        else:
            # Another choice may not suit the rest of the file, so the reader's own list decides.
            spellings = offered(refusal, "'zzzzzz' is not a choice here") - {"{atleast: N}"}
            assert set(words) <= spellings
        for word in spellings:
            for spelling in (word, word.upper(), word.lower()):
                assert validator.evolve(schema=part).is_valid(spelling), spelling


def test_the_catalogues_names_are_offered_and_its_entries_are_valid(schema):
    kinds = {
        "fragilities": ["single_fragility", "joint_fragility"],
        "barriers": ["barrier"],
        "substances": ["substance"],
        "event_trees": ["event_tree"],
    }
    for section, entries in load(SOURCES / "plant" / "catalogue.yaml").items():
        forms = [schema["definitions"][kind] for kind in kinds[section]]
        assert forms[0]["properties"]["catalogue"]["examples"] == list(entries)
        validator = Draft7Validator(schema).evolve(schema={"anyOf": forms})
        for entry in entries.values():
            validator.validate({key: entry[key] for key in entry.keys() - {"summary", "source"}})


@pytest.mark.parametrize("kind", ["plant", "network"])
def test_the_schema_of_one_kind_takes_only_that_kind(kind):
    own = json.loads(subprocess.run([PROGRAM, "schema", kind], capture_output=True, check=True).stdout)
    for model in map(load, CORPUS):
        assert Draft7Validator(own).is_valid(model) == (("nodes" in model) == (kind == "network"))


def test_the_committed_reference_is_current():
    written = subprocess.run([PROGRAM, "schema", "--reference"], capture_output=True, check=True).stdout
    assert written.decode() == REFERENCE.read_text(), "run: natech schema --reference > docs/keys.md"


def reference_rows():
    """By the anchor of each section: for each key, its type, unit, range, default and meaning."""
    sections = re.findall(r"^##+ (.*)\n((?:(?!#).*\n)*)", REFERENCE.read_text(), re.MULTILINE)
    return {
        heading.lower().replace(" ", "-"): {
            key: [cell.strip() for cell in cells.split("|")]
            for key, cells in re.findall(r"^\| `(\w+)` \|(.*)\|$", body, re.MULTILINE)
        }
        for heading, body in sections
    }


def test_the_reference_has_the_schemas_keys_and_every_link_to_it_arrives(schema):
    rows = reference_rows()
    closed = {name.replace("_", "-"): part for name, part in schema["definitions"].items() if is_closed(part)}
    assert {name: list(keys) for name, keys in rows.items()} == {
        name: list(part["properties"]) for name, part in closed.items()
    }
    assert set(re.findall(r"\]\(#(.*?)\)", REFERENCE.read_text())) == set(rows)
    for page in REFERENCE.parent.glob("*.md"):
        assert set(re.findall(r"keys\.md#(.*?)\)", page.read_text())) <= set(rows), page.name


def test_each_default_in_the_reference_is_a_value_that_its_key_takes(schema):
    validator = Draft7Validator(schema)
    checked = 0
    for section, keys in reference_rows().items():
        properties = schema["definitions"][section.replace("-", "_")]["properties"]
        for key, (_, _, _, default, _) in keys.items():
            if literal := re.fullmatch("`([^`]*)`", default):
                validator.evolve(schema=properties[key]).validate(load(literal[1]))
                checked += 1
    assert checked > 40
