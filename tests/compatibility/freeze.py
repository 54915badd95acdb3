"""The names and results that later versions must keep.

`python -m tests.compatibility.freeze` adds what is new to the frozen files, and changes nothing
that they hold. To correct a wrong result, delete its entry first.
"""

import inspect
import json
from contextlib import suppress
from pathlib import Path

import typer

import weldfat
from weldfat.case.keys import DEFAULTS, KEYS
from weldfat.cli.app import build_app
from weldfat.commands.seams import list_seams
from weldfat.material import correlations
from weldfat.methods.registry import METHODS
from weldfat.output.records import json_text

FOLDER = Path(__file__).parent / "format-1"
NAMES, RESULTS = FOLDER / "names.txt", FOLDER / "results.jsonl"
FREE_TEXT = ("assumptions", "warnings", "error")


def names():
    """One line for each command, option, method, key, choice, default and Python argument."""
    program = typer.main.get_command(build_app())
    for name, command in {"weldfat": program, **program.commands}.items():
        yield from (f"option {name} {o}" for p in command.params for o in p.opts if o[0] == "-")
    yield from (f"method {name}" for name in METHODS)
    for key, spec in KEYS.items():
        yield f"key {key}"
        yield from (f"choice {key} {choice}" for choice in spec.choices)
    yield from (f"default {key} {value}" for key, value in DEFAULTS.items())
    yield from (f"python {name}" for name in weldfat.__all__)
    public = {name: getattr(weldfat, name) for name in weldfat.__all__}
    public |= {f"Results.{name}": getattr(weldfat.Results, name) for name in ("column", "table")}
    public |= {
        f"correlations.{name}": function
        for name, function in inspect.getmembers(correlations, inspect.isfunction)
        if function.__module__.endswith("correlations") and name[0] != "_"
    }
    for name, function in public.items():
        if inspect.isfunction(function):
            for place, p in enumerate(inspect.signature(function).parameters.values()):
                where = "keyword" if p.kind is p.KEYWORD_ONLY else place
                yield f"python {name} {where} {p.replace(annotation=p.empty)}"


def records(run):
    """The JSON output of a run such as "life butt.toml goodman"."""
    command, file, *methods = run.split()
    if command == "seams":
        results = list_seams(FOLDER / file)
    elif command in ("rainflow", "fit"):
        options = {"column": "strain", "bins": 4} if command == "rainflow" else {}
        results = getattr(weldfat, command)(FOLDER / file, **options)
    elif command == "size":
        results = weldfat.run(command, FOLDER / file, vary=methods[0])
    elif file.endswith(".csv"):
        results = weldfat.run(command, FOLDER / "butt.toml", table=FOLDER / file)
    else:
        results = weldfat.run(command, FOLDER / file, methods=methods)
    return json.loads("".join(json_text(results)))


def frozen_results():
    """The frozen records, by run."""
    runs = {}
    for line in RESULTS.read_text("utf-8").splitlines():
        run, record = json.loads(line)
        runs.setdefault(run, []).append(record)
    return runs


def _runs():
    yield from (
        "rainflow gauge.csv",
        "fit butt-tests.csv",
        "life joints.csv",
        "seams stiffener.frd.gz",
    )
    yield from (f"life butt.toml {method}" for method in METHODS)
    yield from ("sn-curve butt.toml", "plastic-kt butt.toml", "weld jouzdani-heidari.toml")
    yield from (f"{command} goo-yang-butt.toml" for command in ("props", "kf", "notch"))
    yield from ("kt cruciform-bead.toml", "kt tube-bead.toml", "traverse required-life.toml")
    yield from ("hot-spot fe-model.toml", "kt scan.toml", "size throat-size.toml joint.throat")
    yield from (f"life {case.name}" for case in sorted(FOLDER.glob("*.toml")))


def _kept(field, value):
    if field in FREE_TEXT:
        return None
    return float(f"{value:.8g}") if isinstance(value, float) else value


def main():
    NAMES.touch()
    RESULTS.touch()
    lines = dict.fromkeys([*NAMES.read_text("utf-8").splitlines(), *names()])
    NAMES.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    done = frozen_results()
    with RESULTS.open("a", encoding="utf-8") as file:
        for run in (run for run in _runs() if run not in done):
            with suppress(weldfat.InputError):  # a method that the case has no input for
                for record in records(run):
                    kept = {field: _kept(field, value) for field, value in record.items()}
                    print(json.dumps([run, kept], separators=(",", ":")), file=file)


if __name__ == "__main__":
    main()
