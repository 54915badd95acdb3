"""The working of `total-life`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from weldfat.core.arrays import Floats
from weldfat.core.crack.duty import Driven
from weldfat.core.loading.cycles import Load
from weldfat.joint.fracture import explain_fracture
from weldfat.joint.load.components import is_loaded
from weldfat.methods.method import Duty
from weldfat.methods.shared import sites
from weldfat.methods.shared.nominal import explain_relaxation
from weldfat.methods.total_life.calibration import CALIBRATION, SCATTER
from weldfat.methods.total_life.model import SHARPNESS, SHORT_LIFE, Lives, Model, correction
from weldfat.worksheet.sheet import Worksheet

if TYPE_CHECKING:
    from weldfat.core.statistics.belief import Belief

_OPEN = "max(Kmax, 0) * (1 - Rk) * (0.55 + 0.33 * Rk + 0.12 * Rk^2)"
_FITTED = "fitted to weld tests"


def record_constants(model: Model, sheet: Worksheet) -> None:
    step, fitted, law = sheet.step, model.constants, model.law(model.weld.is_cracked)
    step("distortion_factor", "kd", model.distortion, source="fitted for its type; 1 for a butt")
    step("toe_irregularity", "ki", model.flaw, source="fitted for its treatment")
    step("locked_stress", "sl", fitted.locked_stress, "MPa", source=_FITTED)
    step("growth_coefficient", "C", fitted.growth_coefficient, source=_FITTED)
    source = "fitted; for a stated crack, that of a weld"
    step("long_threshold", "Kth", law.long_threshold, "N/mm^1.5", source=source)
    source = "fitted; El Haddad et al. (1979)"
    step("intrinsic_depth", "ai", law.intrinsic_depth, "mm", source=source)


def record_belief(belief: "Belief", count: int, sheet: Worksheet) -> None:
    source, shift = f"from your {count} tests, with the model as prior", belief.level
    sheet.step("test_level_factor", "", 10**shift, source=source)
    sheet.step("test_slope_factor", "", 1 + belief.slope, source=source)
    sheet.step("test_log_life_sd", "", belief.scatter, source=source)
    fault = "has lives that do not fall as the load rises; check the columns"
    sheet.reject(belief.slope < -0.7, "tests.file", fault)
    far = "your tests last {:.2g} times the prediction, far beyond its error; check the case"
    sheet.warn(np.abs(shift) > 3 * SCATTER[0], far, 10**shift)


def record_lives(
    model: Model, loads: Mapping[str, Load], lives: Mapping[str, Lives], sheet: Worksheet
) -> None:
    _record_initiation(model, loads["toe"], lives["toe"].initiation, sheet)
    _record_growth(model, loads["toe"], lives["toe"].growth, sheet)
    totals = {place: own.total for place, own in lives.items()}
    _record_sites(totals, sheet)

    def cracks() -> dict[str, Driven]:
        found = {}
        for place, load in loads.items():
            own = model._replace(site=place)
            residual = own.relaxation.left(load.relaxing)
            found[place] = sites.driven_steadily(own.crack(load), own.driving_load(load), residual)
        return found

    sites.offer_growth(cracks, 1.0, lives["toe"].initiation, sheet)
    total = sites.shortest(totals)
    if "root" in loads:
        sheet.step("model_cycles", "Nm", total, "cycles", source="Ni + Ng, or the root's if less")
    else:
        sheet.step("model_cycles", "Nm", total, "cycles", "Ni + Ng")
    exponent = CALIBRATION.short_life_exponent
    formula = f"min(max(Nm / {SHORT_LIFE:g}, 0.01), 1)^{exponent}"
    sheet.step("correction_factor", "kc", correction(total, exponent), "", formula, _FITTED)


def _record_initiation(model: Model, load: Load, cycles: Floats, sheet: Worksheet) -> None:
    toe = model.toe_under(load)
    if model.weld.is_peened.any():
        source = (
            f"1 / (1 + (peak / {model.constants.relaxing_peak} Sy)^4); compression counts twice"
        )
        sheet.step("peening_left", "w", model.peening_left(load), source=source)
        source = f"moved by w towards -{model.constants.peened_stress} Sy"
        sheet.step("treated_residual_stress", "sr", toe.toe.residual, "MPa", source=source)
    is_pressed = load.unpressed(load) is not load
    if is_pressed:
        sheet.note("a load that stays in compression is raised until its peak is zero")
    toe.explain_loop(model.at_flaw(load, load), sheet, "kd * ki * ")
    sheet.rename_step("remaining_residual_stress", "local_residual_stress", "sr1")
    for name in ("elastic_max_stress", "elastic_min_stress") if is_pressed else ():
        sheet.steps[name] = sheet.steps[name]._replace(formula="", source="of the raised load")
    equation, source = toe.equation
    if model.weld.is_cracked.any():
        equation, source = "", f"{source}; none where the joint is cracked already"
    sheet.step("initiation_cycles", "Ni", cycles, "cycles", equation.replace("N)", "Ni)"), source)


def _record_growth(model: Model, load: Load, cycles: Floats, sheet: Worksheet) -> None:
    step = sheet.step
    crack = model.crack(load)
    driving = model.driving_load(load)
    explain_relaxation(model.relaxation, load, sheet)
    ranges = {"axial": "abs(Smax - Smin)", "bending": "abs(Bmax - Bmin) / 1.5"}
    terms = [term for component, term in ranges.items() if is_loaded(sheet, component)]
    formula = f"sqrt(1 + {model.constants.yielding} * (({' + '.join(terms)}) / Su)^3)"
    step("yielding_factor", "ky", model.yielding(load), "", formula, _FITTED)
    residual = model.relaxation.left(load.relaxing)
    sites.explain_intensity(crack, driving, residual, sheet)
    highest, lowest = crack.intensities(0, driving, residual)
    ratio = np.clip(lowest / highest, -1, 1)
    step("initial_intensity_ratio", "Rk", ratio, "", "min(max(Kmin / Kmax, -1), 1)")
    opened = model.law(True).open_range(highest, lowest)
    least = f"max({_OPEN}, {model.constants.least_opening} * (Kmax - Kmin))"
    span = step("initial_open_range", "dK", opened, "N/mm^1.5", least, "Schijve (1981)")
    formula = f"C * dK^3 / (1 + (Kth * sqrt(a0 / (a0 + ai)) / dK)^{SHARPNESS})"
    if not span.all() or (crack.path.threshold_share[0] < 1).any():
        formula = ""
    step("initial_growth_rate", "", crack.rate(0, driving, residual), "mm/cycle", formula)
    step(
        "growth_cycles", "Ng", cycles, "cycles", source="the integral of 1 / (da/dN) from a0 to af"
    )


def record_damage(model: Model, duty: Duty, sheet: Worksheet) -> None:
    models = {place: model._replace(site=place) for place in duty.services}
    lives = {place: own.damage(duty.services[place])[1] for place, own in models.items()}
    totals = {place: sites.in_cycles(own.total, duty.per_pass) for place, own in lives.items()}
    parts = {
        "initiation": sites.in_cycles(lives["toe"].initiation, duty.per_pass),
        "growth": sites.in_cycles(lives["toe"].growth, duty.per_pass),
        "model": sites.shortest(totals),
    }
    for name, cycles in parts.items():
        sheet.rename_step(f"{name}_cycles", f"envelope_{name}_cycles")
        sheet.step(f"{name}_cycles", "", cycles, "cycles", source="under the whole service load")
    sheet.rename_step("correction_factor", "envelope_correction_factor")
    _record_sites(totals, sheet)
    if model.paths["toe"].resistance:
        explain_fracture(model.paths, {p: own.instants for p, own in duty.services.items()}, sheet)

    def cracks() -> dict[str, Driven]:
        return {place: own.driven(duty.services[place]) for place, own in models.items()}

    sites.offer_growth(cracks, duty.per_pass, parts["initiation"], sheet)
    model.initiation.explain_damage(duty, sheet)
    sheet.note("the error of total-life was measured at constant amplitude")


def _record_sites(lives: Mapping[str, Floats], sheet: Worksheet) -> None:
    exponent = CALIBRATION.short_life_exponent
    sites.explain_sites({site: n * correction(n, exponent) for site, n in lives.items()}, sheet)
