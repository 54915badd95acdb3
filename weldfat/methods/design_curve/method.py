"""Life on the S-N curve of a design code, or on the user's own."""

from collections.abc import Mapping
from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.material.properties import has_strength, yield_strength
from weldfat.methods.design_curve import factors, local_stress, steps
from weldfat.methods.design_curve.edition import case_edition
from weldfat.methods.design_curve.selection import detail_name
from weldfat.methods.design_curve.sites import joint_sites
from weldfat.methods.method import Damage, Duty, Method, with_changes
from weldfat.methods.shared import sites
from weldfat.worksheet.sheet import Worksheet

_ALLOWABLE = "analysis.allowable_damage"

# These codes allow no range above a multiple of the yield strength.
_CODES_WITH_WIDEST_RANGE = ("iiw", "en-1993")
_WIDEST_RANGE_OVER_YIELD = 1.5
_SHORTEST_LIFE = 1e4 * (1 - 1e-6)  # cycles from which the curves hold, with a margin for rounding
_WARNED_BY_EVERY_METHOD = 1e3  # cycles; a shorter life gets another warning
_IIW_ALLOWABLE_DAMAGE = 0.5


class DesignCurve(sites.ToeAndRoot):
    """The curves are for stress ranges, and hold the as-welded residual stress already."""

    predicts = "total life"
    components = ("axial", "bending", "torsion")
    uses_residual_stress = False
    has_scatter = True
    sees_corrosion = True
    own_table = "design_curve"
    design_value = "leave out analysis.survival and design_curve.level"

    def __init__(self, sheet: Worksheet) -> None:
        self.code = sheet.choice("design_curve.code")
        self.edition = case_edition(sheet).name
        self.survival = factors.stated_survival(sheet)
        self.sites = joint_sites(sheet, self.code)
        # The first site is the toe, unless only a root is checked. `by_site` changes `site`.
        self.first = next(iter(self.sites.values()))
        self.site = self.first
        normal = self.first.normal
        if normal is not None:
            detail = normal.check.detail
            self.covered_misalignment = local_stress.covered_misalignment(sheet, self.code, detail)
            self.covered_offset = local_stress.covered_offset(sheet, detail)
            self.feels_peaks = normal.improvement is not None
            self.adds_misalignment = normal.adds_misalignment
        self.widest_range = floats(np.inf)
        if has_strength(sheet) and self.code in _CODES_WITH_WIDEST_RANGE:
            self.widest_range = _WIDEST_RANGE_OVER_YIELD * yield_strength(sheet)

    @classmethod
    def for_case(cls, sheet: Worksheet) -> Method:
        if sheet.peek("design_curve.code") != "asme":
            return cls(sheet)
        from weldfat.methods.design_curve.master import MasterCurve

        return MasterCurve(sheet)

    def by_site(self) -> dict[str, Self]:
        methods = {place: with_changes(self, site=site) for place, site in self.sites.items()}
        if "root" in methods:  # it gets neither a treatment's credit nor a least misalignment
            methods["root"] = with_changes(methods["root"], adds_misalignment=False)
        return methods

    def weights(self, slope: Numbers) -> Weights:
        return self.site.weights(slope)

    def cycles(self, load: Load) -> Floats:
        return self.site.cycles(load)

    def damage(self, service: ServiceLoad) -> Damage:
        counted = service.signal.cycles
        if service.count.is_alike:  # then the curve for a constant amplitude holds
            return Damage(counted, counted.counts[:, None] / self.cycles(service.cycles))
        return Damage(counted, self.site.damage(service.cycles, counted.counts, service.envelope))

    def most_scale(self, load: Load) -> Floats:
        equivalent_shear = np.sqrt(3) * load.torsion.range  # by von Mises
        widest = np.maximum(load.primary.range, equivalent_shear)
        return floats(self.widest_range / widest)

    def explain_at(self, loads: Mapping[str, Load], sheet: Worksheet) -> Mapping[str, Floats]:
        first_load = next(iter(loads.values()))
        formula, source = steps.record_toe(self.first, first_load, self.edition, sheet)
        if len(self.sites) > 1:
            steps.record_root(self.sites["root"], loads["root"], sheet)
            formula = ""
            source += "; the shorter of toe and root"
        if self.code == "aashto":
            sheet.note(
                "the load is that of finite life; infinite life is tested at 1.75 / 0.8 of it"
            )
        too_wide = "the code allows ranges up to 1.5 times the yield strength, {:.0f} MPa"
        for load in loads.values():
            sheet.warn(self.most_scale(load) < 1, too_wide, self.widest_range)
        sheet.label("edition", np.array(self.edition, dtype=object))
        if self.first.normal is not None:
            sheet.label("detail", np.array(detail_name(sheet, self.code), dtype=object))

        lives = {place: site.cycles(loads[place]) for place, site in self.sites.items()}
        self._explain_sites(lives, sheet)
        cycles = sites.shortest(lives)
        is_short = (cycles < _SHORTEST_LIFE) & (cycles >= _WARNED_BY_EVERY_METHOD)
        sheet.warn(is_short, "design curves hold from 1e4 cycles, not at {:.3g}", cycles)
        sheet.step("cycles", "N", cycles, "cycles", formula, source)
        return lives

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        self._explain_sites(duty.lives, sheet)
        allowable = sheet.number(_ALLOWABLE)
        if self.code == "iiw":
            advice = f"IIW recommends {_ALLOWABLE} = 0.5, and {{:g}} is used"
            sheet.warn(allowable > _IIW_ALLOWABLE_DAMAGE, advice, allowable)

    def _explain_sites(self, lives: Mapping[str, Floats], sheet: Worksheet) -> None:
        """Record each site's life to the allowable damage."""
        allowable = sheet.number(_ALLOWABLE) if sheet.has(_ALLOWABLE) else 1.0
        allowed = {place: allowable * cycles for place, cycles in lives.items()}
        sites.explain_sites(allowed, sheet, "on the curve of the root's class, at dSw")
        if len(allowed) == 1:
            (place,) = allowed
            source = "the one site that is checked"
            sheet.step(f"{place}_cycles", "", allowed[place], "cycles", source=source)
