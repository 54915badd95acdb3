"""The `hot-spot` command: structural stress at each point of a model's seams, for each step."""

import numpy as np

from weldfat.batch.cases import Batch
from weldfat.errors import InputError, located
from weldfat.joint.load.points import ROOT_WARNING
from weldfat.joint.model.points import model_surface, seam_places
from weldfat.joint.model.seams import Seam, case_model, case_seams, step_notes
from weldfat.results import Column, Message, Results
from weldfat.worksheet.sheet import Worksheet

_MOST_NOTES = 8


def hot_spots(batch: Batch) -> Results:
    if batch.is_batch:
        raise InputError("hot-spot takes one case file")
    with located(batch.place(0)):
        if batch.faults:
            raise InputError(batch.faults[0])
        (joints,) = batch.groups()
        sheet = Worksheet(joints)
        seams = case_seams(sheet)
    blocks = [_columns(sheet, seam) for seam in seams]
    columns = {field: np.concatenate([block[field] for block in blocks]) for field in blocks[0]}
    count = len(columns["seam"])
    notes = [f"the rule is {sheet.choice('model.rule')}", *step_notes(case_model(sheet))]
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = ["and so on"]
    messages = [Message("note", note) for note in (*batch.notes, *notes, ROOT_WARNING)]
    for seam in seams:
        messages += [Message("warning", f"seam {seam.name}: {doubt.text}") for doubt in seam.doubts]
    return Results(
        {
            "case": np.repeat(batch.names(joints.rows), count),
            **columns,
            "file": np.repeat(batch.sources(joints.rows), count),
            "error": np.full(count, None),
        },
        messages=messages,
        inputs=batch.files(),
        surface=lambda: model_surface(sheet),
    )


def _columns(sheet: Worksheet, seam: Seam) -> dict[str, Column]:
    """A seam's columns. They have a row for each step of the first point, then of the next."""
    count, steps = seam.stress.hot_spot.shape
    places = seam_places(sheet, seam).fields()
    warnings = [
        "\n".join(doubt.text for doubt in seam.doubts if doubt.where[point])
        for point in range(count)
    ]
    return {
        **{field: np.repeat(values, steps) for field, values in places.items()},
        "step": np.tile(np.arange(1, steps + 1), count).astype(object),
        **{f"{name}_stress": part.ravel() for name, part in seam.stress._asdict().items()},
        "warnings": np.repeat(np.array(warnings, dtype=object), steps),
    }
