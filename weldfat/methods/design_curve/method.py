"""Life on the S-N curve of a design code, or on the user's own."""

from collections.abc import Mapping
from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, Numbers, floats
from weldfat.core.loading.cycles import Load, Weights
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.material.properties import has_strength, yield_strength
from weldfat.methods.design_curve import factors, steps
from weldfat.methods.design_curve.edition import case_edition
from weldfat.methods.design_curve.selection import detail_name
from weldfat.methods.design_curve.sites import joint_sites
from weldfat.methods.method import Damage, Duty, Method, with_changes
from weldfat.methods.shared import sites
from weldfat.worksheet.sheet import Worksheet


class DesignCurve(sites.ToeAndRoot):
    """The curves are for stress ranges, and hold the as-welded residual stress already."""

    predicts = "total life"
    components = ("axial", "bending", "torsion")
    uses_residual_stress = False
    has_scatter = True
    design_value = "leave out analysis.survival and design_curve.level"

    def __init__(self, sheet: Worksheet) -> None:
        self.code = sheet.choice("design_curve.code")
        self.edition = case_edition(sheet).name
        self.survival = factors.stated_survival(sheet)
        self.sites = joint_sites(sheet, self.code)
        self.first = next(iter(self.sites.values()))
        self.site = self.first
        if self.first.normal is not None:
            detail = self.first.normal.check.detail
            self.covered_misalignment = factors.covered_misalignment(sheet, self.code, detail)
            self.feels_peaks = self.first.normal.improvement is not None
            self.adds_misalignment = bool(np.any(self.first.normal.least_misalignment > 1))
        is_limited = has_strength(sheet) and self.code in ("iiw", "en-1993")
        self.widest_range = 1.5 * yield_strength(sheet) if is_limited else floats(np.inf)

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
        if service.count.is_alike:
            return Damage(counted, counted.counts[:, None] / self.cycles(service.cycles))
        return Damage(counted, self.site.damage(service.cycles, counted.counts, service.envelope))

    def most_scale(self, load: Load) -> Floats:
        widest = np.maximum(load.primary.range, np.sqrt(3) * load.torsion.range)
        return floats(self.widest_range / widest)

    def explain_at(self, loads: Mapping[str, Load], sheet: Worksheet) -> Mapping[str, Floats]:
        load = next(iter(loads.values()))
        formula, source = steps.record_toe(self.first, load, self.edition, sheet)
        if len(self.sites) > 1:
            steps.record_root(self.sites["root"], loads["root"], sheet)
            formula = ""
            source += "; the shorter of toe and root"
        if self.code == "aashto":
            sheet.note(
                "the load is that of finite life; infinite life is tested at 1.75 / 0.8 of it"
            )
        too_wide = "the code allows ranges up to 1.5 times the yield strength, {:.0f} MPa"
        for own in loads.values():
            sheet.warn(self.most_scale(own) < 1, too_wide, self.widest_range)
        sheet.label("edition", np.array(self.edition, dtype=object))
        if self.first.normal:
            sheet.label("detail", np.array(detail_name(sheet, self.code), dtype=object))
        lives = {place: site.cycles(loads[place]) for place, site in self.sites.items()}
        self._explain_sites(lives, sheet)
        cycles = sites.shortest(lives)
        short = "design curves hold from 1e4 cycles, not at {:.3g}"
        sheet.warn((cycles < 1e4 * (1 - 1e-6)) & (cycles >= 1e3), short, cycles)
        sheet.step("cycles", "N", cycles, "cycles", formula, source)
        return lives

    def explain_damage(self, duty: Duty, sheet: Worksheet) -> None:
        self._explain_sites(duty.lives, sheet)
        allowable = sheet.number("analysis.allowable_damage")
        advice = "IIW recommends analysis.allowable_damage = 0.5, and {:g} is used"
        sheet.warn((allowable > 0.5) & (self.code == "iiw"), advice, allowable)

    def _explain_sites(self, lives: Mapping[str, Floats], sheet: Worksheet) -> None:
        key = "analysis.allowable_damage"
        allowable = sheet.number(key) if sheet.has(key) else 1.0
        allowed = {site: allowable * cycles for site, cycles in lives.items()}
        sites.explain_sites(allowed, sheet, "on the curve of the root's class, at dSw")
        if len(allowed) == 1:
            ((site, cycles),) = allowed.items()
            sheet.step(
                f"{site}_cycles", "", cycles, "cycles", source="the one site that is checked"
            )
