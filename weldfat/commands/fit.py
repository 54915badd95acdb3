"""The `fit` command: the S-N curves of a table of test results."""

from os import PathLike
from pathlib import Path

import numpy as np

from weldfat.core.arrays import floats
from weldfat.core.statistics.fitting import fit_line
from weldfat.errors import InputError
from weldfat.joint.tests import specimen_columns
from weldfat.readers.runouts import Choice
from weldfat.readers.source import file_and_sheet
from weldfat.readers.specimens import read_specimens
from weldfat.results import Message, Results
from weldfat.worksheet.failures import blaming


def fit_file(
    file: str | PathLike[str],
    slope: float | None,
    survival: float,
    confidence: float,
    runouts: Choice,
) -> Results:
    """One record, and a side table "curve" of the two lines."""
    if slope is not None and not 0.1 <= slope <= 100:
        raise InputError("--slope: must be from 0.1 to 100; the slope is positive, as in 3")
    for option, value in (("--survival", survival), ("--confidence", confidence)):
        if not 0.5 <= value < 1:
            raise InputError(f"{option}: must be from 0.5 to below 1")
    tests = read_specimens(Path(file), runouts)
    with blaming(file):
        line = fit_line(tests.stress_range, tests.cycles, tests.runout, slope)
    characteristic = float(line.characteristic_strength(2e6, survival, confidence))
    failed, ratios = (
        tests.cycles[~tests.runout],
        np.unique(tests.stress_ratio[~np.isnan(tests.stress_ratio)]),
    )
    span, is_near = (
        f"{failed.min():.3g} to {failed.max():.3g}",
        failed.min() < 4e6 < 4 * failed.max(),
    )
    doubts = {
        f"{line.failures} failures define a free slope poorly; compare --slope 3": slope is None
        and line.failures < 10,
        "the slope is too uncertain for a characteristic strength; give --slope 3": np.isnan(
            characteristic
        ),
        f"the failures lie from {span} cycles, so 2e6 is extrapolated": not is_near,
        "tests of several stress ratios are fitted as one series": len(ratios) > 1,
    }
    warnings = [words for words, applies in doubts.items() if applies]
    warnings += [note.text for note in tests.notes if note.kind == "warning"]
    record = {
        "case": Path(file).stem,
        "slope": line.slope,
        "strength_2e6": float(line.strength(2e6)),
        "characteristic_strength_2e6": characteristic,
        "log_life_sd": line.deviation,
        "log_constant": line.intercept,
        "tolerance_factor": float(
            line.tolerance_factor(np.log10(characteristic), survival, confidence)
        ),
        "failures": line.failures,
        "runouts": int(tests.runout.sum()),
        "survival": float(survival),
        "confidence": float(confidence),
        "file": str(file),
        "warnings": "\n".join(warnings),
        "error": None,
    }
    messages = [Message("warning", f"{file}: {words}") for words in warnings]
    messages += [Message("note", f"{file}: {n.text}") for n in tests.notes if n.kind == "note"]

    def curve() -> Results:
        cycles = floats(
            np.geomspace(min(failed.min(), 2e6) / 2, 2 * max(tests.cycles.max(), 2e6), 40)
        )
        lower = line.characteristic_strength(cycles, survival, confidence)
        return Results(
            {
                "cycles": cycles,
                "stress_range": line.strength(cycles),
                "characteristic_stress_range": lower,
            }
        )

    tables = {"curve": curve, "tests": lambda: Results(specimen_columns(tests))}
    return Results.from_records(
        [record], messages=messages, tables=tables, inputs=[file_and_sheet(Path(file))[0]]
    )
