"""Result files: of each solver, damaged, and of kinds that are refused."""

import os
import sys
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests import models
from tests.model.test_hot_spot import CELLS, NODES, SEAMS, STRESS, hot_spots, outside, parts
from tests.support import SHARED_DATA
from weldfat import InputError
from weldfat.readers.models.foreign import _of_solver
from weldfat.readers.models.model import read_solution

SMALL = models.joined(models.bricks((0, 1, 2), (0, 1), (0, 1)))
TEXT = models.frd(*SMALL, [models.plate_stress(SMALL[0], 1)]).encode()
SEAM = {"near": [12, 4, 0]}
BLOCKS = [("hexahedron20", CELLS[:, models.SOLVER_ORDER])]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, len(TEXT) - 9), st.binary(max_size=6) | st.just(b"999999999"))
def test_a_damaged_frd_file_gives_no_traceback(write, place, rubbish):
    with pytest.raises(InputError):
        read_solution(write("m.frd", TEXT[:place]))
    with suppress(InputError):
        assert read_solution(write("m.frd", TEXT[:place] + rubbish + TEXT[place + 3 :])).cells


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("m.frd", b"    1C\n" + f"{'2C':>6}{10**11:30}{3:38}\n".encode()),
        (
            "m.vtk",
            b"# vtk DataFile Version 3.0\n\nASCII\nDATASET POLYDATA\nPOINTS 900000000 double\n",
        ),
        ("m.rst", bytes(range(256)) * 9),
        ("m.op2", bytes(range(256)) * 9),
        ("m.vtu", b"<VTKFile"),
    ],
    ids=["frd", "vtk", "rst", "op2", "vtu"],
)
@pytest.mark.fe
def test_a_huge_claim_or_rubbish(request, write, name, content):
    if name != "m.frd":
        request.getfixturevalue("meshioplusplus")
    with pytest.raises(InputError, match="damaged"):
        read_solution(write(name, content))


@pytest.mark.fe
@pytest.mark.parametrize("name", ["m.vtu", "m.vtk"])
def test_vtk_arrays_are_steps_in_the_order_of_their_names(meshioplusplus, tmp_path, name):
    data = {"stress_10": 2 * STRESS.reshape(-1, 9), "stress_2": models.components(STRESS)}
    data["strain"] = 0 * data["stress_2"]
    meshioplusplus.write(tmp_path / name, meshioplusplus.Mesh(NODES, BLOCKS, data))
    found = parts(hot_spots(tmp_path / name, SEAM))
    assert np.allclose(found[:2], [[110, 80, 30, 20], [220, 160, 60, 40]], atol=0.3)


@pytest.mark.fe
def test_averaged_corners_alone_are_refused_at_the_toe(meshioplusplus, tmp_path):
    stress = models.components(STRESS)
    stress[CELLS[:, 8:]] = np.nan
    meshioplusplus.write(tmp_path / "m.vtu", meshioplusplus.Mesh(NODES, BLOCKS, {"S": stress}))
    assert np.allclose(parts(hot_spots(tmp_path / "m.vtu", SEAM)), [110, 80, 30, 20], atol=0.3)
    nodes = NODES * np.where(np.abs(NODES[:, :1]) > 12, [2, 1, 1], 1) - 12 * np.sign(
        NODES * [1, 0, 0]
    ) * (np.abs(NODES[:, :1]) > 12)
    meshioplusplus.write(tmp_path / "c.vtu", meshioplusplus.Mesh(nodes, BLOCKS, {"S": stress}))
    with pytest.raises(InputError, match="midside"):
        hot_spots(tmp_path / "c.vtu", SEAM)


@pytest.mark.fe
def test_an_ansys_file_keeps_each_elements_own_stress(meshioplusplus, tmp_path):
    stress = models.components(STRESS)[BLOCKS[0][1]]
    stress[NODES[CELLS, 0].mean(axis=1) < 16] = 0  # averaging would spoil the next element
    stress[:, 8:] = np.nan
    mesh = meshioplusplus.Mesh(NODES, BLOCKS, {"U": 0 * NODES}, {"S": [stress.reshape(-1, 120)]})
    mesh.field_data["ansys:layout:S"] = np.array([20, 6])
    meshioplusplus.write(tmp_path / "m.rst", mesh, "ansys_rst")
    assert np.allclose(parts(hot_spots(tmp_path / "m.rst", SEAM)), [110, 80, 30, 20], atol=0.3)


@pytest.mark.fe
def test_nastrans_corners_are_taken_by_name(
    meshioplusplus,
):
    corners = models.components(STRESS)[CELLS[:, :8]]
    names = ("X", "Y", "Z", "TXY", "TYZ", "TZX")
    data = {f"STRESS:{name}@corner": [corners[..., n]] for n, name in sorted(enumerate(names))}
    found = _of_solver(iter([meshioplusplus.Mesh(NODES, BLOCKS, {}, data)]))
    plate = NODES[CELLS, 2].max(axis=1) == 0
    assert np.allclose(
        found.stress[found.rows[20][plate], 0], models.components(STRESS)[CELLS[plate]]
    )


@pytest.mark.fe
def test_what_the_library_passes_over_is_a_warning(meshioplusplus, tmp_path, monkeypatch):
    def read(*_):
        os.write(2, b"meshio warning [x.cpp:1] a record was skipped\n")
        return meshioplusplus.Mesh(NODES, BLOCKS, {"S": models.components(STRESS)})

    monkeypatch.setattr(meshioplusplus, "read", read)
    (tmp_path / "m.vtu").write_text("<VTKFile/>")
    assert "says: a record was skipped" in hot_spots(tmp_path / "m.vtu", SEAM)[0]["warnings"][0]


def test_without_the_extra(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "meshioplusplus", None)
    with pytest.raises(InputError, match="pip install"):
        read_solution(write("m.rst", b"0"))


def test_modes_are_named_and_a_stated_unit_system_is_checked(write):
    text = models.frd(NODES, CELLS, [STRESS], analysis=2)
    file = write("m.frd", text.replace("1C\n", "1C\n    1UUnit system: MM_TON_S_C\n", 1))
    assert any("step 1 is a mode" in message.text for message in hot_spots(file, SEAM).messages)
    with pytest.raises(InputError, match="says that it is in mm"):
        hot_spots(file, SEAM, "in")


@outside
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("beam_static_bc.rst", ""),
        ("prepomax_hook.frd", ""),
        ("pv_hex20_binary.frd", ""),
        ("notch_stress.vtk", "8-node bricks"),
        ("shell181_box.rst", "shells"),
        ("solid_bending.op2", "4-node tetrahedra"),
        ("weldPlate.rpt", "no mesh"),
        (SEAMS / "tee" / "shell-2d.frd.gz", "OUTPUT=2D"),
    ],
)
@pytest.mark.fe
def test_other_peoples_files(request, name, cause):
    if str(name).endswith((".rst", ".vtk", ".op2")):
        request.getfixturevalue("meshioplusplus")
    if cause:
        with pytest.raises(InputError, match=cause):
            read_solution(SHARED_DATA / "fe" / name)
    else:
        assert np.isfinite(read_solution(SHARED_DATA / "fe" / name).stress).all()
