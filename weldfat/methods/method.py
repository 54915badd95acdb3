"""What a life method offers to the commands."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from typing import ClassVar, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from weldfat.core.arrays import Floats, Numbers
from weldfat.core.loading.cycles import NOMINAL, Load, Weights
from weldfat.core.loading.rainflow import Counted
from weldfat.core.loading.service import ServiceLoad
from weldfat.worksheet.sheet import Worksheet

Same = TypeVar("Same")

MEDIAN_SURVIVAL = 0.5


class Damage(NamedTuple):
    """The cycles of one pass, and the damage of each: by cycle and joint."""

    cycles: Counted
    damage: Floats

    def by(self, merged: Counted) -> Floats:
        """The damage of the same cycles, in the rows of their `merged` count."""
        if merged is self.cycles:
            return self.damage
        rows = np.searchsorted(_sort_keys(merged), _sort_keys(self.cycles))
        total = np.zeros((len(merged.high), self.damage.shape[1]))
        np.add.at(total, rows, self.damage)
        return total


def _sort_keys(cycles: Counted) -> NDArray[np.complexfloating]:
    """One number for each cycle. They sort by range and then by peak, as a merged count does."""
    return (cycles.high - cycles.low) + 1j * cycles.high


class Duty(NamedTuple):
    """A service load at each place, and the life there to a damage of 1.

    The lives are in the cycles that the governing site counts, of which a pass has `per_pass`.
    """

    services: Mapping[str, ServiceLoad]
    lives: Mapping[str, Floats]
    per_pass: Numbers


class Method(ABC):
    """A life method. Its constructor asks joint/ for all that does not depend on the load.

    It acts at the toe, and `by_site` gives it at any root as well. Each load that it gets is that
    of its site, counted by its `weights`, with any misalignment added. `cycles` and `damage` are
    arithmetic alone. `explain` and `explain_damage` record the steps.
    """

    predicts: ClassVar[str] = "crack initiation"
    components: ClassVar[Sequence[str]] = ("axial", "bending")
    uses_residual_stress: ClassVar[bool] = True

    curve_fields: ClassVar[Sequence[str]] = ()  # steps that `sn-curve` shows too
    sees_root: ClassVar[bool] = False  # it checks the root, or warns itself that it does not
    sees_crack: ClassVar[bool] = False
    with_residual_tension: ClassVar[str] = ""  # why it does not suit a joint that has any
    design_value: ClassVar[str] = "use total-life with analysis.survival = 0.95, or design-curve"
    sees_corrosion: ClassVar[bool] = False
    own_table: ClassVar[str] = ""  # a case that has this table relies on the method
    credits_compression: bool = False  # a compressive mean lengthens its life without a limit
    fixed_by: str = ""  # the key that holds for one load only, so that the load cannot be scaled

    follows_order: ClassVar[bool] = False  # joints whose cycles differ cannot share its arrays
    feels_peaks: bool = False  # its damage depends on how high the largest peak is

    covered_misalignment: Numbers = 1.0  # the magnification of stress that is built in
    covered_offset: float = 0.0  # the offset that is built in, over the thickness
    adds_misalignment: bool = False  # it takes the joint to have some, whatever the case states

    # Methods with a measure of scatter read `analysis.survival` and replace these.
    has_scatter: ClassVar[bool] = False
    has_band: ClassVar[bool] = False  # the output shows 5 % to 95 %, through `at_survival`
    survival: Numbers = MEDIAN_SURVIVAL
    is_fitted: ClassVar[bool] = False  # to weld tests, so that a longer life is an extrapolation
    former_fields: ClassVar[Mapping[str, float]] = {}  # that `life` still gives, for old scripts

    @abstractmethod
    def __init__(self, sheet: Worksheet) -> None: ...

    @classmethod
    def for_case(cls, sheet: Worksheet) -> "Method":
        """The method, or one that the case's keys put in its place."""
        return cls(sheet)

    @abstractmethod
    def cycles(self, load: Load) -> Floats:
        """Life under a constant amplitude. The load's last axis runs over the joints."""

    @abstractmethod
    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        """The same life, with its steps and warnings recorded. The last step is `cycles`."""

    def at_survival(self, survival: Numbers) -> Self:
        """The same method at another probability of survival, if it `has_band`."""
        raise NotImplementedError

    def by_site(self) -> Mapping[str, Self]:
        """The method at each place that it checks: the toe, the root, or both."""
        return {"toe": self}

    def weights(self, slope: Numbers) -> Weights:
        """Its factors on axial and bending stress. Only their ratio matters.

        `slope` is the bending that the stated misalignment adds for each unit of axial stress.
        """
        return NOMINAL

    def explain_at(self, loads: Mapping[str, Load], sheet: Worksheet) -> Mapping[str, Floats]:
        """`explain`, with each place under its own load. It gives the life of each."""
        return {place: self.explain(load, sheet) for place, load in loads.items()}

    def most_scale(self, load: Load) -> Numbers:
        """The largest factor on this load that the method's own rules admit."""
        return np.inf

    def residual_stress_lost(self, load: Load) -> Numbers:
        """By how many MPa this load's peaks lower the residual stress at the toe."""
        return 0.0

    def counted_mean(self, mean: Floats) -> Floats:
        """A mean or residual stress, as far as it counts."""
        return mean if self.credits_compression else np.maximum(mean, 0)

    def cycles_within(self, load: Load, envelope: Load) -> Floats:
        """The life of cycles that are part of a service load with this envelope."""
        return self.cycles(load)

    def damage(self, service: ServiceLoad) -> Damage:
        """The damage of one pass, by Miner's rule."""
        counted = service.signal.cycles
        lives = self.cycles_within(service.cycles, service.envelope)
        return Damage(counted, counted.counts[:, None] / lives)

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:  # noqa: B027
        """Note what the method assumes of a service load."""


def with_changes(original: Same, /, **changes: object) -> Same:
    """A copy of a method, or of a part of one, with some of its attributes replaced."""
    other = copy(original)
    vars(other).update(changes)
    return other
