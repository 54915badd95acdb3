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
    """Run a command, such as "life", on case files, folders or mappings.

    `overrides`, `table`, `methods` and `jobs` are `--set`, `--table`, `--method` and `--jobs`.
    `vary` is the key that "size" finds.
    `progress` is called with the share of the work that is done.
    A single case that gives no result at all raises
    `InputError`; otherwise a bad case, row or load level is a record with `error` set.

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
    """The case as nested dicts, with every default and estimate that it uses filled in."""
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
    """Count the cycles of a file or an array. The arguments are the options of the command."""
    from weldfat.commands.rainflow import count_history

    name = None if column is None else str(column)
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
    """Fit the mean and characteristic S-N curves to a table of test results."""
    from weldfat.commands.fit import fit_file
    from weldfat.readers.runouts import Choice

    column, value = (None if v is None else str(v) for v in (runout_column, runout_value))
    return fit_file(file, slope, survival, confidence, Choice(column, value))
