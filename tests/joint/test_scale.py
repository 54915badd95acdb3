"""A file's unit and a scale state one fact, and a count of cycles keeps its unit."""

import pytest

import weldfat
from tests.support import record, warned
from weldfat.errors import InputError
from weldfat.readers.spectrum import read_spectrum

KSI = 6.894757  # MPa
CODE = {"method": "design-curve", "code": "en-1993", "detail": 71}
GAUGE = "time (s),stress ({unit})\n0,0\n1,{high}\n2,0\n3,{low}\n"


def life(*ranges):
    """By hand: class 71 has a slope of 3 for these ranges, and each is one cycle of a pass."""
    return len(ranges) / sum((span / 71) ** 3 / 2e6 for span in ranges)


@pytest.fixture
def write(tmp_path):
    def written(text, name="load.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return str(tmp_path / name)

    return written


@pytest.mark.parametrize("kind", ["history", "spectrum"])
@pytest.mark.parametrize(
    ("unit", "high", "scale", "peak", "warns"),
    [
        ("ksi", 15, 1.2, 15 * KSI * 1.2, False),
        ("ksi", 15, 4, 15 * KSI * 4, False),
        ("ksi", 15, 7, 15 * 7, False),
        ("ksi", 15, 8.3, 15 * 8.3, True),
        ("Pa", 1.5e8, 1e-6, 150, False),
        ("Pa", 1.5e8, 1.2e-6, 180, True),
        ("Pa", 1.5e8, 1.2, 180, False),
        ("GPa", 0.15, 1200, 180, True),
        ("um/m", 600, 0.2, 120, False),
    ],
)
def test_a_scale_means_the_same_for_each_kind(kind, unit, high, scale, peak, warns, write):
    texts = {
        "history": GAUGE.format(unit=unit, high=high, low=high * 2 / 3),
        "spectrum": f"max ({unit}),min ({unit}),count\n{high},0,1\n{high * 2 / 3},0,1\n",
    }
    result = record("life", CODE, **{kind: write(texts[kind])}, scale=scale)
    assert result["cycles"] == pytest.approx(life(peak, peak * 2 / 3), rel=1e-5)
    assert warned(result, f"in {unit}, and load.scale") == warns


def test_a_psd_and_a_second_channel_are_converted_first(write):
    psd = write("f (Hz),PSD (ksi2/Hz)\n1,4\n2,4\n")
    assert record("life", CODE, psd=psd, scale=1.2)["rms_stress"] == pytest.approx(2 * KSI * 1.2)
    both = write("a (MPa),b (ksi)\n0,0\n100,5\n0,10\n50,0\n", "both.csv")
    result = record("life", CODE, history=both, column="a", bending__column="b", bending__scale=2)
    assert result["bending_max_stress"] == pytest.approx(10 * KSI * 2)


@pytest.mark.parametrize("in_event", [False, True])
@pytest.mark.parametrize(("scale", "passes"), [(5, False), (6.9, True)])
def test_no_pass_that_the_other_reading_would_miss(scale, passes, in_event, write):
    load = {"history": write(GAUGE.format(unit="ksi", high=4, low=2)), "scale": scale}
    if in_event:
        load = {"event": [load]}
    result = record("life", CODE | load, required_cycles=5e6)
    assert result["max_stress"] == pytest.approx(4 * scale)
    assert result["passes"] is passes


def test_each_level_has_its_own_reading(write):
    history = write(GAUGE.format(unit="ksi", high=15, low=10))
    results = weldfat.run("life", overrides=CODE | {"history": history, "scale": [1, 7, 1.2]})
    assert results.values("max_stress") == pytest.approx([15 * KSI, 105, 18 * KSI])


@pytest.mark.parametrize(
    ("name", "options", "factor"),
    [
        ("counted.csv", [], KSI),
        ("counted.csv", ["--csv-style", "semicolon"], KSI),
        ("counted.csv", ["--scale", "1.2"], 1.2 * KSI),
        ("counted.csv", ["--scale", "6.9"], 6.9),
        ("counted.csv", ["--bins", "3"], KSI),
        ("counted.xlsx", [], KSI),
    ],
)
def test_a_count_is_read_again_in_its_unit(name, options, factor, write, cli, tmp_path):
    history = write(GAUGE.format(unit="ksi", high=15, low=10))
    cli("rainflow", history, "--repeating", "-o", str(tmp_path / name), *options)
    result = record("life", CODE, spectrum=str(tmp_path / name))
    assert result["cycles"] == pytest.approx(life(15 * factor, 10 * factor), rel=1e-5)


@pytest.mark.parametrize("unit", ["um/m", "kN", "tonnes"])
def test_a_count_of_no_stress_needs_a_scale(unit, write, cli, tmp_path):
    counted = str(tmp_path / "counted.csv")
    cli("rainflow", write(GAUGE.format(unit=unit, high=600, low=400)), "--repeating", "-o", counted)
    with pytest.raises(InputError, match=r"load\.scale is missing"):
        record("life", CODE, spectrum=counted)
    assert record("life", CODE, spectrum=counted, scale=0.2)["cycles"] == pytest.approx(
        life(120, 80)
    )


def test_columns_without_the_unit_warn(write, cli):
    history = write(GAUGE.format(unit="ksi", high=15, low=10))
    assert "add the column unit" in cli("rainflow", history, "--columns", "range,count").stderr
    assert "warning" not in cli("rainflow", history, "--columns", "range,count,unit").stderr


def test_a_spectrum_whose_rows_have_units(write, tmp_path):
    def read(text):
        write(text)
        return read_spectrum(tmp_path / "load.csv")

    assert read("range,count,unit\n10,1,ksi\n50,1,MPa\n").range == pytest.approx([10 * KSI, 50])
    assert read("range,count,unit\n10,1,crane 1\n50,1,crane 2\n").range.tolist() == [10, 50]
    for text, fault in (
        ("range,count,unit\n10,1,ksi\n50,1,kN\n", "cannot be converted"),
        ("range,count,unit\n10,1,ksi\n50,1,\n", "is empty"),
        ("range (MPa),count,unit\n10,1,ksi\n", "contradicts"),
        ("range,count,unit\n10 ksi,1,ksi\n", "keep one"),
    ):
        with pytest.raises(InputError, match=fault):
            read(text)
