"""The `fit` command: the S-N curves of a table of test results."""

from os import PathLike
from pathlib import Path

import numpy as np

from weldfat.core.arrays import floats
from weldfat.core.statistics.fitting import FittedLine, fit_line
from weldfat.errors import InputError
from weldfat.joint.tests import specimen_columns
from weldfat.readers.runouts import Choice
from weldfat.readers.source import file_and_sheet
from weldfat.readers.specimens import Specimens, read_specimens
from weldfat.results import Message, Results
from weldfat.worksheet.failures import blaming

_REFERENCE_CYCLES = 2e6  # the life at which the design codes state a strength
_NEAR = 2  # the factor on life by which the line may reach past the failures without a warning
_FEWEST_FOR_A_SLOPE = 10  # failures, below which a free slope gets a warning
_CURVE_POINTS = 40
_CURVE_MARGIN = 2  # the factor on life by which the curve reaches past the tests


def fit_file(
    file: str | PathLike[str],
    slope: float | None,
    survival: float,
    confidence: float,
    runouts: Choice,
) -> Results:
    """One record, with the side tables "curve", of the two lines, and "tests".

    `slope` is fitted unless it is given. `survival` and `confidence` are the probabilities of the
    characteristic line.
    """
    _check(slope, survival, confidence)
    tests = read_specimens(Path(file), runouts)
    with blaming(file):
        line = fit_line(tests.stress_range, tests.cycles, tests.runout, slope)
    characteristic = float(line.characteristic_strength(_REFERENCE_CYCLES, survival, confidence))
    tolerance_factor = line.tolerance_factor(np.log10(characteristic), survival, confidence)
    warnings = _doubts(tests, line, characteristic, is_slope_free=slope is None)
    warnings += [note.text for note in tests.notes if note.kind == "warning"]
    notes = [note.text for note in tests.notes if note.kind == "note"]
    record = {
        "case": Path(file).stem,
        "slope": line.slope,
        "strength_2e6": float(line.strength(_REFERENCE_CYCLES)),
        "characteristic_strength_2e6": characteristic,
        "log_life_sd": line.deviation,
        "log_constant": line.intercept,
        "tolerance_factor": float(tolerance_factor),
        "failures": line.failures,
        "runouts": int(tests.runout.sum()),
        "survival": float(survival),
        "confidence": float(confidence),
        "file": str(file),
        "warnings": "\n".join(warnings),
        "error": None,
    }
    messages = [Message("warning", f"{file}: {text}") for text in warnings]
    messages += [Message("note", f"{file}: {text}") for text in notes]
    tables = {
        "curve": lambda: _curve(tests, line, survival, confidence),
        "tests": lambda: Results(specimen_columns(tests)),
    }
    input_file, _ = file_and_sheet(Path(file))
    return Results.from_records([record], messages=messages, tables=tables, inputs=[input_file])


def _check(slope: float | None, survival: float, confidence: float) -> None:
    if slope is not None and not 0.1 <= slope <= 100:
        raise InputError("--slope: must be from 0.1 to 100; the slope is positive, as in 3")
    for option, value in (("--survival", survival), ("--confidence", confidence)):
        if not 0.5 <= value < 1:
            raise InputError(f"{option}: must be from 0.5 to below 1")


def _doubts(
    tests: Specimens, line: FittedLine, characteristic: float, is_slope_free: bool
) -> list[str]:
    """The warnings of what the tests define poorly."""
    doubts = []
    if is_slope_free and line.failures < _FEWEST_FOR_A_SLOPE:
        doubts.append(f"{line.failures} failures define a free slope poorly; compare --slope 3")
    if np.isnan(characteristic):
        doubts.append("the slope is too uncertain for a characteristic strength; give --slope 3")
    failed = tests.cycles[~tests.runout]
    if not failed.min() / _NEAR < _REFERENCE_CYCLES < failed.max() * _NEAR:
        span = f"{failed.min():.3g} to {failed.max():.3g}"
        doubts.append(f"the failures lie from {span} cycles, so 2e6 is extrapolated")
    stated_ratios = tests.stress_ratio[~np.isnan(tests.stress_ratio)]
    if len(np.unique(stated_ratios)) > 1:
        doubts.append("tests of several stress ratios are fitted as one series")
    return doubts


def _curve(tests: Specimens, line: FittedLine, survival: float, confidence: float) -> Results:
    """Points of the mean and the characteristic line, which span the tests and 2e6 cycles."""
    failed = tests.cycles[~tests.runout]
    shortest = min(failed.min(), _REFERENCE_CYCLES) / _CURVE_MARGIN
    longest = max(tests.cycles.max(), _REFERENCE_CYCLES) * _CURVE_MARGIN
    cycles = floats(np.geomspace(shortest, longest, _CURVE_POINTS))
    characteristic = line.characteristic_strength(cycles, survival, confidence)
    return Results(
        {
            "cycles": cycles,
            "stress_range": line.strength(cycles),
            "characteristic_stress_range": characteristic,
        }
    )
