"""What `life` and `sn-curve` share: a method set to work on each site of a joint."""

from collections.abc import Callable
from copy import copy
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from weldfat.case.values import Value
from weldfat.commands.judging.admission import admit_case
from weldfat.commands.judging.site import Site
from weldfat.commands.judging.sites import build_method, first_to_fail, joint_sites
from weldfat.core.arrays import Floats, Mask, Numbers, floats
from weldfat.core.loading.scaling import scale_for_life
from weldfat.core.loading.waves import Waves
from weldfat.core.roots import solve_bracketed
from weldfat.errors import InputError
from weldfat.joint.load.nominal import joint_channels
from weldfat.joint.load.sides import note_phase
from weldfat.joint.load.static import Section
from weldfat.methods.method import Method, with_changes
from weldfat.results import TESTED_CYCLES
from weldfat.worksheet.remarks import Regroup, Rejection
from weldfat.worksheet.sheet import Worksheet

BAND = {"lower": 0.95, "upper": 0.05}  # by the probability of survival
ALLOWABLE = "analysis.allowable_damage"
# Beyond these numbers of passes, a random load's peak changes no more.
_FEWEST_PASSES = 1e-30
_MOST_PASSES = 1e30
_BRACKET_MARGIN = 1e-6  # in the logarithm of the passes, so that the root lies inside
_TOLERANCE = 1e-8  # of the same logarithm
_JUST_BEFORE = 1 - 1e-5  # ten times what the search for a life may miss by
_CLEARLY_LONGER = 1.01  # a life that is longer by less than this differs only by the search
_LEAST_CYCLES = 1000  # no method holds for a shorter life


class Assessment:
    """The case's method at each site, within what holds for every method.

    The life is that to the allowable damage at the site that fails first. A steady load fatigues
    nothing, and one that the section cannot bear lasts one cycle at most. The sites record their
    steps on copies of the worksheet, and `settle` takes over those of the worst.
    """

    def __init__(self, sheet: Worksheet, ratio_suffices: bool = False) -> None:
        self.sheet = sheet
        self.channels = joint_channels(sheet, ratio_suffices)
        self.name = str(sheet.value("analysis.method"))
        self.is_service = not isinstance(self.channels, Waves)
        admit_case(sheet, self.name)
        note_phase(sheet)
        self.allowable = floats(1.0)
        if self.is_service or sheet.has(ALLOWABLE):
            self.allowable = sheet.number(ALLOWABLE)
        beyond = f"{ALLOWABLE} = {{:g}} lengthens the life past the method's own"
        sheet.warn(self.allowable > 1, beyond, self.allowable)
        self.sites = joint_sites(sheet)
        self.method = self.sites[0].method
        if self.is_service:
            self.require_scalable()
        self.section = Section.of(sheet, self.channels)
        self.is_steady = self.channels.extremes().is_steady
        if self.method.fixed_by:  # its stated strains fatigue the joint, whatever the load
            self.is_steady = np.zeros_like(self.is_steady)

    @property
    def other_readings(self) -> str:
        """The other ways to read the case, in words. It is empty if there is none."""
        sheets = [self.sheet, *(site.sheet for site in self.sites)]
        return " and ".join(dict.fromkeys(own for each in sheets for own in each.other_readings))

    def require_scalable(self) -> None:
        fault = "hold for their own load only, so no other can be tried; give the Kt values instead"
        self.sheet.refuse(bool(self.method.fixed_by), self.method.fixed_by, fault)

    def _with(self, sites: list[Site]) -> "Assessment":
        """Other sites under the same load, whose life is counted in the same cycles."""
        other = copy(self)
        other.per_pass = self.per_pass
        other.sites = sites
        vars(other).pop("passes", None)  # that is cached, and must be found for the new sites
        return other

    def _by(self, method: Callable[[Site], Method]) -> "Assessment":
        return self._with([site.by(method(site)) for site in self.sites])

    def at_survival(self, survival: Numbers) -> "Assessment":
        return self._by(lambda site: site.method.at_survival(survival))

    def without_credit_for_compression(self) -> "Assessment":
        return self._by(lambda site: with_changes(site.method, credits_compression=False))

    def with_residual_stress(self, changes: dict[str, Value]) -> "Assessment":
        """The same joint with these keys of its residual stress changed."""
        methods = {
            id(site.sheet): build_method(site.sheet.varied(changes)).by_site()
            for site in self.sites
            if site.place == "toe"
        }
        return self._by(lambda site: methods[id(site.sheet)][site.place])

    def by_place(self) -> dict[str, "Assessment"]:
        """The joint as if only its toe, or only its root, could fail."""
        return {place: self._with(sites) for place, sites in self._sites_by_place().items()}

    def _sites_by_place(self) -> dict[str, list[Site]]:
        found: dict[str, list[Site]] = {}
        for site in self.sites:
            found.setdefault(site.place, []).append(site)
        return found

    @cached_property
    def per_pass(self) -> Numbers:
        """The cycles in one pass, as the site counts them that fails first at the case's load."""
        if not self.is_service:
            return 1.0
        counted = [self.sheet.spread(site.service().count.per_pass) for site in self.sites]
        if all((cycles == counted[0]).all() for cycles in counted):
            return counted[0]
        worst = first_to_fail([self.sheet.spread(site.life()) for site in self.sites])
        return floats(counted)[worst, np.arange(self.sheet.size)]

    @cached_property
    def _steady_utilisation(self) -> Floats:
        return self.section.utilisation()

    def utilisation(self, passes: Numbers | None) -> Floats:
        """The share of the section's static strength that the case's load uses."""
        if self.channels.is_random:
            return self.section.utilisation(passes)
        return self._steady_utilisation

    def bounded(self, passes_lasted: Floats, scale: Numbers, passes: Numbers | None) -> Floats:
        """The life in cycles, from the passes that the worst site lasts to a damage of 1."""
        is_endless = self.is_steady | (passes_lasted == np.inf)
        cycles = np.where(is_endless, np.inf, self.allowable * self.per_pass * passes_lasted)
        breaks = self.utilisation(passes) * scale > 1
        # A section that breaks needs no fatigue life, which a method may not have past collapse.
        return np.where(breaks & ~(cycles < 1), 1.0, cycles)

    def life_at(self, scale: Numbers, passes: Numbers | None) -> Floats:
        """The life at a factor on the load, were its random peak that of so many passes."""
        lasted = reduce(np.minimum, (site.life(scale, passes) for site in self.sites))
        return self.bounded(lasted, scale, passes)

    def passes_in(self, cycles: Numbers) -> Floats | None:
        """The passes that so many cycles are, if the load's peak depends on them."""
        return floats(cycles / self.per_pass) if self.channels.is_random else None

    @cached_property
    def passes(self) -> Floats | None:
        """The passes of a random load that the joint outlives, with the peak of just so many."""
        if not self.channels.is_random:
            return None

        def lasted(passes: Numbers) -> Floats:
            """The passes that the joint would last, with the peak of so many."""
            return np.clip(self.life_at(1.0, passes) / self.per_pass, _FEWEST_PASSES, _MOST_PASSES)

        def excess(log_passes: Floats) -> Floats:
            return floats(np.log(lasted(np.exp(log_passes))) - log_passes)

        # The lowest peak gives the longest life, and that life's peak gives the shortest.
        longest = lasted(_FEWEST_PASSES)
        shortest = lasted(longest)
        if (shortest >= longest).all():
            return longest
        low = np.log(shortest) - _BRACKET_MARGIN
        high = np.log(longest) + _BRACKET_MARGIN
        found = solve_bracketed(excess, low, high, _TOLERANCE)
        return np.where(shortest >= longest, longest, np.exp(found) * _JUST_BEFORE)

    def ends_by_peak(self, cycles: Floats) -> Floats:
        """The life, cut short where a random peak passes a limit before the damage is done."""
        if self.passes is None:
            return cycles
        reached = self.passes * self.per_pass
        is_cut = (cycles > _CLEARLY_LONGER * reached) & (self.passes < _MOST_PASSES) & (cycles > 1)
        return np.where(is_cut | np.isnan(reached), reached, cycles)

    def life(self) -> Floats:
        """The life at the case's load."""
        return self.ends_by_peak(self.life_at(1.0, self.passes))

    def scale_for(self, cycles: Floats, start: Numbers = 1.0) -> Floats:
        """The factor on the load that gives this life. The search begins at `start`."""
        passes = self.passes_in(cycles)
        factor = scale_for_life(lambda trial: self.life_at(start * trial, passes), cycles)
        return floats(start * factor)

    def most_scale(self, cycles: Floats) -> Floats:
        """The largest factor on the load that the method's own rules admit over this life."""
        passes = self.passes_in(cycles)
        return floats(reduce(np.minimum, (site.most_scale(passes) for site in self.sites)))

    def settle(self, scale: Numbers, passes: Numbers | None) -> dict[str, Site]:
        """The worst site of each place. The worksheet goes on with the records of the first."""
        worst = {}
        for place, sites in self._sites_by_place().items():
            worst[place] = self._worst_of(sites, scale, passes)
        first = next(iter(worst.values()))
        self.sheet.take_over(first.sheet)
        self.method = first.method
        return worst

    def _worst_of(self, sites: list[Site], scale: Numbers, passes: Numbers | None) -> Site:
        """The site that fails first. Joints that fail on different sides are solved apart."""
        if len(sites) == 1:
            return sites[0]
        lives = [self.sheet.spread(site.life(scale, passes)) for site in sites]
        stands = self.utilisation(passes) * scale <= 1
        require_solved(self.sheet, np.where(stands, np.min(lives, axis=0), 1))
        peaks = [self.sheet.spread(site.straight_stress.maximum) for site in sites]
        index = first_to_fail(lives, peaks)
        if (index != index[0]).any():
            raise Regroup(index)
        return sites[int(index[0])]


class Assessed(NamedTuple):
    assessment: Assessment
    cycles: Floats


def assess_if_possible(sheet: Worksheet) -> Assessed | None:
    """The joints' life, or None if none of them has one. Joints that differ are solved apart."""
    try:
        assessment = Assessment(sheet)
        return Assessed(assessment, assessment.life())
    except Rejection as rejection:
        is_rejected = np.isin(np.arange(sheet.size), rejection.remark.joints)
        if not is_rejected.all():
            raise Regroup(is_rejected.astype(int)) from None
        return None
    except InputError:
        return None


def require_solved(sheet: Worksheet, values: Floats, field: str = "cycles") -> Floats:
    """End the joints for which a solver found no value."""
    sheet.reject(np.isnan(values), field, "the solver did not converge, so there is no result")
    return values


def rounded_life(cycles: Floats) -> Floats:
    """The cycles to three figures, as the screen has them."""
    unit = 10 ** (np.floor(np.log10(cycles)) - 2)
    return np.where(cycles > 0, np.round(cycles / unit) * unit, cycles)


def beyond_tests(assessment: Assessment, cycles: Floats) -> dict[str, Mask]:
    """The field that marks a life which is longer than any that the method was fitted to."""
    if not assessment.method.is_fitted:
        return {}
    is_beyond = (cycles > TESTED_CYCLES) & (cycles < np.inf)
    to_failure = cycles / np.minimum(assessment.allowable, 1)
    assessment.sheet.warn(
        (to_failure > TESTED_CYCLES) & (cycles < np.inf),
        "the error of total-life was measured up to 10 million cycles, and a longer life is an "
        "extrapolation",
    )
    return {"beyond_tests": is_beyond}


def check_life(sheet: Worksheet, cycles: Floats) -> None:
    require_solved(sheet, cycles)
    short = "a life of {:.3g} cycles is under 1,000, and the method holds only above that"
    sheet.warn(cycles < _LEAST_CYCLES, short, cycles)
