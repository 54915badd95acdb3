"""Life on the S-N curve of a design code, or on the user's own."""

from typing import Self

import numpy as np

from weldfat.core.arrays import Floats, floats
from weldfat.core.loading.cycles import Load
from weldfat.core.loading.mixed import MixedLoad
from weldfat.core.loading.service import ServiceLoad
from weldfat.joint.material.properties import has_strength, yield_strength
from weldfat.methods.design_curve import factors, steps
from weldfat.methods.design_curve.edition import case_edition
from weldfat.methods.design_curve.selection import detail_name
from weldfat.methods.design_curve.sites import joint_sites
from weldfat.methods.method import Damage, Method, with_changes
from weldfat.methods.shared import sites
from weldfat.worksheet.sheet import Worksheet


class DesignCurve(Method):
    """The curves are for stress ranges, and hold the as-welded residual stress already."""

    predicts = "total life"
    components = ("axial", "bending", "torsion")
    uses_residual_stress = False
    has_scatter = sees_root = True
    design_value = "leave out analysis.survival and design_curve.level"
    _last: tuple[ServiceLoad, object, dict[str, Floats]] | None = None

    def __init__(self, sheet: Worksheet) -> None:
        self.code = sheet.choice("design_curve.code")
        self.edition = case_edition(sheet).name
        self.survival = factors.stated_survival(sheet)
        self.sites = joint_sites(sheet, self.code)
        self.first = next(iter(self.sites.values()))
        if self.first.normal is not None:
            detail = self.first.normal.check.detail
            self.covered_misalignment = factors.covered_misalignment(sheet, self.code, detail)
        is_limited = has_strength(sheet) and self.code in ("iiw", "en-1993")
        self.widest_range = 1.5 * yield_strength(sheet) if is_limited else floats(np.inf)

    @classmethod
    def for_case(cls, sheet: Worksheet) -> Method:
        if sheet.peek("design_curve.code") != "asme":
            return cls(sheet)
        from weldfat.methods.design_curve.master import MasterCurve

        return MasterCurve(sheet)

    def cycles(self, load: Load) -> Floats:
        return sites.shortest(self._lives(load))

    def damage(self, service: ServiceLoad) -> Damage:
        return Damage(service.signal.cycles, sites.worst_damage(self._damages(service)))

    def by_site(self) -> dict[str, Self]:
        both = self.sites if len(self.sites) > 1 else {}
        return {name: with_changes(self, sites={name: site}) for name, site in both.items()}

    def most_scale(self, load: Load) -> Floats:
        widest = np.maximum(load.primary.range, np.sqrt(3) * load.torsion.range)
        return floats(self.widest_range / widest)

    def _lives(self, load: Load) -> dict[str, Floats]:
        return {name: site.cycles(load) for name, site in self.sites.items()}

    def _damages(self, service: ServiceLoad) -> dict[str, Floats]:
        """The last answer is kept, since one life asks for it three times."""
        if self._last is None or self._last[0] is not service or self._last[1] is not self.sites:
            self._last = service, self.sites, self._miners_terms(service)
        return self._last[2]

    def _miners_terms(self, service: ServiceLoad) -> dict[str, Floats]:
        counts, load, envelope = service.signal.cycles.counts, service.cycles, service.envelope
        among = None if isinstance(service, MixedLoad) and service.is_constant else envelope
        return {name: counts[:, None] / s.cycles(load, among) for name, s in self.sites.items()}

    def explain(self, load: Load, sheet: Worksheet) -> Floats:
        formula, source = steps.record_toe(self.first, load, self.edition, sheet)
        if len(self.sites) > 1:
            steps.record_root(self.sites["root"], load, sheet)
            formula, source = "", f"{source}; the shorter of toe and root"
        if self.code == "aashto":
            sheet.note(
                "the load is that of finite life; infinite life is tested at 1.75 / 0.8 of it"
            )
        too_wide = "the code allows ranges up to 1.5 times the yield strength, {:.0f} MPa"
        sheet.warn(self.most_scale(load) < 1, too_wide, self.widest_range)
        sheet.label("edition", np.array(self.edition, dtype=object))
        if self.first.normal:
            sheet.label("detail", np.array(detail_name(sheet, self.code), dtype=object))
        lives = self._lives(load)
        self._explain_sites(lives, sheet)
        cycles = sites.shortest(lives)
        short = "design curves hold from 1e4 cycles, not at {:.3g}"
        sheet.warn((cycles < 1e4 * (1 - 1e-6)) & (cycles >= 1e3), short, cycles)
        return sheet.step("cycles", "N", cycles, "cycles", formula, source)

    def explain_damage(self, service: ServiceLoad, sheet: Worksheet) -> None:
        damages = self._damages(service)
        self._explain_sites({s: sites.cycles_of(d, service) for s, d in damages.items()}, sheet)
        allowable = sheet.number("analysis.allowable_damage")
        advice = "IIW recommends analysis.allowable_damage = 0.5, and {:g} is used"
        sheet.warn((allowable > 0.5) & (self.code == "iiw"), advice, allowable)

    def _explain_sites(self, lives: dict[str, Floats], sheet: Worksheet) -> None:
        key = "analysis.allowable_damage"
        allowable = sheet.number(key) if sheet.has(key) else 1.0
        allowed = {site: allowable * cycles for site, cycles in lives.items()}
        sites.explain_sites(allowed, sheet, "on the curve of the root's class, at dSw")
        if len(allowed) == 1:
            ((site, cycles),) = allowed.items()
            sheet.step(
                f"{site}_cycles", "", cycles, "cycles", source="the one site that is checked"
            )
