"""Each command with each method and format gives a result, or a clear reason why not."""

import csv
import io
import json

import pytest

import weldfat
from tests.support import CASES
from weldfat import InputError
from weldfat.methods.registry import METHODS
from weldfat.output.records import csv_text, json_text
from weldfat.output.terminal.screen import Screen
from weldfat.output.terminal.view import View

KINDS = {
    "bead": ("butt", {"required_cycles": 1e5}),
    "typed": ("goo-yang-butt", {}),
    "history": ("tee-gauge", {"required_cycles": 1e6}),
    "torsion": ("yung-lawrence-stress-relieved", {}),
    "strains": ("yung-lawrence-strains", {"required_cycles": 1e3}),
    "compression": ("butt", {"stress_ratio": 4}),
    "overload": ("butt", {"stress_range": [1e-3, 900]}),
}
RUNS = [(command, "all") for command in ("props", "kt", "kf", "notch", "traverse", "weld", "life")]
RUNS += [(command, method) for command in ("life", "sn-curve") for method in METHODS]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_result_or_a_reason(kind):
    name, overrides = KINDS[kind]
    for command, method in RUNS:
        try:
            results = weldfat.run(
                command, CASES / f"{name}.toml", overrides=overrides, methods=method
            )
        except InputError as error:
            assert f"{name}.toml: " in str(error) and "\n" not in str(error)
            assert "converge" not in str(error), (command, method)
            continue
        records = json.loads("".join(json_text(results)))
        rows = list(csv.DictReader(io.StringIO("".join(csv_text(results)))))
        assert len(records) == len(rows) == len(results) and list(records[0]) == list(rows[0])
        assert all(row["error"] or row.get("cycles") != "" for row in rows), (command, method)
        lines = "".join(
            View(Screen(80, False, "utf-8", "rounded"), steps=method == "all").text(
                command, results
            )
        ).splitlines()
        assert max(map(len, lines)) <= 80, (command, method, max(lines, key=len))
