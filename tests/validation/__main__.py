"""Fits `total-life`, measures every method, and writes their constants and docs/validation.md."""

import argparse
import subprocess
import sys
import textwrap
from pathlib import Path

from tests.support import ROOT
from tests.validation import (
    calibration,
    codes,
    data,
    keyhole,
    long_lives,
    methods,
    own_tests,
    steels,
    tubes,
)
from tests.validation.series import steel_series
from weldfat.methods.total_life import calibration as shipped

WRITTEN = '"""Written by tests/validation/, from the tests of Deng et al. (2025)."""\n\n'
DOCS = ROOT / "docs"


def write_module(name, imports, **values):
    path = ROOT / "weldfat" / "methods" / name
    body = "".join(f"{key} = {value!r}\n" for key, value in values.items())
    path.write_text(f"{WRITTEN}from weldfat.methods.{imports}\n\n{body}", "utf-8")
    subprocess.run([sys.executable, "-m", "ruff", "format", "-q", path], check=True)


def write_constants():
    """The fit, which this run then uses in place of the constants that it started with."""
    shipped.CALIBRATION = calibration.whole_fit().calibration
    write_module(
        "total_life/calibration.py",
        "total_life.constants import Calibration, Constants, Spread",
        CALIBRATION=shipped.CALIBRATION,
        SCATTER=tuple(own_tests.series_scatter(steel_series().all)),
    )
    accuracy = {name: methods.accuracy(name) for name in methods.PREDICTIVE}
    write_module("accuracy.py", "shared.accuracy import Accuracy", ACCURACY=accuracy)


def write_page():
    tests = steel_series()
    methods.draw(DOCS / "validation.png")
    long_lives.draw(DOCS / "long-lives.png")
    tables = {
        "headline": methods.headline_table(),
        "beside_iiw": long_lives.beside_iiw(),
        "not_fitted": long_lives.table(),
        "by_joint_type": methods.by_joint_type(),
        "by_treatment": methods.by_treatment(),
        "constants": methods.constants_table(),
        "codes": list(codes.table()),
        "tubes": tubes.table(),
        "steels": steels.table(),
        "by_hardness": steels.by_hardness(),
        "keyhole": keyhole.section(),
    }
    form = Path(__file__).with_name("page.md").read_text("utf-8")
    page = form.format(
        **{name: "\n".join(lines) for name, lines in tables.items()},
        count=tests.judged.sum(),
        runouts=tests.runout.sum(),
        series=len(set(tests.series)),
        groups=len(set(tests.group)),
        iiw=tests.rms(tests.iiw_errors),
        three=methods.three_tests(),
        life=methods.accuracy("total-life"),
    )
    blocks = [
        block if block.startswith(("|", "#", "-", "!")) else _wrapped(block)
        for block in page.strip().split("\n\n")
    ]
    (DOCS / "validation.md").write_text("\n\n".join(blocks) + "\n", "utf-8")


def _wrapped(paragraph):
    return textwrap.fill(paragraph, 100, break_on_hyphens=False, break_long_words=False)


def main():
    parser = argparse.ArgumentParser("python -m tests.validation", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the data, as docs/validation.md lists it")
    data.folder = parser.parse_args().folder
    lacking = data.what_is_lacking()
    for sentence in lacking.values():
        print(sentence, file=sys.stderr)
    if data.SERIES in lacking:
        sys.exit(f"Nothing can be fitted without {data.SERIES}.")
    if lacking:
        print("\n".join([*methods.constants_table(), "", *methods.headline_table()]))
        sys.exit("This is the fit. No file was written, since the page needs all of the data.")
    write_constants()
    write_page()


if __name__ == "__main__":
    main()
