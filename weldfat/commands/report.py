"""What goes into a report: the life, the models behind it, and what it is sensitive to."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from weldfat.batch.cases import Batch
from weldfat.batch.solving import method_names
from weldfat.commands.resolve import resolve_case
from weldfat.commands.running import run_batch
from weldfat.commands.sensitivity import life_sensitivity
from weldfat.errors import InputError
from weldfat.results import Progress, Report, Results


def gather_report(batch: Batch, methods: Sequence[str], progress: Progress) -> Report:
    chosen = method_names(methods)
    if batch.is_batch:
        raise InputError("a report is of one case file, not a folder")
    life = run_batch("life", batch, chosen, jobs=1, progress=progress)
    others = {}
    for command in _illustrating_commands(life):
        with suppress(InputError):
            others[command] = life.again(command)
    (joints,) = batch.groups()
    first_solved = next(record for record in life if not record["error"])
    sensitivity = life_sensitivity(joints.by_level(), first_solved["method"])
    return Report(
        life=life,
        others=others,
        sensitivity=sensitivity.rows,
        sensitivity_of=sensitivity.subject,
        case=resolve_case(batch, chosen),
        command=_command_line(chosen),
    )


def _command_line(methods: Sequence[str]) -> str:
    """What gives these lives again from the resolved case, which can name one method itself."""
    command = "weldfat life case.toml"
    if len(methods) > 1:
        command += "".join(f" --method {name}" for name in methods)
    return command


def _illustrating_commands(life: Results) -> Iterator[str]:
    """The commands whose pictures show what the life rests on."""
    if life.has_points:
        return
    choices = {key: word for working in life.workings for key, word in working.choices.items()}
    if "local_strain_amplitude" in life.columns and "initiation_cycles" not in life.columns:
        yield "notch"
    if choices.get("joint.kt_method") == "fe":
        yield "kt"
    if "welding.model" in choices:
        yield "weld"
