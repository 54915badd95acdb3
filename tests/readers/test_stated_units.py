"""A unit that a file states is applied, or the run stops and names it."""

import pytest

from weldfat.case.column_keys import Stated
from weldfat.case.table import read_table
from weldfat.errors import InputError
from weldfat.readers.histories.history import read_history
from weldfat.readers.names import Axis
from weldfat.readers.points import read_points
from weldfat.readers.psd import read_psd
from weldfat.readers.runouts import Choice
from weldfat.readers.scales import stress_factor
from weldfat.readers.specimens import read_specimens
from weldfat.readers.spectrum import read_spectrum

KSI = 6.894757
ROWS = "0,0\n1,20\n2,0\n"


@pytest.fixture
def file(tmp_path):
    def write(text):
        path = tmp_path / "file.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return write


def with_cell(word):
    return ROWS.replace("\n", f",{word}\n")


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("time,stress,unit\n" + with_cell("ksi"), "ksi"),
        ("time,stress,Stress unit\n" + with_cell("ksi"), "ksi"),
        ("Zeit,Spannung,Einheit\n" + with_cell("kN/cm²"), "kN/cm²"),
        ("time,stress,time unit,units\n" + with_cell("s,ksi"), "ksi"),
        ("unit,time,stress\nksi,0,0\nksi,1,20\nksi,2,0\n", "ksi"),
        ("time stress\n0 0 ksi\n1 20 ksi\n2 0 ksi\n", "ksi"),
        (with_cell("ksi"), "ksi"),
        ("time,stress,unit\n" + with_cell("SN-104"), ""),
        ("time,ksi\n" + ROWS, "ksi"),
        ("time,sigma-ksi\n" + ROWS, "ksi"),
        ("time,stress_ksi\n" + ROWS, "ksi"),
        ("time,StressKsi\n" + ROWS, "Ksi"),
        ("time,stress kN/cm2\n" + ROWS, "kN/cm2"),
        ("time,tie_bar\n" + ROWS, ""),
        ("# Units: ksi\ntime,stress\n" + ROWS, "ksi"),
        ("# Units: s, ksi\ntime,gauge\n" + ROWS, "ksi"),
        ("# Units: s, ksi\n" + ROWS, "ksi"),
        ("# Units: time in s, stress in ksi\ntime,gauge\n" + ROWS, "ksi"),
        ("Unit = ksi\ntime,stress\n" + ROWS, "ksi"),
        ("Unit = ksi\n0\n20\n0\n", "ksi"),
        ("All stresses in ksi.\ntime,stress\n" + ROWS, "ksi"),
        ("time,stress\n# Units: ksi\n" + ROWS, "ksi"),
        ("# Units: lbf, in\ntime,stress\n" + ROWS, "lbf/in2"),
        ("# Yield stress: 50 ksi\n# Modulus unit: GPa\n# Unit: Crane 4\ntime,stress\n" + ROWS, ""),
    ],
)
def test_history(file, text, unit):
    history = read_history(file(text), None)
    assert history.unit == unit
    assert history.samples.tolist() == [0, 20, 0]


def test_a_unit_that_changes_late_in_a_history_stops(file):
    rows = "".join(f"{time},{time % 2},Pa\n" for time in range(2000))
    with pytest.raises(InputError, match='both "Pa" and "MPa"'):
        read_history(file(f"time,stress,unit\n{rows}2000,0,MPa\n"), None, chunk=1000)


def test_a_unit_that_contradicts_the_header_stops(file):
    with pytest.raises(InputError, match="contradicts"):
        read_history(file("time,stress (MPa),unit\n" + with_cell("ksi")), None)


@pytest.mark.parametrize(
    "text",
    [
        "f,density,unit\n" + with_cell("ksi2/Hz"),
        "# Units: Hz, ksi^2/Hz\nf,density\n" + ROWS,
        "f,psd_ksi2_hz\n" + ROWS,
        "f,ksi2/Hz\n" + ROWS,
    ],
)
def test_psd(file, text):
    assert read_psd(file(text), None).unit == "ksi"


@pytest.mark.parametrize(
    "text",
    [
        "range,cycles,Stress unit\n20,1000,ksi\n",
        "range,cycles,range unit\n20,1000,ksi\n",
        "# Units: ksi\nrange,cycles\n20,1000\n",
        "range-ksi,cycles\n20,1000\n",
    ],
)
def test_spectrum_and_tests(file, text):
    assert read_spectrum(file(text)).range == pytest.approx([20 * KSI])
    assert read_specimens(file(text), Choice()).stress_range == pytest.approx([20 * KSI])


def test_matrix(file):
    spectrum = read_spectrum(file("# Units: ksi\nrange\\mean,0,10\n20,0,5\n"))
    assert spectrum.range == pytest.approx([20 * KSI])
    assert spectrum.mean == pytest.approx([10 * KSI])


def test_curve(file):
    axes = [Axis(("depth",), "mm"), Axis(("stress",), "MPa")]
    points = read_points(file("# Units: in, ksi\ndepth,stress\n" + ROWS), None, axes)
    assert points.x == pytest.approx([0, 25.4, 50.8])
    assert points.y == pytest.approx([0, 20 * KSI, 0])


@pytest.mark.parametrize(
    "text",
    [
        "id,stress_range,unit\nA,20,MPa\nB,20,ksi\n",
        "# Units: ksi\nid,stress_range\nA,20\n",
        "id,thickness,unit\nA,1,in\n",
    ],
)
def test_a_table_stops_at_a_unit_that_it_would_lose(file, text):
    with pytest.raises(InputError, match="put the unit in the header"):
        read_table(file(text), Stated())


@pytest.mark.parametrize("word", ["MPa", "mm", "North", "SN-104", "K"])
def test_a_table_passes_other_words_through(file, word):
    table = read_table(file(f"id,stress_range,unit\nA,20,{word}\n"), Stated())
    assert table.others["unit"] == [word]


@pytest.mark.parametrize(
    ("units", "size"),
    [
        ("kpsi kip/in2 kips/in²", KSI),
        ("lbf/in2 lb/sq.in", KSI / 1000),
        ("kN/cm2 daN/mm2", 10),
        ("N/cm2", 0.01),
        ("kg/mm2", 9.80665),
        ("kgf/cm2", 0.0980665),
        ("kN/m2", 0.001),
        ("MN/m2 Nmm-2", 1),
        ("bar", 0.1),
    ],
)
def test_a_force_over_an_area(units, size):
    for unit in units.split():
        assert stress_factor(unit) == pytest.approx(size)


@pytest.mark.parametrize("unit", ["tsi", "ton/in2", "tonf/in²"])
def test_a_ton_stops(unit):
    with pytest.raises(InputError, match="ton"):
        stress_factor(unit)


def test_a_table_takes_a_unit_that_its_header_repeats(file):
    table = read_table(file("id,stress_range (ksi),unit\nA,20,ksi\n"), Stated())
    assert table.numbers["load.stress_range"] == pytest.approx([20 * KSI])


@pytest.mark.parametrize("cell", ["NaN", "", "about 5"])
def test_a_damaged_first_row_is_not_dropped_beside_a_unit(file, cell):
    with pytest.raises(InputError, match="line 2"):
        read_history(file(f"time,stress,unit\n-1,{cell},ksi\n" + with_cell("ksi")), None)
