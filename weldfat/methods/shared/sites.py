"""The sites that compete in a joint: the toe, and the root of a load-carrying cruciform."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.crack.growth import Crack
from weldfat.core.loading.cycles import Load
from weldfat.core.loading.service import ServiceLoad
from weldfat.worksheet.sheet import Worksheet

ONCE = floats([1.0])
_ROOT_CRACK = "from the unfused root, by Frank and Fisher (1979)"


def explain_intensity(crack: Crack, load: Load, residual: Floats, sheet: Worksheet) -> None:
    """Record K and the rate at the first depth, from which the integral can be checked."""
    highest, lowest = crack.intensities(0, load, residual)
    source = "at the initial depth, with residual stress"
    sheet.step("initial_max_intensity", "Kmax", highest, "N/mm^1.5", source=source)
    sheet.step("initial_min_intensity", "Kmin", lowest, "N/mm^1.5", source=source)


def explain_sites(lives: Mapping[str, Floats], sheet: Worksheet, source: str = _ROOT_CRACK) -> None:
    """Record the life at each site, and which fails first. `source` is that of the root's."""
    if len(lives) == 1:
        sheet.label("failure_site", np.array(next(iter(lives)), dtype=object))
        return
    sheet.step("toe_cycles", "Ntoe", lives["toe"], "cycles", source="were the root sound")
    sheet.step("root_cycles", "Nroot", lives["root"], "cycles", source=source)
    site = np.where(lives["root"] < lives["toe"], "root", "toe")
    sheet.label("failure_site", site.astype(object))


def shortest(lives: Mapping[str, Floats]) -> Floats:
    return floats(np.min(np.broadcast_arrays(*lives.values()), axis=0))


def worst_damage(damages: Mapping[str, Floats]) -> Floats:
    """Each cycle's damage at the site that takes the most in all."""
    each = np.broadcast_arrays(*damages.values())
    if len(each) == 1:
        return floats(each[0])
    return floats(np.choose(np.argmax([damage.sum(axis=0) for damage in each], axis=0), each))


def cycles_of(damage: Floats, service: ServiceLoad) -> Floats:
    """The life in counted cycles, to a damage of 1."""
    total = damage.sum(axis=0)
    return np.where(total == 0, np.inf, service.signal.per_pass / total)


def offer_growth(
    cracks: Mapping[str, Crack],
    loads: Mapping[str, Load],
    counts: Floats,
    residual: Floats,
    start: Floats | float,
    sheet: Worksheet,
) -> None:
    """Offer the table of depth against cycles. The toe's crack begins after `start` cycles."""
    found: dict[str, Floats] = {}

    def table(joint: int) -> dict[str, Any]:
        with np.errstate(all="ignore"):
            for site, crack in cracks.items() if not found else ():
                passes = crack.growth(loads[site], counts, residual)
                found[site] = counts.sum() * passes + (start if site == "toe" else 0)
        paths = [crack.path for crack in cracks.values()]
        return {
            "site": [site for site, path in zip(cracks, paths, strict=True) for _ in path.depth],
            "depth": np.concatenate([path.depth[:, joint] for path in paths]),
            "aspect_ratio": np.concatenate([path.aspect[:, joint] for path in paths]),
            "cycles": np.concatenate([cycles[:, joint] for cycles in found.values()]),
        }

    sheet.offer_table("growth", table)
