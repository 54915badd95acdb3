"""The `seams` command: the lines of a finite-element model that may be weld toes."""

from pathlib import Path

import numpy as np

from weldfat.errors import InputError
from weldfat.joint.model.seams import step_notes
from weldfat.joint.model.solved import marks, solved_model
from weldfat.results import Message, Results


def list_seams(file: str) -> Results:
    model = solved_model(Path(file))
    if not (toes := model.with_plates(model.lines)):
        raise InputError(
            f"{file}: was read, and has no sharp toe on a plate; a rounded toe or a flush weld "
            "needs a seam with a file of points"
        )
    records = []
    for line, thickness in toes:
        digits = 4 - int(np.floor(np.log10(thickness)))
        point = marks(line, thickness)[len(line.points) // 2].round(digits - 1) + 0.0
        sizes = {"length": round(line.length, digits - 2), "thickness": float(f"{thickness:.3g}")}
        records.append(sizes | dict(zip("xyz", point.tolist(), strict=True)))
    records.sort(key=lambda record: (-record["length"], *record.values()))
    named = [{"case": Path(file).name, "seam": str(n)} | r for n, r in enumerate(records, 1)]
    steps = model.solution.stress.shape[1]
    notes = [
        f"lengths are in the file's unit, and it has {steps} step{'s' * (steps > 1)}",
        *step_notes(model)[:8],
        "not every corner is a weld; paste the point of each that is as near = [x, y, z]",
    ]
    messages = [Message("note", note) for note in notes]
    return Results.from_records(named, messages=messages, inputs=[Path(file)])
