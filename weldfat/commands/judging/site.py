"""One place that can fail, on one side of the joint, under its own stress."""

from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.cycles import NOMINAL, Cycle, Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.core.loading.view import Side, View
from weldfat.core.loading.waves import Waves
from weldfat.joint.found_crack import is_cracked
from weldfat.joint.load.components import is_loaded
from weldfat.joint.load.nominal import joint_channels
from weldfat.joint.load.sides import joint_view
from weldfat.joint.root import weld_root
from weldfat.methods.method import Damage, Method
from weldfat.worksheet.per_joint import distinct
from weldfat.worksheet.remarks import Regroup
from weldfat.worksheet.sheet import Worksheet

_LIGHTER_PEAKS = np.geomspace(20, 3000, 100)  # MPa, at which a lighter compression is tried


class _KnownDamage(NamedTuple):
    """The damage of one pass, and the passes for whose random peak it was found."""

    passes: Numbers | None
    damage: Damage


class Site:
    """A toe or a root, with the method as it acts there.

    Its load is the case's times a `scale`. A random one has the peak of so many `passes`. At a
    constant amplitude a pass is one cycle.
    """

    def __init__(self, sheet: Worksheet, place: str, side: Side, method: Method) -> None:
        self.sheet = sheet
        self.place = place
        self.side = side
        self.channels = joint_channels(sheet, ratio_suffices=True)
        self.view = joint_view(sheet, side, method.covered_misalignment, method.covered_offset)
        self.weights = method.weights(self.view.slope)
        # It is outdone where another toe is in tension and has as wide a range.
        self.is_outdone: Mask = np.zeros(1, dtype=bool)
        self._use(method)
        if method.follows_order:
            self._require_the_same_cycles()

    def _require_the_same_cycles(self) -> None:
        """Joints whose cycles come in different orders are solved apart."""
        differences = self.channels.differences(self.view.on_stated(self.weights))
        if differences:
            differences.append(self.view.slope)
        first, index = distinct(self.sheet, *differences)
        if len(first) > 1:
            raise Regroup(index)

    def _use(self, method: Method) -> None:
        self.method = method
        self._known: _KnownDamage | None = None
        self._lighter: list[Floats] = []  # the lives at the first of the lighter peaks

    def by(self, method: Method) -> "Site":
        """The same site by a method that has the same weights."""
        other = copy(self)
        other._use(method)
        return other

    @property
    def is_kinked(self) -> bool:
        return self.view.misalignment is not None and bool(np.any(self.view.misalignment.kink))

    def lowest_axial_stress(self, scale: Numbers, passes: Numbers | None) -> Floats:
        return self.channels.extremes(passes).axial.minimum * scale

    def _view(self, scale: Numbers, passes: Numbers | None) -> View:
        if not self.is_kinked:
            return self.view
        return self.view.within(self.lowest_axial_stress(scale, passes))

    def service(self, scale: Numbers = 1.0, passes: Numbers | None = None) -> ServiceLoad:
        return ServiceLoad(self.channels, self._view(scale, passes), self.weights, scale, passes)

    def envelope(self, scale: Numbers = 1.0, passes: Numbers | None = None) -> Load:
        """The cycle from the site's lowest stress to its highest."""
        return self.service(scale, passes).envelope

    def stress(self, scale: Numbers, passes: Numbers | None) -> Cycle:
        """The envelope in this place's nominal stress, with no notch and no factor of a code."""
        if not is_loaded(self.sheet, "axial") and not is_loaded(self.sheet, "bending"):
            return self.envelope(scale, passes).torsion
        weights = self.nominal_weights()
        return weights.stress(self.service(scale, passes).recounted(weights).envelope)

    def nominal_weights(self) -> Weights:
        """The factors from the plate's stress to that in a root's throat or at a crack's tip."""
        sheet = self.sheet
        # A root that is checked without its toe has the throat's stress as its load.
        has_both = len(self.method.by_site()) > 1
        if self.place == "root" and has_both:
            root = weld_root(sheet)
            if root:
                return Weights(root.stress_factor, root.stress_factor * root.bending_share)
        if self.place == "toe" and self.method.sees_crack and is_cracked(sheet).any():
            stated_depth = floats(sheet.peek("crack_growth.initial_depth"))
            depth = np.where(is_cracked(sheet), stated_depth, 0.0)
            thickness = floats(sheet.peek("joint.thickness"))
            return Weights(1.0, 1 - 2 * depth / thickness)
        return NOMINAL

    def most_scale(self, passes: Numbers | None) -> Numbers:
        """The largest factor on the case's load that the method's own rules admit."""
        return self.method.most_scale(self.envelope(1.0, passes))

    def damage(self, passes: Numbers | None = None) -> Damage:
        """The damage of one pass of the case's own load. It is asked for often, and found once."""
        feels_peaks = self.method.feels_peaks or self.is_kinked
        if self._known is None or (feels_peaks and self._known.passes is not passes):
            self._known = _KnownDamage(passes, self.method.damage(self.service(1.0, passes)))
        return self._known.damage

    def plain_life(self, scale: Numbers = 1.0, passes: Numbers | None = None) -> Floats:
        """The passes to a damage of 1. A plate that buckles has none."""
        if isinstance(self.channels, Waves):
            life = self.method.cycles(self.envelope(scale))
        elif np.all(scale == 1):
            life = 1 / self.damage(passes).damage.sum(axis=0)
        else:
            life = 1 / self.method.damage(self.service(scale, passes)).damage.sum(axis=0)
        if self.view.misalignment is None or not self.is_kinked:
            return floats(life)
        buckles = self.view.misalignment.buckles(self.lowest_axial_stress(scale, passes))
        return np.where(buckles, 0.0, life)

    def life(self, scale: Numbers = 1.0, passes: Numbers | None = None) -> Floats:
        """The plain life, but no more than any lighter load of this shape would get."""
        return np.minimum(self.plain_life(scale, passes), self.lighter_life(scale))

    @cached_property
    def straight_stress(self) -> Cycle:
        """The envelope of the nominal stress on this face, without misalignment."""
        view = View(self.side)
        return view.seen(self.channels.envelope(view.on_stated(NOMINAL))).normal

    def lighter_life(self, scale: Numbers = 1.0) -> Floats:
        """The shortest life of any lighter load of this shape, or no end if that cannot govern.

        It matters for a load that stays in compression, since more of that relieves more of the
        residual tension.
        """
        if not self.method.uses_residual_stress or self.method.sees_crack:
            return floats(np.inf)
        is_pressed = (self.straight_stress.maximum < 0) & ~self.is_outdone
        peak = self.straight_stress.peak
        least = floats(np.inf)
        for index, lighter in enumerate(_LIGHTER_PEAKS):
            is_lighter = is_pressed & (lighter < peak * scale)
            if not is_lighter.any():
                break
            if index == len(self._lighter):
                self._lighter.append(self.plain_life(np.where(is_pressed, lighter / peak, 1)))
            least = np.where(is_lighter, np.minimum(least, self._lighter[index]), least)
        return least
