"""What worked with an earlier release works now.

The frozen results are weldfat's own. They show that nothing changed, not that it is right.
"""

import tomllib

import pytest

from tests.compatibility.freeze import FOLDER, FREE_TEXT, NAMES, frozen_results, names, records

FROZEN = frozen_results()


def tolerance(run):
    """Another scipy can triangulate in another way, which moves a result within the mesh error."""
    file = FOLDER / run.split()[1]
    if file.suffix != ".toml":
        return 5e-3 if run.startswith("life") else 1e-6
    case = tomllib.loads(file.read_text("utf-8"))
    if "profile" in case.get("joint", ()):
        return 3e-2
    typed = any(key.startswith(("kt", "kf")) for key in case.get("joint", ["kf"]))
    is_code = case.get("analysis", {}).get("method") == "design-curve" and "model" not in case
    return 1e-6 if (typed and "welding" not in case) or (is_code and len(run.split()) < 3) else 5e-3


def test_no_name_is_lost():
    assert set(NAMES.read_text("utf-8").splitlines()) - set(names()) == set()


def test_every_case_has_frozen_results():
    assert {case.name for case in FOLDER.glob("*.toml")} <= {run.split()[1] for run in FROZEN}


def marked(run):
    """Those that simulate a weld or solve a tube take seconds."""
    is_slow = any(name in run for name in ("welded-", "jouzdani-heidari", "tube-bead"))
    return pytest.param(run, marks=pytest.mark.slow if is_slow else ())


@pytest.mark.parametrize("run", [marked(run) for run in FROZEN])
def test_the_results_stand(run):
    for now, frozen in zip(records(run), FROZEN[run], strict=True):
        assert set(frozen) <= set(now)
        for field in frozen.keys() - {*FREE_TEXT, "mesh_error_percent", "energy_balance_error"}:
            value = frozen[field]
            if isinstance(value, float):
                value = pytest.approx(value, rel=tolerance(run), abs=1e-9)
            assert now[field] == value, field
