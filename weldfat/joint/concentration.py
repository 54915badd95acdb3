"""Kt and the stress below the toe of a bead's section: interpolated where that was checked, and
else solved."""

from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Ints, floats
from weldfat.core.crack.stations import STATIONS
from weldfat.core.notch import interpolated
from weldfat.core.notch.bead import Bead
from weldfat.worksheet.per_joint import distinct
from weldfat.worksheet.sheet import Worksheet

_LOADS = ("axial", "bending")


class Section(NamedTuple):
    """The stress concentration of each joint's section.

    `kt` is by load. `paths` takes the indices of some joints, and gives their stress along the
    plate by load (axial, then bending), station and joint.
    """

    kt: dict[str, Floats]
    paths: Callable[[Ints], Floats]
    is_interpolated: bool

    @property
    def method(self) -> str:
        """How Kt was found, as the field `kt_method` names it."""
        return "interpolated" if self.is_interpolated else "fe"

    @property
    def source(self) -> str:
        if self.is_interpolated:
            return "interpolated from finite elements"
        return "by finite elements"


def section_of(sheet: Worksheet, bead: Bead) -> Section:
    """Interpolate the bead's section where that was checked, and else solve it.

    A case that states its mesh is always solved.
    """
    is_fused = (2 * bead.penetration >= bead.thickness).all()
    if bead.type == "load-carrying-cruciform" and is_fused:
        bead = bead._replace(type="cruciform", penetration=0.0)
    is_covered = interpolated.covers(bead) & (not sheet.has("joint.mesh_edges"))
    if not sheet.holds_for_all(is_covered):
        return _solved(sheet, bead)
    fit = _fit(bead.type)
    ratios = interpolated.ratios(bead)
    first, index = distinct(sheet, *ratios)
    kt = _interpolated_kt(bead.type, ratios[:, first].tobytes(), len(first))[:, index]

    def paths(joints: Ints) -> Floats:
        return interpolated.interpolated_paths(fit, bead.take(joints), kt[:, joints])

    return Section(dict(zip(_LOADS, kt, strict=True)), paths, is_interpolated=True)


@lru_cache(maxsize=4)
def _interpolated_kt(kind: str, ratios: bytes, count: int) -> Floats:
    """One calculation asks for the same beads many times. Their ratios are the cache's key."""
    return interpolated.kt_of_ratios(_fit(kind), kind, np.frombuffer(ratios).reshape(-1, count))


@cache
def _fit(kind: str) -> interpolated.Fit:
    with np.load(Path(__file__).with_name("beads.npz")) as file:
        arrays = [floats(file[f"{kind} {field}"]) for field in interpolated.Fit._fields]
    return interpolated.Fit(*arrays)


def _solved(sheet: Worksheet, bead: Bead) -> Section:
    from weldfat.joint.elastic import elastic_models

    models = elastic_models(sheet, bead)
    loads = list(models.items[0].kt)
    by_load = models.values(lambda model: list(model.kt.values()))
    kt = dict(zip(loads, by_load, strict=True))

    def at_stations(joint: int, load: str) -> Floats:
        path = models[joint].paths[load]
        return floats(np.interp(STATIONS * bead.thickness[joint], path.depth, path.normal))

    def paths(joints: Ints) -> Floats:
        by_joint = []
        for joint in joints.tolist():
            by_joint.append([at_stations(joint, load) for load in _LOADS])
        return floats(by_joint).transpose(1, 2, 0)

    return Section(kt, paths, is_interpolated=False)
