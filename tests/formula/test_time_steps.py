"""Rounding must not move an event by a slice when only the unit of time changes."""

import pytest


@pytest.mark.parametrize(
    ("time", "lasts"),
    [
        ("{unit: min, step: 10, horizon: 100}", "70 min"),
        ("{unit: h, step: 10 min, horizon: 100 min}", "70 min"),
        ("{unit: h, step: 0.3, horizon: 3}", "2.1"),
        ("{unit: d, step: 0.1, horizon: 1}", "0.7"),
    ],
)
def test_seven_steps_in_any_unit(natech, time, lasts):
    model = f"""
    time: {time}
    constants: {{lasts: {lasts}}}
    nodes: {{X: {{probability: 0.5}}}}
    expected:
      product: slice * dt < lasts
      swapped: dt * slice < lasts
      steps: slice < ceil(lasts / dt)
      count: floor(t / dt) < 7
      period: mod(t, lasts) == 0
    """
    means = natech.run(model)["expected"]
    assert means.pop("period") == pytest.approx([1] + [0] * 6 + [1] + [0] * 3)
    assert len(means) == 4
    for name, by_slice in means.items():
        assert by_slice == pytest.approx([1] * 7 + [0] * 4), name
