"""The two studies whose exact solutions take minutes. NATECH_SLOW=1 also solves them in full."""

import json
import os
import subprocess

import numpy as np
import pytest
from support import PROGRAM, STUDIES, assert_contains

pytestmark = pytest.mark.parametrize("name", ["zeng-as-network", "burn-out-and-crew"])


def expected(name):
    return json.loads((STUDIES / "expected" / f"{name}.json").read_text())["resilience"]


def first(slices, series):
    return series[:slices] if isinstance(series, list) else {k: first(slices, v) for k, v in series.items()}


def test_the_first_fifty_minutes_are_exact(natech, name):
    """Without evidence, no slice depends on the later ones."""
    found = natech.json("run", STUDIES / f"{name}.yaml", "--set", "time.horizon=50", "--method", "exact")
    start = {
        configuration: {
            key: first(6, own[key]) for key in ("marginals", "expected", "performance") if key in own
        }
        for configuration, own in expected(name)["configurations"].items()
    }
    assert_contains(found["resilience"]["configurations"], start, rel=1e-9, tolerance=1e-12)


def test_the_whole_curves_lie_within_their_sampling_errors(natech, name):
    found = natech.json("run", STUDIES / f"{name}.yaml", "--method", "sample", "--samples", 30_000)
    for configuration, right in expected(name)["configurations"].items():
        own = found["resilience"]["configurations"][configuration]
        assert max(own["standard_error"]) < 0.004
        miss = np.abs(np.subtract(own["performance"], right["performance"]))
        assert np.all(miss <= 4 * np.array(own["standard_error"]))
        assert own["area"] == pytest.approx(right["area"], abs=4 * own["area_standard_error"])
        assert_contains(own["marginals"], right["marginals"], tolerance=0.015)


@pytest.mark.skipif(
    "NATECH_SLOW" not in os.environ, reason="it takes minutes and over 3 GiB; set NATECH_SLOW=1"
)
def test_the_whole_study_is_exact(name):
    command = [PROGRAM, "run", STUDIES / f"{name}.yaml", "--method", "exact", "--json"]
    found = json.loads(subprocess.check_output(command))
    assert_contains(found["resilience"], expected(name), rel=1e-9, tolerance=1e-12)
