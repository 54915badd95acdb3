"""The sites that compete in a joint: the toe, and the root of a load-carrying cruciform."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.crack.duty import Driven
from weldfat.core.crack.growth import Crack
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.grouping import grouped, ungrouped
from weldfat.core.loading.service import ServiceLoad
from weldfat.methods.method import Method
from weldfat.worksheet.sheet import Worksheet

_ROOT_CRACK = "from the unfused root, by Frank and Fisher (1979)"


class ToeAndRoot(Method):
    """A method that can check a root as well as the toe."""

    sees_root = True

    @abstractmethod
    def explain_at(self, loads: Mapping[str, Load], sheet: Worksheet) -> Mapping[str, Floats]:
        """The life of each place under its own load, with the steps recorded."""

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        return shortest(self.explain_at(dict.fromkeys(self.by_site(), load), sheet))


def explain_intensity(crack: Crack, load: Load, residual: Floats, sheet: Worksheet) -> None:
    """Record K and the rate at the first depth, from which the integral can be checked."""
    highest, lowest = crack.intensities(0, load, residual)
    source = "at the initial depth, with residual stress"
    sheet.step("initial_max_intensity", "Kmax", highest, "N/mm^1.5", source=source)
    sheet.step("initial_min_intensity", "Kmin", lowest, "N/mm^1.5", source=source)


def explain_sites(lives: Mapping[str, Floats], sheet: Worksheet, source: str = _ROOT_CRACK) -> None:
    """Record the life at each place, where there are two. `source` is that of the root's."""
    if len(lives) > 1:
        sheet.step("toe_cycles", "Ntoe", lives["toe"], "cycles", source="were the root sound")
        sheet.step("root_cycles", "Nroot", lives["root"], "cycles", source=source)


def shortest(lives: Mapping[str, Floats]) -> Floats:
    """Each joint's life at the place that fails first."""
    return floats(np.min(np.broadcast_arrays(*lives.values()), axis=0))


def in_cycles(passes: Floats, per_pass: Numbers) -> Floats:
    """A life in passes, turned into cycles.

    An endless life stays endless, even if its pass has no cycles.
    """
    return np.where(passes == np.inf, np.inf, passes * per_pass)


def driven_steadily(crack: Crack, load: Load, residual: Floats) -> Driven:
    """A crack under a constant amplitude, as a pass of one cycle."""
    rows = load * np.ones((1, 1))
    return Driven(crack, ungrouped(rows, floats([1.0])), residual, lambda: rows)


def driven_by(
    service: ServiceLoad,
    residual: Floats,
    drive: Callable[[Load], tuple[Crack, Load]],
    at_peaks: Numbers = 1.0,
) -> Driven:
    """A crack under a service load.

    `drive` gives the crack and the load on it for some cycles. The load at which it may break is
    multiplied by `at_peaks`.
    """

    def counted(own: ServiceLoad, recount: Callable[[Weights], Driven] | None) -> Driven:
        groups = grouped(own.cycles, own.signal.cycles.counts, own.weights)
        crack, load = drive(groups.load)
        groups = groups._replace(load=load)
        return Driven(crack, groups, residual, lambda: service.instants * at_peaks, recount)

    if service.channels.is_one_count:
        return counted(service, None)

    def recount(weights: Weights) -> Driven:
        """The mix of axial and bending stress at a crack's tip changes as it grows."""
        return counted(service.recounted(weights), None)

    return counted(service, recount)


def offer_growth(
    cracks: Callable[[], Mapping[str, Driven]], per_pass: Numbers, start: Numbers, sheet: Worksheet
) -> None:
    """Offer the table of depth against cycles. The toe's crack begins after `start` cycles."""

    @cache
    def curves() -> dict[str, tuple[Crack, Floats]]:
        """Each place's crack, and the cycles at which it reaches each depth of its path."""
        found = {}
        with np.errstate(all="ignore"):
            for place, driven in cracks().items():
                before = start if place == "toe" else 0
                found[place] = driven.crack, before + per_pass * driven.growth()
        return found

    def table(joint: int) -> dict[str, Any]:
        paths = {place: crack.path for place, (crack, _) in curves().items()}
        return {
            "site": [place for place, path in paths.items() for _ in path.depth],
            "depth": np.concatenate([path.depth[:, joint] for path in paths.values()]),
            "aspect_ratio": np.concatenate([path.aspect[:, joint] for path in paths.values()]),
            "cycles": np.concatenate([cycles[:, joint] for _, cycles in curves().values()]),
        }

    sheet.offer_table("growth", table)
