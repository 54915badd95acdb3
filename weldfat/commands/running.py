"""A command, run on a whole batch."""

from collections.abc import Sequence

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.batch.command import Command, Part
from weldfat.batch.records import Collector
from weldfat.batch.solving import solve_batch
from weldfat.case.joints import Joints
from weldfat.commands.registry import find_command
from weldfat.errors import InputError, located
from weldfat.results import Progress, Results
from weldfat.worksheet.jobs import working


def run_batch(
    command: str,
    batch: Batch,
    methods: Sequence[str],
    jobs: int,
    progress: Progress,
    vary: str = "",
) -> Results:
    task = _sizing(vary) if command == "size" else find_command(command)
    collector = Collector(batch, task)
    with working(jobs, progress) as workers:
        for part in solve_batch(task, batch, methods, workers):
            collector.add(part)
    if batch.faults:
        rows, faults = np.array(list(batch.faults)), list(batch.faults.values())
        unread = Joints({}, rows, np.zeros_like(rows))
        collector.add(Part(unread, error=np.array(faults, dtype=object)))
    results = collector.results(lambda other: run_batch(other, batch, methods, jobs, None, vary))
    errors = results.values("error") if not (batch.is_batch or batch.keeps_errors) else [None]
    if all(errors):
        raise InputError(errors[0])
    return results


def _sizing(key: str) -> Command:
    from weldfat.commands.size import size_command

    with located("--vary"):
        if not key:
            raise InputError("name the key to find, such as joint.throat")
        return size_command(key)
