"""A plot's required life holds the design factor."""

import pytest

import weldfat
from tests.support import CASES

Figure = pytest.importorskip("matplotlib.figure").Figure
LABEL = "required life times the design factor of 3"
JOINT = {"method": "design-curve", "code": "dnv", "detail": "D", "stress_ratio": 0.1}


@pytest.mark.parametrize(
    "requirement", [{"required_cycles": 3e6}, {"required_life": "3e6 s", "frequency": 1}]
)
def test_a_missed_joint_lies_short_of_the_line(requirement):
    from weldfat.output.plots.lives import lives

    overrides = JOINT | requirement | {"stress_range": [40, 60], "design_factor": 3}
    figure = Figure()
    lives(figure, weldfat.run("life", overrides=overrides))
    (axes,) = figure.axes
    (line,) = [line for line in axes.lines if line.get_label() == LABEL]
    assert line.get_xdata()[0] == pytest.approx(9e6)
    (rings,) = axes.collections
    ((cycles, stress_range),) = rings.get_offsets().tolist()
    assert stress_range == pytest.approx(60)
    assert cycles < 9e6


def test_a_seams_line_holds_the_factor():
    from weldfat.output.plots.seams import along

    overrides = {"required_cycles": 3e6, "design_factor": 3}
    figure = Figure()
    along(figure, weldfat.run("life", CASES / "fe-model.toml", overrides=overrides))
    (line,) = [line for line in figure.axes[1].lines if line.get_label() == LABEL]
    assert line.get_ydata()[0] == pytest.approx(9e6)
