"""A known table in random layouts gives the same numbers or an error, and rubbish no traceback."""

import gzip
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from weldfat import InputError
from weldfat.case.column_keys import Stated
from weldfat.case.keys import KEYS
from weldfat.case.table import read_table
from weldfat.readers.histories.history import read_history
from weldfat.readers.points import read_points
from weldfat.readers.runouts import Choice
from weldfat.readers.specimens import read_specimens
from weldfat.readers.spectrum import read_spectrum
from weldfat.readers.traverse import read_traverse

many = settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
PATH = KEYS["joint.stress_path"].axes
READERS = {
    ("time", "s", "stress", "MPa"): lambda path: read_history(path, None, 40).samples,
    ("depth", "mm", "stress", "MPa"): lambda path: read_points(path, None, PATH).y,
    ("count", "cycles", "range", "MPa"): lambda path: read_spectrum(path).range,
    ("cycles", "cycles", "range", "MPa"): lambda path: read_specimens(path, Choice())[0],
    ("thickness", "mm", "stress_range", "MPa"): lambda p: read_table(p, Stated()).numbers[
        "load.stress_range"
    ],
}
layouts = st.fixed_dictionaries(
    {
        "separator": st.sampled_from([",", ";", "\t", "  ", "|"]),
        "comma": st.booleans(),
        "form": st.sampled_from(["{:.2f}", "{:,.2f}", "{:.6e}", "{:g}"]),
        "title": st.sampled_from(["", "Rig 4, run 17\n\n", "# 2 channels\n", "Rate\t50\n"]),
        "units": st.booleans(),
        "index": st.booleans(),
        "block": st.sampled_from([2, 3, 99]),
        "footer": st.sampled_from(["", "\nFile closed at 10:00\n", "total"]),
        "encoding": st.sampled_from(["utf-8", "utf-16", "utf-8-sig"]),
        "pack": st.sampled_from([bytes, gzip.compress]),
    }
)


def written(names, values, layout):
    separator = layout["separator"]

    def number(value):
        text = layout["form"].format(value)
        text = text.translate(str.maketrans(".,", ",.")) if layout["comma"] else text
        return f'"{text}"' if separator in text else text

    def line(label, *cells):
        return separator.join([label] * layout["index"] + list(cells)) + "\n"

    head = line("no", *names[::2]) + line("-", *names[1::2]) * layout["units"]
    text = layout["title"]
    for row, value in enumerate(values):
        text += ("\n" * bool(row) + head) * (row % layout["block"] == 0)
        text += line(str(row), str(row + 1), number(value))
    total = line("Total", "Total", number(sum(values)))
    text += total if layout["footer"] == "total" else layout["footer"]
    return layout["pack"](text.encode(layout["encoding"]))


@pytest.mark.parametrize("names", READERS, ids=lambda names: names[0])
def test_the_same_numbers_or_an_error(names, write):
    outcomes = []

    @many
    @given(st.lists(st.integers(4, 20_000).map(lambda n: n / 4), min_size=4, max_size=9), layouts)
    def check(values, layout):
        try:
            found = READERS[names](write("table", written(names, values, layout)))
        except InputError:
            outcomes.append(False)
        else:
            outcomes.append(True)
            assert found.tolist() == pytest.approx(values)

    check()
    assert sum(outcomes) > 0.8 * len(outcomes)


PIECES = [*'\n\n\n,,;\t "#-.e([/>%\0', "1", "2.5", "1,000", "1e999", "10:00", "2024-13-45 1:00"]
PIECES += ["time", "range", "cycles", "count", "Total", "max", "MPa", "range\\mean", "HV", "RO"]


@many
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join), st.integers(0, 3))
def test_rubbish_gives_no_traceback(write, text, start):
    head = ["", "range,cycles\n5,6\n", "x,HV\n0,200\n1,210\n", "range\\mean,0,1\n"][start]
    path = write("rubbish", head + text)
    for read in (*READERS.values(), lambda path: read_traverse(path, None, PATH)):
        with suppress(InputError):
            assert read(path) is not None
