"""A case's seams, each with its structural stress in every step of the model."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from weldfat.case.points import Doubt
from weldfat.case.values import Events, Value
from weldfat.core.arrays import Floats
from weldfat.core.seams.frames import Frames
from weldfat.core.seams.stress import Quality, Structural, structural_stress
from weldfat.core.seams.vectors import length
from weldfat.errors import InputError, located
from weldfat.joint.model.placing import place
from weldfat.joint.model.solved import Solved, middle, solved_model
from weldfat.readers.source import stamp
from weldfat.readers.units import conversion
from weldfat.worksheet.sheet import Worksheet

_PLAUSIBLE = (0.5, 300.0)  # mm of thickness
_COARSE = 0.5  # an element's size over the thickness
_MOST_TRACTION = 0.45


class Seam(NamedTuple):
    """`points` and `frames` are in the model's unit, `thickness` in mm and `stress` in MPa.

    `own` are the keys of the case that it replaces.
    """

    name: str
    points: Floats
    ends: Floats
    frames: Frames
    thickness: Floats
    stress: Structural
    own: Mapping[str, Value]
    has_own_thickness: bool
    doubts: Sequence[Doubt]


def case_model(sheet: Worksheet) -> Solved:
    path = sheet.path("model.file")
    with located("model.file"):
        return solved_model(path)


def model_units(sheet: Worksheet) -> tuple[float, float]:
    """The mm and the MPa in the model's units."""
    keys = {"model.length_unit": "mm", "model.stress_unit": "MPa"}
    factors = []
    for key, target in keys.items():
        name = sheet.choice(key)
        with located(key):
            factors.append(conversion(name.strip("- 1") or "?", target)[0])
    named = case_model(sheet).solution.units or ()
    for (key, target), factor, own in zip(keys.items(), factors, named, strict=False):
        if abs(factor / conversion(own, target)[0] - 1) > 1e-3:
            raise InputError(f"{key}: the model's file says that it is in {own}; write that")
    return factors[0], factors[1]


def case_seams(sheet: Worksheet) -> list[Seam]:
    units, tables = model_units(sheet), sheet.value("model.seam")
    assert isinstance(tables, Events)
    model, rule, common = case_model(sheet), sheet.choice("model.rule"), {}
    if sheet.has("model.spacing"):
        common["spacing"] = float(sheet.number("model.spacing").min())
    seams: dict[str, Seam] = {}
    for number, (table, _) in enumerate(tables.each, 1):
        given: dict[str, Any] = {"name": str(number), **common, **table}
        with located(f"model.seam {given['name']}"):
            if given["name"] in seams:
                raise InputError("is the name of two seams; give each its own")
            key = *given.items(), stamp(given.get("points", Path())), rule, units
            if key not in model.found:
                model.found[key] = _seam(model, given, rule, *units)
            seams[given["name"]] = model.found[key]
    listed = np.vstack([seam.points for seam in seams.values()])
    return [_with_corners(model, seam, listed) for seam in seams.values()]


def _with_corners(model: Solved, seam: Seam, listed: Floats) -> Seam:
    """A weld that is carried round a corner is several seams, and the worst may be left out."""
    reach = float(seam.frames.thickness.min())
    for line in model.lines:
        meets = length(line.points[[0, -1], None] - seam.ends).min() < 0.01 * reach
        is_listed = length(listed - middle(line)[0]).min() < line.length / 4
        if meets and not is_listed:
            where = ", ".join(f"{value:.5g}" for value in middle(line)[0])
            words = f"the toe goes on round a corner, near [{where}], and no seam is listed there"
            doubt = Doubt(words, np.ones(len(seam.points), dtype=bool))
            seam = seam._replace(doubts=[*seam.doubts, doubt])
    return seam


def _seam(
    model: Solved, table: Mapping[str, Any], rule: str, millimetres: float, megapascals: float
) -> Seam:
    points, frames, is_shell, ends, said = place(model, table, millimetres)
    thickness = frames.thickness * millimetres
    if not _PLAUSIBLE[0] <= thickness.min() <= thickness.max() <= _PLAUSIBLE[1]:
        raise InputError(f"its plate is {thickness[0]:.3g} mm thick; is model.length_unit right?")
    found, quality = structural_stress(model.mesh, model.solution.stress, frames, is_shell, rule)
    # A step may have no stress here. It stays NaN, and is refused if it is loaded.
    largest = np.abs(found).max(axis=(0, 1), where=~np.isnan(found), initial=0)
    floor = 1e-9 * largest  # what rounding leaves of nothing
    stress = Structural(*(np.where(np.abs(part) < floor, 0, part * megapascals) for part in found))
    if np.isnan(stress.hot_spot).all(axis=1).any() or np.isinf(stress).any():
        raise InputError("the model has no stress, or no metal, at some places that are read")
    if np.nanmax(np.abs(stress.hot_spot)) > 1e7:
        raise InputError("its stress passes 10,000,000 MPa; is model.stress_unit right?")
    if np.median(quality.coarseness) > 6:
        raise InputError("its elements are over six thicknesses long; check model.length_unit")
    if model.solution.lacks_midsides and quality.touches_toe.any():
        raise InputError(
            "the file has no midside stresses, and averaged ones in an element at the toe read "
            "up to 20 % low; give the solver's own file, or elements under 0.3 of the thickness"
        )
    said += [f"the file's reader says: {words}" for words in model.solution.doubts]
    everywhere = np.ones(len(points), dtype=bool)
    doubts = [Doubt(words, everywhere) for words in dict.fromkeys(said)]
    doubts += _doubts(quality, stress)
    own = {key: value for key, value in table.items() if "." in key}
    is_typed = "thickness" in table
    thickness = np.full(len(points), table["thickness"]) if is_typed else _rounded(thickness)
    return Seam(table["name"], points, ends, frames, thickness, stress, own, is_typed, doubts)


def _rounded(thickness: Floats) -> Floats:
    """To the three digits that the search for it bears out. An even plate gets one value."""
    usual = np.median(thickness)
    even = np.where(np.abs(thickness / usual - 1) < 0.005, usual, thickness)
    return np.array([float(f"{value:.3g}") for value in even.tolist()])


def _doubts(quality: Quality, stress: Structural) -> list[Doubt]:
    coarse = (
        "elements are large beside the thickness, and can be off by 27 % in stress or 2 in life"
    )
    pulled = (
        "the plate's free surface carries stress: are the components in the global axes, and in "
        "the order xx, yy, zz, xy, yz, zx?"
    )
    sizes = np.hypot(stress.hot_spot, stress.shear)
    size = sizes.max(axis=0, where=~np.isnan(sizes), initial=0)  # of the steps that have a stress
    is_pulled = ((quality.traction > _MOST_TRACTION) & (size > 0.02 * size.max())).any()
    found = [
        Doubt(coarse, quality.coarseness > _COARSE),
        Doubt(pulled, np.full(len(quality.coarseness), is_pulled)),
    ]
    return [doubt for doubt in found if doubt.where.any()]


def step_notes(model: Solved) -> list[str]:
    """What the steps are, where their numbers alone do not tell."""
    told = {**model.solution.labels, **model.solution.oddities}
    return [f"step {number} is {words}" for number, words in told.items()]
