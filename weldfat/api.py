"""The Python API, which the commands use too."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from weldfat.batch.cases import Batch
from weldfat.batch.solving import method_names
from weldfat.case.reading import Source
from weldfat.case.values import parse_choice
from weldfat.commands.registry import COMMANDS
from weldfat.commands.running import run_batch
from weldfat.core.arrays import Floats
from weldfat.errors import InputError, located
from weldfat.results import Progress, Results
from weldfat.worksheet.jobs import most_workers


def run(
    command: str,
    *cases: Source,
    overrides: Mapping[str, Any] | None = None,
    table: str | PathLike[str] | None = None,
    methods: str | Sequence[str] = (),
    jobs: int = 1,
    vary: str = "",
    progress: Progress = None,
) -> Results:
    """Run a command on cases, as the command line does.

    Parameters
    ----------
    command
        A command that takes cases, such as "life", "sn-curve", "props", "kf" or "notch".
        `kt --plastic` is "plastic-kt".
    *cases
        Case files, folders of them, or dicts that are shaped like a case file. Numbers are in MPa,
        mm, degrees and seconds. Text may carry another unit, as in "30 ksi".
    overrides
        Values by key that replace those of every case, as `--set` does. None removes a key.
    table
        A file with one joint in each row, as for `--table`.
    methods
        The life methods, or "all". Without any, each case names its own.
    jobs
        The processes for finite elements. With more than one, call this function under
        `if __name__ == "__main__":`.
    vary
        The key whose value "size" finds.
    progress
        Is called with the share of the work that is done, from 0 to 1.

    Returns
    -------
    Results
        One record for each joint, method and load level, in MPa, mm, seconds and cycles. A bad
        case, row or load level is a record whose `error` is set.

    Raises
    ------
    InputError
        If a single case gives no result at all.

    Examples
    --------
    >>> case = {"material": {"hardness_hb": 150}, "joint": {"kf": 1.88},
    ...         "residual_stress": {"initial": 350}, "load": {"max_stress": 300, "min_stress": 30}}
    >>> round(run("life", case)[0]["cycles"])
    109031
    """
    name = parse_choice(command, [*COMMANDS, "size", "hot-spot"])
    batch = Batch(cases, overrides or {}, None if table is None else Path(table))
    return run_on(name, batch, methods, jobs, progress, vary)


def run_on(
    command: str,
    batch: Batch,
    methods: str | Sequence[str],
    jobs: int,
    progress: Progress,
    vary: str,
) -> Results:
    """`run` on cases that are read already, for the command line. It is not public."""
    chosen = _methods(methods)
    if jobs < 1:
        raise InputError(f"--jobs: must be at least 1, not {jobs}")
    if command == "hot-spot":
        from weldfat.commands.hot_spot import hot_spots

        return hot_spots(batch)
    if jobs > most_workers():
        batch.notes.append(f"--jobs {jobs} is lowered to {most_workers()}, all that can run here")
    return run_batch(command, batch, chosen, min(jobs, most_workers()), progress, vary)


def _methods(methods: str | Sequence[str]) -> list[str]:
    with located("--method"):
        return method_names([methods] if isinstance(methods, str) else methods)


def resolve(
    case: Source, *, overrides: Mapping[str, Any] | None = None, methods: str | Sequence[str] = ()
) -> dict[str, Any]:
    """A case with the defaults and estimates that it uses filled in.

    Parameters
    ----------
    case
        A case file, or a dict that is shaped like one.
    overrides
        Values by key that replace those of the case. None removes a key.
    methods
        The life methods whose inputs are filled in. Without any, the case names its own.

    Returns
    -------
    dict
        Nested dicts that are shaped like a case file, in MPa, mm, degrees and seconds.

    Examples
    --------
    >>> case = resolve({"material": {"hardness_hb": 180}})
    >>> case["material"]["fatigue_strength_coefficient"]
    990.0
    """
    return resolve_on(Batch([case], overrides or {}, None), methods)


def resolve_on(batch: Batch, methods: str | Sequence[str]) -> dict[str, Any]:
    """`resolve` on a case that is read already, for the command line. It is not public."""
    from weldfat.commands.resolve import resolve_case

    return resolve_case(batch, _methods(methods))


def rainflow(
    history: str | PathLike[str] | Floats,
    *,
    column: str | int | None = None,
    scale: float = 1.0,
    repeating: bool = False,
    gate: float = 0.0,
    bins: int | None = None,
    slope: float = 3.0,
    equivalent_cycles: float | None = None,
    summary: bool = False,
    progress: Progress = None,
) -> Results:
    """Count the cycles of a load history.

    Parameters
    ----------
    history
        A file, or an array of samples. The ranges come out in the unit of the samples.
    column
        The file's channel, by its name or by its number from 1.
    scale
        A factor on every sample, such as the MPa for each of its units.
    repeating
        Whether the history repeats, so that its residue closes into whole cycles. Otherwise the
        residue is counted as half cycles.
    gate
        Ranges below this are left out. It is in the unit of the scaled samples.
    bins
        Gives a histogram with so many ranges, in place of each cycle.
    slope
        That of the S-N curve for the equivalent range.
    equivalent_cycles
        The cycles for which the equivalent range is given. Without it, they are those counted.
    summary
        Gives one record of totals, in place of the cycles.
    progress
        Is called with the share of the file that is read, from 0 to 1.

    Returns
    -------
    Results
        The `range`, `mean` and `count` of the cycles. `table("summary")` has the totals.

    Examples
    --------
    >>> cycles = rainflow([0, 100, 40, 60, 0], repeating=True)
    >>> sorted((cycle["range"], cycle["count"]) for cycle in cycles)
    [(20.0, 1.0), (100.0, 1.0)]
    """
    from weldfat.commands.rainflow import count_history

    name = _as_text(column)
    return count_history(
        history, name, scale, repeating, gate, bins, slope, equivalent_cycles, summary, progress
    )


def fit(
    file: str | PathLike[str],
    *,
    slope: float | None = None,
    survival: float = 0.95,
    confidence: float = 0.75,
    runout_column: str | int | None = None,
    runout_value: str | int | None = None,
) -> Results:
    """Fit the mean and characteristic S-N curves to a table of test results.

    Parameters
    ----------
    file
        A table with each test's stress range in MPa and its cycles, and any mark for a run-out.
    slope
        The curve's slope m, such as 3. Without it, the slope is fitted too.
    survival
        The share of joints that outlive the characteristic curve, between 0.5 and 1.
    confidence
        The confidence with which they do, between 0.5 and 1.
    runout_column
        The column that marks run-outs, by its name or by its number from 1, where the table does
        not make that plain.
    runout_value
        What that column holds for a run-out.

    Returns
    -------
    Results
        One record, with strengths as ranges in MPa. `table("curve")` has points of both lines.

    Examples
    --------
    >>> fit("cases/butt-tests.csv", slope=3.0)[0]["slope"]
    3.0
    """
    from weldfat.commands.fit import fit_file
    from weldfat.readers.runouts import Choice

    runouts = Choice(_as_text(runout_column), _as_text(runout_value))
    return fit_file(file, slope, survival, confidence, runouts)


def _as_text(value: str | int | None) -> str | None:
    return None if value is None else str(value)
