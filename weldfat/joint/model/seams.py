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

_THINNEST = 0.5  # mm; a plate outside these two shows a slip of unit
_THICKEST = 300.0
_MOST_STRESS = 1e7  # MPa; more shows a slip of unit
_TOO_COARSE = 6  # an element's size over the thickness, beyond which a seam is refused
_EVEN_PLATE = 0.005  # a thickness within this share of the median is taken as the median
_COARSE = 0.5  # an element's size over the thickness, beyond which a seam is doubted
_MOST_TRACTION = 0.45  # on a free surface, as `Quality` measures it
_NOTABLE_STRESS = 0.02  # of the seam's largest; the traction beside less is only noise


class Seam(NamedTuple):
    """A line of points along one toe, with the structural stress at each.

    `points`, `ends` and `frames` are in the model's unit, `thickness` in mm and `stress` in MPa.
    `own` holds the keys of the case that this seam replaces.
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
    """The mm in the model's unit of length, and the MPa in its unit of stress."""
    millimetres = _unit_factor(sheet, "model.length_unit", "mm")
    megapascals = _unit_factor(sheet, "model.stress_unit", "MPa")
    in_file = case_model(sheet).solution.units
    if in_file:
        _check_unit("model.length_unit", millimetres, in_file[0], "mm")
        _check_unit("model.stress_unit", megapascals, in_file[1], "MPa")
    return millimetres, megapascals


def _unit_factor(sheet: Worksheet, key: str, target: str) -> float:
    # "-" and "1" would pass as no unit at all, and "?" is refused.
    name = sheet.choice(key).strip("- 1") or "?"
    with located(key):
        return conversion(name, target)[0]


def _check_unit(key: str, factor: float, in_file: str, target: str) -> None:
    if abs(factor / conversion(in_file, target)[0] - 1) > 1e-3:
        raise InputError(f"{key}: the model's file says that it is in {in_file}; write that")


def case_seams(sheet: Worksheet) -> list[Seam]:
    """Each [[model.seam]] of the case, placed in the model and read."""
    units = model_units(sheet)
    tables = sheet.value("model.seam")
    assert isinstance(tables, Events)
    model = case_model(sheet)
    rule = sheet.choice("model.rule")
    common = {}
    if sheet.has("model.spacing"):
        common["spacing"] = float(sheet.number("model.spacing")[0])
    seams: dict[str, Seam] = {}
    for number, (table, _) in enumerate(tables.each, 1):
        given: dict[str, Any] = {"name": str(number), **common, **table}
        with located(f"model.seam {given['name']}"):
            if given["name"] in seams:
                raise InputError("is the name of two seams; give each its own")
            points_version = stamp(given.get("points", Path()))
            key = (tuple(given.items()), points_version, rule, units)
            if key not in model.found:
                model.found[key] = _seam(model, given, rule, *units)
            seams[given["name"]] = model.found[key]
    listed = np.vstack([seam.points for seam in seams.values()])
    return [_with_corners(model, seam, listed) for seam in seams.values()]


def _with_corners(model: Solved, seam: Seam, listed: Floats) -> Seam:
    """The seam, with a doubt for each toe that goes on from its ends and is not `listed`.

    A weld that is carried round a corner is several seams, and the worst may be left out.
    """
    reach = float(seam.frames.thickness.min())
    for line in model.lines:
        line_ends = line.points[[0, -1], None]
        centre = middle(line)[0]
        meets = length(line_ends - seam.ends).min() < 0.01 * reach
        is_listed = length(listed - centre).min() < line.length / 4
        if meets and not is_listed:
            where = ", ".join(f"{value:.5g}" for value in centre)
            words = f"the toe goes on round a corner, near [{where}], and no seam is listed there"
            doubt = Doubt(words, np.ones(len(seam.points), dtype=bool))
            seam = seam._replace(doubts=[*seam.doubts, doubt])
    return seam


def _seam(
    model: Solved, table: Mapping[str, Any], rule: str, millimetres: float, megapascals: float
) -> Seam:
    placed = place(model, table, millimetres)
    count = len(placed.points)
    thickness = placed.frames.thickness * millimetres
    if not _THINNEST <= thickness.min() <= thickness.max() <= _THICKEST:
        raise InputError(f"its plate is {thickness[0]:.3g} mm thick; is model.length_unit right?")
    found, quality = structural_stress(
        model.mesh, model.solution.stress, placed.frames, placed.is_shell, rule
    )
    stress = _in_megapascals(found, megapascals)
    _check_reading(model, stress, quality)

    from_reader = [f"the file's reader says: {words}" for words in model.solution.doubts]
    everywhere = np.ones(count, dtype=bool)
    doubts = [Doubt(words, everywhere) for words in dict.fromkeys(placed.warnings + from_reader)]
    doubts += _doubts(quality, stress)
    is_typed = "thickness" in table
    return Seam(
        name=table["name"],
        points=placed.points,
        ends=placed.ends,
        frames=placed.frames,
        thickness=np.full(count, table["thickness"]) if is_typed else _rounded(thickness),
        stress=stress,
        own={key: value for key, value in table.items() if "." in key},
        has_own_thickness=is_typed,
        doubts=doubts,
    )


def _in_megapascals(found: Structural, megapascals: float) -> Structural:
    """The stress in MPa, with zero for what is only rounding.

    A step may have no stress here. It stays NaN, and is refused if it is loaded.
    """
    largest = np.abs(found).max(axis=(0, 1), where=~np.isnan(found), initial=0)
    floor = 1e-9 * largest
    parts = [np.where(np.abs(part) < floor, 0, part * megapascals) for part in found]
    return Structural(*parts)


def _check_reading(model: Solved, stress: Structural, quality: Quality) -> None:
    """Refuse a stress that is missing, or that cannot be trusted."""
    if np.isnan(stress.hot_spot).all(axis=1).any() or np.isinf(stress).any():
        raise InputError("the model has no stress, or no metal, at some places that are read")
    if np.nanmax(np.abs(stress.hot_spot)) > _MOST_STRESS:
        raise InputError("its stress passes 10,000,000 MPa; is model.stress_unit right?")
    if np.median(quality.coarseness) > _TOO_COARSE:
        raise InputError("its elements are over six thicknesses long; check model.length_unit")
    if model.solution.lacks_midsides and quality.touches_toe.any():
        raise InputError(
            "the file has no midside stresses, and averaged ones in an element at the toe read "
            "up to 20 % low; give the solver's own file, or elements under 0.3 of the thickness"
        )


def _rounded(thickness: Floats) -> Floats:
    """The thickness to the three digits that its search bears out. An even plate gets one value."""
    usual = np.median(thickness)
    even = np.where(np.abs(thickness / usual - 1) < _EVEN_PLATE, usual, thickness)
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
    is_notable = size > _NOTABLE_STRESS * size.max()
    is_pulled = ((quality.traction > _MOST_TRACTION) & is_notable).any()
    found = [
        Doubt(coarse, quality.coarseness > _COARSE),
        Doubt(pulled, np.full(len(quality.coarseness), is_pulled)),
    ]
    return [doubt for doubt in found if doubt.where.any()]


def step_notes(model: Solved) -> list[str]:
    """What the steps are, where their numbers alone do not tell."""
    told = {**model.solution.labels, **model.solution.oddities}
    return [f"step {number} is {words}" for number, words in told.items()]
