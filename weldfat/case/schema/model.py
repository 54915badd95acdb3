"""The `[model]` table of the case file."""

from typing import Annotated as A

from weldfat.case.spec import Number, Table, Text, choice, length, number, text

_SPACING = length("Between the points that are assessed; else the seam's own", least=0.01)
SEAM = {
    "name": text("What the output calls it"),
    "points": text("A file of x, y and z", "path"),
    "near": number("A point near its toe", kind="list"),
    "toward": number("A unit vector along its plate, or a point on that", kind="list"),
    "thickness": length("Of its plate; else from the mesh"),
    "spacing": _SPACING,
}
# The tables whose keys a seam may set for itself.
SEAMS_OWN = ("joint.", "design_curve.", "material.", "residual_stress.", "crack_growth.")
STEP_LOAD = {
    "name": text("A label"),
    "step": number("A set of stresses in the file, from 1", at_least=1),
    "max_factor": number("On the step, at one end of the cycle"),
    "min_factor": number("On the step, at its other end"),
    "history": text("A file of that factor in time", "path"),
    "column": text("Its channel: a header name, or a position from 1"),
    "scale": number("The factor for each unit of the history"),
}
Tables = list[dict[str, object]] | None


class Model(Table):
    """A solved finite-element model, its seams and its loads."""

    file: A[Text, text("A .frd, .rst, .op2, .vtu or .vtk file", "path")] = None
    length_unit: A[Text, text("Of its coordinates, such as mm or m")] = None
    stress_unit: A[Text, text("Of its stresses, such as MPa or Pa")] = None
    rule: A[
        str, choice("How stress is brought to the toe", "linearised", "0.4t-1.0t", "0.5t-1.5t")
    ] = "linearised"
    spacing: A[Number, _SPACING] = None
    seam: A[Tables, text("Tables, each with points or near", "events")] = None
    load: A[Tables, text("Tables, each with a step and its factors or history", "events")] = None
