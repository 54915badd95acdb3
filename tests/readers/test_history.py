import numpy as np
import pytest
from pytest import approx

from tests.support import SHARED_DATA
from weldfat import InputError
from weldfat.readers.histories.history import read_history

VALUES = [-2.5, 1.25, -3.0, 5.125, -1.5, 3.0]


def rows(template, comma=False):
    text = "".join(template.format(t=i / 4, v=v, w=i % 2, s=i) + "\n" for i, v in enumerate(VALUES))
    return text.replace(".", ",") if comma else text


FILES = {
    "bare": rows("{v}"),
    "bare decimal commas": rows("{v}", comma=True),
    "comments": "# logger 7\n# 4 Hz, 6 points\n\n" + rows("  {v}") + "# end\n\n",
    "double spaced": rows("{v}\n"),
    "spaces without a header": rows("  {t:e}   {v:e}"),
    "spaces and decimal commas": rows("{t} {v}", comma=True),
    "counter": rows("{s},{v}"),
    "semicolons": "Zeit [s];Dehnung [µm/m]\n" + rows("{t:.3f};{v:.3f}", comma=True),
    "title and units": "Rig 4\nRate,4\n\ntime,strain\ns,um/m\n" + rows("{t},{v}"),
    "stamps": "Time,Gauge\n" + rows("2024-03-01 10:00:0{s}.000,{v}"),
    "stamps and spaces": "Time Gauge\n" + rows("2024-03-01 10:00:0{s} {v}"),
    "time last": "load\tTime (ms)\n" + rows("{v}\t{t}"),
    "quotes and a last separator": '"t","x",\n' + rows('"{t}","{v}",'),
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r"), ("utf-8-sig", "\r\r\n")],
)
@pytest.mark.parametrize("chunk", [7, 10**6])
def test_files_as_loggers_write_them(name, encoding, end, chunk, write):
    path = write("log.txt", FILES[name].replace("\n", end).encode(encoding))
    assert read_history(path, None, chunk).samples.tolist() == VALUES


@pytest.mark.parametrize(
    ("name", "seconds"),
    [("semicolons", 1.5), ("stamps", 6), ("time last", 0.0015), ("counter", None)],
)
def test_the_duration_is_taken_only_where_its_unit_is_known(name, seconds, write):
    assert read_history(write("log.txt", FILES[name]), None).duration == approx(seconds)


@pytest.mark.parametrize("column", ["Gauge B", "gauge_b", "3", "Gauge B (MPa)"])
def test_choosing_a_channel(column, write):
    path = write("log.csv", "time,Gauge A,Gauge B (MPa)\n" + rows("{t},{w},{v}"))
    assert read_history(path, column).samples.tolist() == VALUES


@pytest.mark.parametrize(
    ("content", "column", "words"),
    [
        ("time,a,b\n" + rows("{t},{w},{v}"), None, 'several channels: 2 "a", 3 "b"'),
        (rows("{t} {w} {v}"), None, "several channels: 2, 3"),
        ("time\n" + rows("{t}"), None, "only time"),
        (rows("{t},{v}"), "0", "counted from 1"),
        ("1\n2\n\n3\n4\n5\n", None, "line 3: is empty"),
        ("1\n2\nNaN\n3\n", None, "line 3"),
        ("nan\n2\n3\n4\n", None, "line 1"),
        ("load\n1\n2\n3\noverload\n3\n", None, "line 5"),
        ("t,x\n0,1\n1,\n2,3\n3,1\n", None, "line 3: has no value"),
        ("t,x\n0,\n1,2\n2,3\n3,1\n", None, "line 2"),
        ("t,x\n0,n/a\n1,2\n2,3\n3,1\n", None, "line 2"),
        ("t a b\n0 1 2\n1 3\n2 5 6\n3 1 1\n", "a", "line 3: has 2 columns"),
        ("1\n2\n1e999\n", None, "line 3"),
        ("1\n#DIV/0!\n3\n4\n", None, "line 2"),
        ("1\n*****\n3\n4\n", None, "line 2"),
        ("t,x\nabout 0,1\n1,2\n2,3\n3,1\n", None, "line 2"),
        ("time,x\n0,\n1,\n2,\n", None, "only time"),
        ("\n\n", None, "is empty"),
        ("time,load\n", None, "no numbers"),
    ],
)
@pytest.mark.parametrize("chunk", [3, 10**6])
def test_faults_are_named_with_their_line(content, column, words, chunk, write):
    with pytest.raises(InputError, match=words):
        read_history(write("log.txt", content), column, chunk)


def test_a_fault_far_into_a_file(write):
    lines = [f"{i},{i % 7}.5" for i in range(200_000)]
    lines[150_000] = "150000,ERR"
    with pytest.raises(InputError, match="line 150001"):
        read_history(write("log.csv", "\n".join(lines)), None)


def test_a_jump_in_time_is_noted(write):
    history = read_history(write("log.csv", "t (s),x\n0,1\n1,2\n2,1\n9,2\n10,0\n"), None)
    assert "line 5: the time jumps" in history.notes[-1].text and history.duration is None


def test_arrays(tmp_path):
    path = tmp_path / "log.npy"
    np.save(path, np.column_stack([np.arange(6), VALUES]).astype(np.float32))
    assert read_history(path, None).samples.tolist() == VALUES
    for array, words in (
        ([1.0, np.nan], "row 2"),
        (np.array([{}]), "not a readable"),
        ([1j], "real"),
    ):
        np.save(path, array)
        with pytest.raises(InputError, match=words):
            read_history(path, None)


@pytest.mark.skipif(not SHARED_DATA.exists(), reason="needs the outside data")
@pytest.mark.parametrize(
    ("name", "count", "first"),
    [
        ("sea.dat", 9524, -1.2004945),
        ("bridge-gauge.csv", 3000, 34.865948),
        ("sae-transmission.txt", 1708, 999),
    ],
)
def test_real_files(name, count, first):
    samples = read_history(SHARED_DATA / name, None).samples
    assert (len(samples), samples[0]) == (count, approx(first))
