"""Random files in the network language, against their plain tables. NATECH_SEEDS=500 tries more of them."""

import itertools
import json
import os
import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest
from language.expander import Expansion
from language.factors import TooLarge
from language.random_files import random_files
from support import assert_contains

SEEDS = range(int(os.environ.get("NATECH_SEEDS", 60)))
CONFIGURATIONS = ("plain", "changed")


@dataclass
class Case:
    files: dict
    expansions: dict
    answers: dict

    def write(self, natech):
        for name, text in self.files.items():
            natech.write(text, name)
        return "model.yaml"


@cache
def case(seed):
    """The first file of this seed that the oracle can solve."""
    for attempt in itertools.count():
        files = random_files(f"{seed}.{attempt}")
        try:
            expansions = {name: Expansion(files, name) for name in CONFIGURATIONS}
            answers = {name: expansion.solve() for name, expansion in expansions.items()}
        except TooLarge:
            continue
        if all(answers.values()):
            return Case(files, expansions, answers)


def configurations(result):
    return result.get("resilience", result)["configurations"]


def unrolled(case, variable):
    """The marginals of `changed` as a static network has them. `variable` names a node in a slice."""
    model, result = case.expansions["changed"].model, {}
    for name, by_state in case.answers["changed"]["marginals"].items():
        for k in range(model.slices):
            own = {state: np.atleast_1d(p)[k] for state, p in by_state.items()}
            result[variable(model.nodes[name], k)] = own
    return result


@pytest.mark.parametrize("seed", SEEDS)
def test_a_file_gives_what_numpy_finds_from_its_plain_tables(natech, seed):
    result = natech.json("run", case(seed).write(natech), "--method", "exact")
    assert_contains(configurations(result), case(seed).answers, rel=1e-12, tolerance=1e-12)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_the_plain_tables_give_the_same_as_a_file_of_their_own(natech, seed):
    plain = natech.write(json.dumps(case(seed).expansions["changed"].plain_file()))
    expected = {
        "marginals": unrolled(case(seed), lambda node, k: node.variable(k)),
        "log_evidence": case(seed).answers["changed"]["log_evidence"],
    }
    assert_contains(natech.json("infer", plain, "--method", "exact"), expected, tolerance=1e-12)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_a_file_written_out_again_keeps_its_results(natech, seed):
    natech("convert", case(seed).write(natech), "copy.yaml")
    result = natech.json("run", "copy.yaml", "--method", "exact")
    assert_contains(configurations(result), case(seed).answers, rel=1e-12, tolerance=1e-12)


@pytest.mark.parametrize("seed", SEEDS[1::2])
def test_an_unrolled_file_keeps_its_results(natech, seed):
    slices, answer = case(seed).expansions["changed"].model.slices, case(seed).answers["changed"]
    if slices == 1:
        return
    natech("convert", case(seed).write(natech), "flat.yaml", "--slices", slices)
    expected = {key: answer[key] for key in ("log_evidence", "expected", "performance") if key in answer}
    expected["marginals"] = unrolled(
        case(seed), lambda node, k: node.name if "static" in node.rule else f"{node.name}({k})"
    )
    result = natech.json("run", "flat.yaml", "--method", "exact")
    assert_contains(configurations(result)["changed"], expected, rel=1e-12, tolerance=1e-12)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_samples_agree_within_their_errors(natech, seed):
    options = ["--configuration", "changed", "--method", "sample", "--samples", 20_000]
    sampled, exact = natech.json("infer", case(seed).write(natech), *options), case(seed).answers["changed"]
    figures = [
        (sampled["marginals"][node][state], p, sampled["standard_error"][node][state])
        for node, by_state in exact["marginals"].items()
        for state, p in by_state.items()
    ] + [
        (sampled["expected"][name], mean, sampled["expected_standard_error"][name])
        for name, mean in exact["expected"].items()
    ]
    for figure in figures:
        found, right, error = np.array(figure, float)
        assert np.array_equal(np.isnan(found), np.isnan(right))
        assert not np.any(np.abs(found - right) > 6 * error + 1e-4), figure


FUNCTIONS = "if probit normal_cdf expm1 floor ceil mod sin cos ln log10 exp sqrt abs min max"
FEATURES = {
    **{name: rf"\b{name}\(" for name in FUNCTIONS.split()},
    **{f"{name} over": rf"\b{name}\(.* over " for name in ("sum", "product", "any", "all")},
    **{
        key: rf"\b{key}:"
        for key in "time slices values true_state static given when value rates noisy_or noisy_max leak gate loss losses".split()  # noqa: SIM905
    },
    "t": r"\(t / span",
    "dt": r"\bdt\b",
    "slice": r"\bslice\b",
    "a rate that changes with time": r"pace \* abs\(.*t / span",
    "a rate with a unit": r"0.004 /h",
    "a step with a unit": r"step: \d+ \w",
    "a lag of two": r"\(t-2\)",
    "a lag from a range": r"\(t-k\)",
    "a shifted formula": r"\bf\d\(t-1\)",
    "a formula that reads a range's variable": r"(?<!sum\()\bterm\b.* over n",
    "a range of states": r"states: 1\.\.count",
    "a quoted state": r"[=!]= '+(very low|wide open)'",
    "a quoted node with a lag": r"Main valve'+\(t-",
    "when and given in one row": r"- when: .*\n +given:",
    "rest": r": rest\n",
    "an initial state": r"initial: \S",
    "an initial rule": r"initial:\n",
    "a link within a group": r"over heat",
    "a link between groups": r"over (feeds|drains)",
    "a sum over a group": r"over (tank|pump)",
    "self": r"\bself\.",
    "a named member": r"[ (][TP]\d\.\w",
    "members from a table": r"members: \w+\.csv",
    "links from a table": r"(heat|feeds|drains)\.csv",
    **{
        f"{key} {what}": rf"{key}:\n +{pattern}"
        for key in ("do", "evidence")
        for what, pattern in {
            "on a group": r"(tank|pump)\.",
            "in one slice": r".*\(\d\):",
            "in some slices": r".*\(\d\.\.\d\):",
            "from a slice on": r".*\(\d\.\.\):",
            "at a time": r".*\(\d+ \w+\):",
            "as a list": r".*:\n +- 0",
        }.items()
    },
}


def test_the_files_use_every_feature_several_times():
    texts = [case(seed).files["model.yaml"] for seed in SEEDS]
    counts = {
        name: sum(bool(re.search(pattern, text)) for text in texts) for name, pattern in FEATURES.items()
    }
    assert {name: count for name, count in counts.items() if count < 2} == {}
