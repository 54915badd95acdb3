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
    """The results of the command called `command`. `vary` is the key that `size` is to find."""
    task = _sizing(vary) if command == "size" else find_command(command)
    collector = Collector(batch, task)
    with working(jobs, progress) as workers:
        for part in solve_batch(task, batch, methods, workers):
            collector.add(part)
    if batch.faults:
        rows = np.array(list(batch.faults))
        faults = np.array(list(batch.faults.values()), dtype=object)
        unread = Joints({}, rows, np.zeros_like(rows))
        collector.add(Part(unread, error=faults))
    results = collector.results(lambda other: run_batch(other, batch, methods, jobs, None, vary))
    if not batch.is_batch and not batch.keeps_errors:
        errors = results.values("error")
        if all(errors):  # a single case without any result fails as a whole
            raise InputError(errors[0])
    return results


def _sizing(key: str) -> Command:
    from weldfat.commands.size import size_command

    with located("--vary"):
        if not key:
            raise InputError("name the key to find, such as joint.throat")
        return size_command(key)
