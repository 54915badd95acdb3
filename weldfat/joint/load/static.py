"""Whether the plate and its welds bear the load's peak at all. No fatigue method tells that.

Each stress is that of the worst instant of any event, on the face or the throat where bending adds
to the axial stress. Misalignment is left out, since yielding straightens the joint.
"""

from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.channels import Channels
from weldfat.core.loading.collapse import PLASTIC_SHAPE_FACTOR
from weldfat.core.notch.root import Root
from weldfat.joint.material.properties import (
    WEAKEST_STEEL,
    has_strength,
    tensile_strength,
    yield_strength,
)
from weldfat.joint.root import states_root, weld_root
from weldfat.results import AT_THE_LIMIT
from weldfat.worksheet.sheet import Worksheet


class Section(NamedTuple):
    """The joint's section under its load. A random load has the peak of so many `passes`."""

    channels: Channels
    root: Root | None  # where the size of the welds is stated
    tensile_strength: Floats | None

    @classmethod
    def of(cls, sheet: Worksheet, channels: Channels) -> "Section":
        strength = tensile_strength(sheet) if has_strength(sheet) else None
        root = weld_root(sheet) if states_root(sheet) else None
        return cls(channels, root, strength)

    def throat_peak(self, passes: Numbers | None = None) -> Floats:
        """The highest stress in the welds' throats; zero where their size is not stated."""
        if self.root is None:
            return np.zeros(1)
        stress = self.channels.section_stress(self.root.bending_share, passes)
        return self.root.stress_factor * stress

    def collapse_stress(self, passes: Numbers | None = None) -> Floats:
        """The stress in a plate that has yielded through, or in the throats where that is more."""
        plate = self.channels.section_stress(1 / PLASTIC_SHAPE_FACTOR, passes)
        return np.maximum(plate, self.throat_peak(passes))

    def utilisation(self, passes: Numbers | None = None) -> Floats:
        """The collapse stress over the tensile strength; zero if no strength is known."""
        if self.tensile_strength is None:
            return np.zeros(1)
        return self.collapse_stress(passes) / self.tensile_strength


def check_static_strength(
    sheet: Worksheet, channels: Channels, scale: Numbers = 1.0, passes: Numbers | None = None
) -> None:
    """Warn where the section yields or breaks under so many times the load."""
    section = Section.of(sheet, channels)
    limit = yield_strength(sheet) if has_strength(sheet) else WEAKEST_STEEL
    surface = channels.section_stress(1.0, passes, floor=limit / scale)
    peak = scale * np.maximum(surface, section.throat_peak(passes))
    if section.tensile_strength is None:
        unchecked = "no strength is given, so the peak of {:.0f} MPa is not checked against one"
        sheet.warn(peak > limit, f"{unchecked}; give material.yield_strength", peak)
        return
    collapse = scale * section.collapse_stress(passes)
    breaks = collapse > section.tensile_strength * AT_THE_LIMIT
    sheet.warn(
        breaks,
        "the section's peak of {:.0f} MPa is at or above the tensile strength of {:.0f} MPa: "
        "the joint breaks in the first cycle",
        collapse,
        section.tensile_strength,
    )
    sheet.warn(
        (peak > limit) & ~breaks,
        "net-section yield: the nominal peak of {:.0f} MPa is above the yield strength of "
        "{:.0f} MPa, and the method holds only below it",
        peak,
        limit,
    )
