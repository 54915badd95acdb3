"""The `weld` command: what a welding simulation gives."""

from typing import Any

import numpy as np

from weldfat.batch.command import Answer, Command
from weldfat.commands.fields import step_fields
from weldfat.core.arrays import Floats, floats
from weldfat.core.fe import strains
from weldfat.core.material.hardening import CARBON_DIVISORS, haz_hardness
from weldfat.core.welding import readings
from weldfat.core.welding.simulation import Weld
from weldfat.joint.residual import is_simulated, simulated_stress
from weldfat.joint.welding.simulation import simulated_welds
from weldfat.results import MeshField
from weldfat.worksheet.sheet import Worksheet

_MOST_CARBON = 0.3  # %, up to which the formula for the hardness holds
_FIELDS = (
    "toe_stress",
    "max_longitudinal_stress",
    "max_transverse_stress",
    "max_von_mises_stress",
    "cooling_time_t85",
    "energy_balance_error",
    "fusion_zone_width",
    "haz_width",
    "haz_hardness_hv",
)


def _weld(sheet: Worksheet) -> Answer:
    step = sheet.step
    welds = simulated_welds(sheet)
    if is_simulated(sheet):
        sheet.filled["residual_stress.initial"] = simulated_stress(sheet)[0]  # for `resolve`
    patch = "across the weld, averaged over 2 by 1 mm at the worst place of any toe"
    at_toe = welds.values(lambda weld: readings.worst_toe(weld).stress)
    step("toe_stress", "", at_toe, "MPa", source=patch)
    longitudinal, transverse, von_mises = welds.values(readings.largest_stresses)
    step("max_longitudinal_stress", "", longitudinal, "MPa")
    step("max_transverse_stress", "", transverse, "MPa")
    step("max_von_mises_stress", "", von_mises, "MPa")
    last = welds.values(lambda weld: weld.thermal.cooling_times[-1])
    step("cooling_time_t85", "", last, "s", source="from 800 to 500 C, in the last pass's bead")
    sheet.warn(np.isnan(last), "the last bead did not cool from 800 to 500 C, so there is no t8/5")
    step("energy_balance_error", "", welds.values(lambda weld: weld.energy_balance_error))
    solidus = float(sheet.number("welding.steel.solidus").min())
    fusion, affected = welds.values(lambda weld: readings.zone_widths(weld, solidus))
    step("fusion_zone_width", "", fusion, "mm")
    step("haz_width", "", affected, "mm", source="from the fusion zone out to a peak of 727 C")
    if sheet.has("material.composition"):
        _hardness(sheet, welds.values(_fastest_cooling))
    tables = {
        "profile": lambda joint: _profiles(welds[joint]),
        "thermal-cycles": lambda joint: _cycles(welds[joint]),
    }
    return Answer(step_fields(sheet, _FIELDS), tables=tables, mesh=lambda: _mesh(welds[0]))


def _fastest_cooling(weld: Weld) -> float:
    """The shortest t8/5 among the passes that end a side, whose hard zone no later one tempers."""
    last_pass_of_side = {aim.direction: number for number, aim in enumerate(weld.section.aims)}
    times = weld.thermal.cooling_times[list(last_pass_of_side.values())]
    if np.isnan(times).all():
        return np.nan
    return float(np.nanmin(times))


def _hardness(sheet: Worksheet, cooling_time: Floats) -> None:
    composition = {name: sheet.number(f"material.composition.{name}") for name in CARBON_DIVISORS}
    carbon = composition["carbon"]
    outside = "the HAZ hardness holds up to 0.3 % of carbon, not at {:g} %"
    sheet.warn(carbon > _MOST_CARBON, outside, carbon)
    source = "Düren (1985), at the shortest t8/5 of a pass that ends a side"
    sheet.step("haz_hardness_hv", "", haz_hardness(composition, cooling_time), "HV", source=source)


def _named(stress: Floats) -> dict[str, Floats]:
    """The columns of a stress whose first axis is its Mandel components."""
    return {
        "transverse_stress": stress[0],
        "longitudinal_stress": stress[2],
        "through_thickness_stress": stress[1],
        "von_mises_stress": strains.von_mises(stress),
    }


def _profiles(weld: Weld) -> dict[str, Any]:
    lines = readings.profiles(weld)
    return {
        "line": [name for name, line in lines.items() for _ in line.position],
        "position": np.concatenate([line.position for line in lines.values()]),
        **_named(np.hstack([line.stress for line in lines.values()])),
    }


def _cycles(weld: Weld) -> dict[str, Any]:
    """The temperature at each probe against time."""
    record = weld.thermal
    top = weld.section.toes[0].place.imag
    return {
        "x": np.repeat(record.probes.real, len(record.times)),
        "depth": np.repeat(top - record.probes.imag, len(record.times)),
        "time": np.tile(record.times, len(record.probes)),
        "temperature": record.cycles.ravel(),
    }


def _mesh(weld: Weld) -> MeshField:
    """The section's quadrilaterals, or for a solid the bricks between its planes."""
    section = weld.section
    planes = weld.planes
    # Each node of the section gives one point in each plane, and those are numbered in a row.
    nodes = np.repeat(section.nodes, len(planes))
    points = np.column_stack([nodes.real, nodes.imag, np.resize(planes, len(nodes))])
    cells = section.quads
    if len(planes) > 1:
        layers = np.arange(len(planes) - 1)
        near_faces = cells[:, None, :] * len(planes) + layers[:, None]
        far_faces = near_faces + 1
        cells = np.concatenate([near_faces, far_faces], axis=2).reshape(-1, 8)
    by_cell = _named(weld.stress.reshape(len(weld.stress), -1))
    by_cell["pass"] = floats(np.repeat(section.pass_of + 1, weld.stress.shape[2]))
    return MeshField(
        points,
        cells,
        {"peak_temperature": weld.thermal.peaks.ravel()},
        by_cell,
        section.toes[0].place,
    )


WELD = Command(_weld, _FIELDS)
