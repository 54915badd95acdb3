"""The `seams` command: the lines of a finite-element model that may be weld toes."""

from pathlib import Path

import numpy as np

from weldfat.errors import InputError
from weldfat.joint.model.seams import step_notes
from weldfat.joint.model.solved import marks, solved_model
from weldfat.results import Message, Results

_MOST_STEP_NOTES = 8


def list_seams(file: str) -> Results:
    """One record for each line, from the longest down."""
    model = solved_model(Path(file))
    toes = model.with_plates(model.lines)
    if not toes:
        raise InputError(
            f"{file}: was read, and has no sharp toe on a plate; a rounded toe or a flush weld "
            "needs a seam with a file of points"
        )
    records = []
    for line, thickness in toes:
        # The file's unit is unknown, so the plate's thickness sets the number of decimals.
        magnitude = int(np.floor(np.log10(thickness)))
        middle = marks(line, thickness)[len(line.points) // 2]
        x, y, z = (middle.round(3 - magnitude) + 0.0).tolist()  # adding zero turns -0.0 into 0.0
        length = round(line.length, 2 - magnitude)
        rounded_thickness = float(f"{thickness:.3g}")
        records.append({"length": length, "thickness": rounded_thickness, "x": x, "y": y, "z": z})
    records.sort(key=lambda record: (-record["length"], *record.values()))
    named = [
        {"case": Path(file).name, "seam": str(number)} | record
        for number, record in enumerate(records, 1)
    ]
    steps = model.solution.stress.shape[1]
    noun = "steps" if steps > 1 else "step"
    notes = [
        f"lengths are in the file's unit, and it has {steps} {noun}",
        *step_notes(model)[:_MOST_STEP_NOTES],
        "not every corner is a weld; paste the point of each that is as near = [x, y, z]",
    ]
    messages = [Message("note", note) for note in notes]
    return Results.from_records(named, messages=messages, inputs=[Path(file)])
