"""For every method, a life depends on the load and the joint, and not on how they are written."""

import os

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

import weldfat
from tests.commands.test_properties import CODES, EVERY, result
from tests.loads import channels
from tests.support import check_working

ASME = {"method": "design-curve", "code": "asme"}
WAYS = [*EVERY, *CODES[:2], *CODES[-2:], ASME, {"method": "total-life", "survival": 0.95}]
every_way = pytest.mark.parametrize("way", WAYS, ids=lambda way: "-".join(map(str, way.values())))
few = settings(max_examples=int(os.environ.get("EXAMPLES", 2)), phases=[Phase.generate])

MISALIGNMENTS = [{}, {"axial_misalignment": 1.5}, {"angular_misalignment": 1, "span": 150}]
FILLETS = {"type": "load-carrying-cruciform", "throat": 7, "penetration": 6}
TWO_FACES = [{"type": "butt"}, {"type": "cruciform"}, {"type": "cruciform", "treatment": "hfmi"}]
STEELS = [
    {"yield_strength": 355, "condition": "as-welded"},
    {"yield_strength": 690, "condition": "stress-relieved"},
]


def joints(kinds):
    parts = map(st.sampled_from, (kinds, STEELS, MISALIGNMENTS))
    return st.tuples(*parts).map(lambda keys: {"thickness": 16} | keys[0] | keys[1] | keys[2])


any_joint = joints([*TWO_FACES, FILLETS, {"type": "tee"}, {"type": "single-butt"}])
means = st.sampled_from([-130, -20, 0, 90])


def life(keys):
    return min(max(result(keys)["cycles"], 1), 1e15)


def wave(mean, span, phase=0):
    return {"mean_stress": mean, "stress_range": span} | ({"phase": phase} if phase else {})


def is_past_the_knee(way, cycles):
    """A code reads a spectrum or a history on its curve for variable amplitudes."""
    return way["method"] == "design-curve" and cycles > 4e6


@every_way
@few
@given(joint=any_joint, mean=means, span=st.floats(110, 220), bending=st.sampled_from([0, 0.5, -2]))
def test_an_amplitude_an_event_a_spectrum_and_a_history(
    tmp_path_factory, way, joint, mean, span, bending
):
    folder = tmp_path_factory.mktemp("load")
    size = 1 / (1 + abs(bending))
    mean *= size
    span *= size
    (folder / "blocks.csv").write_text(f"range,mean,count\n{span!r},{mean!r},7\n")
    tips = np.tile([mean + span / 2, mean - span / 2], 3)
    cycle = wave(mean, span)
    scaled = {}
    if bending:
        cycle["bending"] = wave(bending * mean, abs(bending) * span, 180 * (bending < 0))
        scaled = {"load.bending.scale": bending}
    flat = {f"load.bending.{key}": value for key, value in cycle.get("bending", {}).items()}
    expected = life(way | joint | wave(mean, span) | flat)
    assert life(way | joint | {"event": [cycle | {"repeats": 5}]}) == approx(expected, rel=1e-5)
    if is_past_the_knee(way, expected):
        return
    for load in (
        {"spectrum": folder / "blocks.csv"} | scaled,
        channels(folder, tips, name="one.csv") | scaled,
        channels(folder, tips, bending * tips if bending else None),
    ):
        assert life(way | joint | load) == approx(expected, rel=1e-5), load


@every_way
@few
@given(joint=any_joint, mean=means, phase=st.sampled_from([40, 90, 250]))
def test_waves_and_their_samples(tmp_path_factory, way, joint, mean, phase):
    """A crack is counted at a few depths under channels, which errs on the short side."""
    angles = np.radians(np.arange(0, 360, 0.25))
    axial = mean + 60 * np.cos(angles)
    bending = 20 + 45 * np.cos(angles + np.radians(phase))
    bent = {f"load.bending.{key}": value for key, value in wave(20, 90, phase).items()}
    expected = life(way | joint | wave(mean, 120) | bent)
    if not is_past_the_knee(way, expected):
        sampled = life(way | joint | channels(tmp_path_factory.mktemp("load"), axial, bending))
        slack = 0.1 if way["method"] in ("crack-growth", "total-life") else 0.02
        assert expected * (1 - slack) <= sampled <= expected * 1.02


@pytest.mark.slow
@every_way
@few
@given(joint=joints([*TWO_FACES, FILLETS]), seed=st.integers(0, 99), mean=means)
def test_mirrored_bending_on_two_like_faces(tmp_path_factory, way, joint, seed, mean):
    folder = tmp_path_factory.mktemp("load")
    axial, bending = np.random.default_rng(seed).normal([[mean / 2], [60]], 35, (2, 30))
    pairs = [
        [channels(folder, axial, sign * bending, name=f"{sign}.csv") for sign in (1, -1)],
        [{"load.bending.mean_stress": m, "load.bending.stress_range": 200} for m in (110, -110)],
        [{"event": [wave(mean, 90), {"bending": wave(m, 150)}]} for m in (70, -70)],
    ]
    for load, mirrored in pairs:
        assert life(way | joint | load) == approx(life(way | joint | mirrored), rel=1e-6), load


@pytest.mark.slow
@every_way
@few
@given(joint=any_joint, seed=st.integers(0, 99))
def test_a_row_gives_what_it_gives_alone(tmp_path_factory, way, joint, seed):
    folder = tmp_path_factory.mktemp("rows")
    random = np.random.default_rng(seed)
    axial, bending = random.normal(10, 30, (2, 30))
    waves = wave(20, 100) | {"load.bending.stress_range": 90, "load.bending.mean_stress": 0}
    weibull = {"weibull.shape": 1, "weibull.cycles": 1e5, "largest_range": 200}
    events = {"event": [wave(30, 90), {"bending": wave(-40, 150), "repeats": 3}]}
    loads = [
        (channels(folder, axial, bending), "load.bending.scale", [1, -0.3, 2]),
        (waves, "load.bending.phase", [0, 70, 180]),
        (weibull, "load.mean_stress", [0, 120, -60]),
        (events, "load.scale", [1, 0.6, 1.4]),
    ]
    load, key, values = loads[seed % 4]
    rows = [
        {key: value, "thickness": thickness, "kt_bending": kt}
        for value, thickness, kt in zip(values, (16, 14, 30), (2.5, 2, 4), strict=True)
    ]
    lines = [",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)]
    (folder / "rows.csv").write_text("\n".join(lines))
    keys = way | joint | load
    fields = ["cycles", "site_stress_range"]
    if load is waves:  # the search for a margin is slow under the others
        keys |= {"required_cycles": 1e5}
        fields.append("stress_margin")
    together = weldfat.run("life", overrides=keys, table=folder / "rows.csv")
    for row, found in zip(rows, together, strict=True):
        alone = weldfat.run("life", overrides=keys | row)[0]
        assert (found["failure_site"], found["face"]) == (alone["failure_site"], alone["face"])
        for field in fields:
            assert found[field] == approx(alone[field], rel=1e-4), (row, field)


@every_way
@pytest.mark.parametrize("phase", [0, 70, 180])
def test_the_working_holds_on_either_face(way, phase):
    joint = {"type": "cruciform", "thickness": 16, "axial_misalignment": 1} | STEELS[1]
    bent = {f"load.bending.{key}": value for key, value in wave(-90, 150, phase).items()}
    (working,) = weldfat.run("life", overrides=way | joint | wave(40, 70) | bent).workings
    parent_is_needed = any("parent(" in step.formula for step in working.load_steps)
    if parent_is_needed:
        steps = [step for step in working.load_steps if "parent(" not in step.formula]
        working = working._replace(load_steps=steps)
    assert check_working(working) > 2
