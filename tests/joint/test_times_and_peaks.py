"""The times of events, and the peak that a random load reaches within the life."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.support import CASES, record, warned
from weldfat import InputError

CODE = {"method": "design-curve", "code": "iiw", "detail": 80, "yield_strength": 355}
CYCLE = {"stress_range": 80, "stress_ratio": 0.1}  # 2e6 cycles
REST = {"max_stress": 50, "min_stress": 50}
PSD = {"psd": str(CASES / "psd.csv")}
GAUGE = {"history": str(CASES / "gauge.csv"), "column": "strain", "scale": 0.2}  # 30 s
HOURS = 3600


def duty(*events, **keys):
    return record("life", CODE | keys, event=list(events))


@pytest.mark.parametrize(
    ("events", "keys", "cycles", "seconds"),
    [
        ([CYCLE | {"frequency": 2, "duration": "8 h"}], {}, 57600, 8 * HOURS),
        ([CYCLE | {"frequency": 2, "duration": "8 h", "repeats": 3}], {}, 172800, 24 * HOURS),
        ([CYCLE | {"frequency": 2}], {"duration": "8 h"}, 57600, 8 * HOURS),
        ([CYCLE | {"duration": "8 h"}], {"frequency": 2}, 57600, 8 * HOURS),
        ([CYCLE | {"frequency": 2, "repeats": 100}], {}, 100, 50),
        ([CYCLE | {"duration": 5, "repeats": 100}], {}, 100, 500),
        ([CYCLE | {"repeats": 100}], {"duration": 700}, 100, 700),
        ([CYCLE | {"frequency": 4, "repeats": 40}, CYCLE], {"frequency": 0.1}, 41, 20),
        ([CYCLE | {"frequency": 2, "duration": 10}, CYCLE], {"duration": 60}, 21, 60),
    ],
)
def test_each_combination_of_times(events, keys, cycles, seconds):
    found = duty(*events, **keys)
    assert found["cycles_per_pass"] == approx(cycles)
    assert found["time_to_failure"] == approx(2e6 / cycles * seconds)
    assert found["life_years"] * 365.25 * 24 * HOURS == approx(found["time_to_failure"])


def test_a_rest_fills_the_pass():
    running = CYCLE | {"frequency": 2, "duration": "8 h"}
    found = duty(running, REST | {"duration": "16 h"}, duration="24 h")
    assert found["time_to_failure"] == approx(2e6 / 57600 * 24 * HOURS)


@pytest.mark.parametrize(
    ("events", "keys", "words"),
    [
        ([CYCLE | {"frequency": 2, "duration": "8 h"}], {"duration": "24 h"}, "take only"),
        ([CYCLE | {"frequency": 2, "duration": "8 h"}, CYCLE], {"duration": "1 h"}, "events take"),
        ([GAUGE | {"duration": "8 h"}], {}, "by the times in its file"),
        ([GAUGE | {"frequency": 0.01}], {}, "at its frequency"),
        ([PSD | {"frequency": 2}], {}, "by its PSD"),
        ([PSD, CYCLE], {"duration": "8 h"}, "needs the time"),
        ([PSD | {"repeats": 5}, CYCLE], {"duration": "8 h"}, "needs the time"),
        ([CYCLE | {"repeats": 100}], {"duration": 700, "frequency": 2}, "keep one"),
    ],
)
def test_times_that_disagree_or_leave_a_gap(events, keys, words):
    with pytest.raises(InputError, match=words):
        duty(*events, **keys)


@pytest.mark.parametrize(
    ("event", "keys"),
    [
        (PSD, {"duration": "8 h"}),
        (PSD | {"repeats": 4}, {"duration": "8 h"}),
        (PSD | {"duration": "8 h"}, {}),
        (PSD | {"duration": "2 h", "repeats": 4}, {"duration": "8 h"}),
    ],
)
def test_a_lone_psd_event_is_the_psd(event, keys):
    plain = record("life", CODE | PSD, duration="8 h")
    found = duty(event, **keys)
    for field in ("time_to_failure", "damage", "static_utilisation"):
        assert found[field] == approx(plain[field])


def weibull(cycles, scale=20.0):
    """One distribution, stated for a pass of any length."""
    largest = scale * math.log(cycles)
    return {"weibull.shape": 1, "weibull.cycles": cycles, "largest_range": largest}


@pytest.mark.parametrize(
    "way",
    [
        {"tensile_strength": 500},
        {"treatment": "hfmi", "thickness": 12},
        {"method": "total-life", "type": "tee", "thickness": 12, "treatment": "hfmi"},
        {"method": "crack-growth", "thickness": 16, "initial_depth": 2, "fracture_toughness": 2500},
    ],
    ids=str,
)
def test_the_peak_is_that_within_the_life_whatever_the_pass(way):
    short, long = (record("life", CODE | way | weibull(n), mean_stress=20) for n in (1e3, 1e12))
    assert short["cycles"] == approx(long["cycles"], rel=1e-4)
    for found in (short, long):
        expected = 20 * math.log(found["cycles"])
        if "initial_depth" not in way:
            assert found["site_stress_range"] == approx(expected, rel=1e-4)
        peak = 20 + expected / 2
        assert found["static_utilisation"] * way.get("tensile_strength", 491.75) == approx(
            peak, rel=1e-4
        )


def test_a_credit_ends_where_the_peak_passes_its_limit():
    keys = CODE | {"treatment": "hfmi", "thickness": 12}
    # HFMI holds up to a reversed range of 0.9 Sy, which the first load passes within either life.
    passed = record("life", keys | weibull(1e4, 22.0))
    assert passed["cycles"] == approx(record("life", CODE | weibull(1e4, 22.0))["cycles"])
    between = record("life", keys | weibull(1e4, 18.0))
    assert between["cycles"] == approx(math.exp(0.9 * 355 / 18), rel=1e-3)
    assert warned(between, "ends a credit")


def test_a_section_breaks_when_its_peak_first_comes():
    keys = CODE | weibull(1e4, 10.0) | {"tensile_strength": 400, "mean_stress": 320}
    found = record("life", keys, required_cycles=1e6)
    assert found["cycles"] == approx(math.exp(2 * 80 / 10), rel=1e-3)
    assert found["passes"]
    assert not record("life", keys, required_cycles=1e7)["passes"]


def test_fracture_is_not_tested_at_ranges_that_never_come(tmp_path):
    keys = {"method": "crack-growth", "thickness": 16, "yield_strength": 355, "initial_depth": 2}
    keys |= {"fracture_toughness": 3000, "condition": "as-welded"}
    found = record("life", keys | weibull(1e8, 15.0), mean_stress=50)
    edges = np.linspace(0, 15 * math.log(found["cycles"]), 1000)
    counts = -np.diff(1e8 * np.exp(-edges / 15))
    rows = (f"{(edges[n] + edges[n + 1]) / 2},50,{count}\n" for n, count in enumerate(counts))
    (tmp_path / "fine.csv").write_text("range,mean,count\n" + "".join(rows))
    fine = record("life", keys, spectrum=tmp_path / "fine.csv")
    assert found["cycles"] == approx(fine["cycles"], rel=5e-3)
    assert found["critical_depth"] == approx(fine["critical_depth"], rel=5e-3)


def test_a_rest_counts_no_cycles():
    running = {"max_stress": 80, "min_stress": 0, "duration": 100}
    found = duty(running, {"max_stress": 0, "min_stress": 0, "duration": 900}, frequency=2)
    assert found["cycles"] == approx(2e6)
    assert found["time_to_failure"] == approx(2e6 / 200 * 1000)


def test_the_chances_of_a_peak_add_up_over_events():
    keys = {"tensile_strength": 400}
    storm = {"weibull": {"shape": 1, "cycles": 1e4, "largest_range": 10 * math.log(1e4)}}
    storm["mean_stress"] = 320
    calm = storm | {"mean_stress": 200}
    expected = math.exp(2 * 80 / 10)  # of the storms' own cycles
    assert duty(*[storm] * 10, **keys)["cycles"] == approx(expected, rel=2e-3)
    assert duty(storm, calm, **keys)["cycles"] == approx(2 * expected, rel=2e-3)
